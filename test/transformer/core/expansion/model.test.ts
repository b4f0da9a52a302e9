// Random programs against a model of the PEP that uses completion records, and no try statement.
import '../../../support/shortStacks';
import fc from 'fast-check';
import { evaluate } from '../../../support/programs';

const item = fc.record({
  protocol: fc.constantFrom('sync', 'sync', 'async', 'dispose'),
  enter: fc.constantFrom('ok', 'ok', 'ok', 'ok', 'throw', 'unbindable'),
  exit: fc.constantFrom('ok', 'ok', 'swallow', 'throw'),
});

const { statements } = fc.letrec<any>((tie) => ({
  statements: fc.array(tie('statement'), { minLength: 1, maxLength: 3 }),
  statement: fc.oneof(
    { maxDepth: 5 },
    fc.record({ kind: fc.constantFrom('log', 'log', 'throw', 'return', 'break', 'continue') }),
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
}));

/** Numbers the nodes, and makes the program legal: `async` only where it may stand. */
function prepare(body, canAwait, ids = { next: 0 }) {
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

function print(body, indent) {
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

async function actual(program, isAsync) {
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
  const source = `return ${isAsync ? 'async ' : ''}() => {\n${print(program, '  ')}\n}`;
  const run = evaluate(source, { log, make, chain });
  try {
    log(`returned ${await run()}`);
  } catch (error) {
    log(`threw ${chain(error)}`);
  }
  return events;
}

function expected(program) {
  const events: unknown[] = [];
  const NORMAL = { type: 'normal', value: undefined };
  const threw = (value) => ({ type: 'throw', value });

  function sequence(body) {
    for (const node of body) {
      const completion = step(node);
      if (completion !== NORMAL) return completion;
    }
    return NORMAL;
  }

  function block([first, ...rest], body) {
    if (!first) return sequence(body);
    const { id, enter, exit } = first;
    const isManager = first.protocol !== 'dispose';
    if (isManager) events.push(`enter ${id}`);
    if (isManager && enter === 'throw') return threw(`enter ${id};`);
    const inner =
      isManager && enter === 'unbindable' ? threw('TypeError;') : block(rest as any, body);
    const inFlight = inner.type === 'throw' ? inner.value : '';
    events.push(`exit ${id} ${isManager ? inFlight : ''}`);
    if (exit === 'throw') return threw(`exit ${id};${inFlight}`);
    return inFlight && isManager && exit === 'swallow' ? NORMAL : inner;
  }

  function step({ kind, id, body, items }) {
    if (kind === 'with') return block(items, body);
    if (kind === 'throw') return threw(`body ${id};`);
    if (kind === 'log') return (events.push(id), NORMAL);
    if (kind === 'catch') {
      const inner = sequence(body);
      return inner.type === 'throw' ? (events.push(`caught ${inner.value}`), NORMAL) : inner;
    }
    if (kind !== 'loop') return { type: kind, value: id };
    for (let round = 0; round < 2; round++) {
      const inner = sequence(body);
      if (inner.type === 'break') break;
      if (inner.type === 'throw' || inner.type === 'return') return inner;
    }
    return NORMAL;
  }

  const { type, value } = sequence(program);
  return [...events, `${type === 'throw' ? 'threw' : 'returned'} ${value}`];
}

test.each([['sync'], ['async']])('random %s programs do what the PEP says', async (mode) => {
  const property = fc.asyncProperty(statements, async (body) => {
    const program = prepare([{ kind: 'loop', body }], mode === 'async');
    expect(await actual(program, mode === 'async')).toEqual(expected(program));
  });
  await fc.assert(property, { seed: 343, numRuns: Number(process.env.MODEL_RUNS ?? 150) });
});
