// Random programs of blocks, and a way to run them that logs each step of their managers.
import fc from 'fast-check';
import { evaluate } from './programs';

const item = fc.record({
  protocol: fc.constantFrom('sync', 'sync', 'async', 'dispose'),
  enter: fc.constantFrom('ok', 'ok', 'ok', 'ok', 'throw', 'unbindable'),
  exit: fc.constantFrom('ok', 'ok', 'swallow', 'throw'),
});

/** @param leaves More statements to choose from, as text. */
export const programsWith = (...leaves: string[]) =>
  fc.letrec<any>((tie) => ({
    statements: fc.array(tie('statement'), { minLength: 1, maxLength: 3 }),
    statement: fc.oneof(
      { maxDepth: 5 },
      fc.record({
        kind: fc.constantFrom('log', 'log', 'throw', 'return', 'break', 'continue', ...leaves),
      }),
      fc.record({ kind: fc.constantFrom('loop', 'catch'), body: tie('statements') }),
      {
        weight: 3,
        arbitrary: fc.record({
          kind: fc.constant('with'),
          form: fc.constantFrom('angle', 'brace', 'statement'),
          async: fc.boolean(),
          items: fc.array(item, { minLength: 1, maxLength: 3 }),
          body: tie('statements'),
        }),
      },
    ),
  })).statements;

/** Numbers the nodes, and makes the program legal: `async` only where it may stand. */
export function prepare(body, canAwait, ids = { next: 0 }) {
  return body.map((node) => {
    const async = canAwait && node.async;
    const items = node.items?.map((one) => ({
      ...one,
      id: ids.next++,
      protocol: one.protocol === 'async' && !async ? 'sync' : one.protocol,
    }));
    return {
      ...node,
      id: ids.next++,
      async,
      items,
      body: node.body && prepare(node.body, canAwait, ids),
    };
  });
}

export function print(body, indent) {
  return body.map((node) => indent + printOne(node, indent)).join('\n');
}

function printOne({ kind, id, body, form, async, items }, indent) {
  const inner = body && `\n${print(body, `${indent}  `)}\n${indent}`;
  if (kind === 'log') return `log(${id})`;
  if (kind === 'throw') return `throw new Error('body ${id}')`;
  if (kind === 'return') return `return ${id}`;
  if (kind === 'loop') return `for (const _ of [1, 2]) {${inner}}`;
  if (kind === 'catch') return `try {${inner}} catch (error) { log('caught ' + chain(error)) }`;
  if (kind !== 'with') return kind;
  const head = items.map((one) => `make(${JSON.stringify(one)}) as { id }`).join(', ');
  const text = { angle: `<${inner}>`, brace: `{${inner}}`, statement: `if (true) {${inner}}` }[
    form
  ];
  return `${async ? 'async ' : ''}with (${head}) ${text}`;
}

function chain(error) {
  if (!error) return '';
  return `${error instanceof TypeError ? 'TypeError' : error.message};${chain(error.cause)}`;
}

/** What a program is given, and the events that it logs. */
export function world() {
  const events: unknown[] = [];
  const log = (event) => events.push(event);
  const make = ({ id, protocol, enter, exit }) => {
    const __enter__ = () => {
      log(`enter ${id}`);
      if (enter === 'throw') throw new Error(`enter ${id}`);
      return enter === 'ok' ? { id } : null;
    };
    const __exit__ = (_type?, error?) => {
      log(`exit ${id} ${chain(error)}`);
      if (exit === 'throw') throw new Error(`exit ${id}`);
      return exit === 'swallow';
    };
    if (protocol === 'sync') return { __enter__, __exit__ };
    if (protocol === 'dispose') return { [Symbol.dispose]: __exit__ };
    const later =
      (method) =>
      (...args) =>
        Promise.resolve().then(() => method(...args));
    return { __aenter__: later(__enter__), __aexit__: later(__exit__) };
  };
  return { events, log, make, chain };
}

/** @param run Runs source as the body of a function. */
export async function actual(program, isAsync, run = evaluate) {
  const { events, log, make } = world();
  const source = `return ${isAsync ? 'async ' : ''}() => {\n${print(program, '  ')}\n}`;
  const main = run(source, { log, make, chain });
  try {
    log(`returned ${await main()}`);
  } catch (error) {
    log(`threw ${chain(error)}`);
  }
  return events;
}
