// Everything that enters managers without a block, against the same managers in real blocks.
import '../support/shortStacks';
import fc from 'fast-check';
import {
  AsyncExitStack,
  ExitStack,
  nested,
  withAsyncContext,
  withContext,
  type ExitArguments,
} from 'ts-with';

const THROWS = [
  'error',
  'caused',
  'primitive cause',
  'undefined cause',
  'frozen',
  'cyclic',
  'shared',
  'shared',
  'shared cause',
  'text',
  'undefined',
] as const;
const EXITS = ['pass', 'swallow', 'swallow', 'promise', 'rethrow', 'wrap', 'unwrap', ...THROWS];

const scenarios = (...kinds: string[]) =>
  fc.record({
    managers: fc.array(
      fc.record({
        kind: fc.constantFrom(...kinds),
        enter: fc.nat(9).map((n) => (n === 5 ? 'error' : 'pass')),
        exit: fc.constantFrom(...EXITS),
      }),
      { maxLength: 5 },
    ),
    body: fc.constantFrom('pass', 'pass', 'error', 'error', ...THROWS),
  });
type Scenario = { managers: { kind: string; enter: string; exit: string }[]; body: string };
type Runner = (managers: any[], body: () => unknown) => unknown;

/** A cause chain as plain data: each link's message, and how its cause is defined. */
function picture(error: any, seen: unknown[] = []): unknown {
  if (Object(error) !== error) return error;
  if (seen.includes(error)) return `cycle to ${seen.indexOf(error)}`;
  const { value, ...flags } = Object.getOwnPropertyDescriptor(error, 'cause') ?? {};
  // The statement and the runtime word this error differently.
  const label = error instanceof TypeError ? 'TypeError' : error.message;
  return [label, flags, picture(value, [...seen, error])];
}

async function observe({ managers, body }: Scenario, runner: Runner, shared: Error) {
  const events: unknown[] = [];

  function act(how: string, name: string, inFlight?: any): unknown {
    const error = new Error(name);
    const throws: Record<string, () => unknown> = {
      error: () => error,
      caused: () => new Error(name, { cause: new Error('root') }),
      'primitive cause': () => new Error(name, { cause: 0 }),
      'undefined cause': () => Object.assign(error, { cause: undefined }),
      frozen: () => Object.freeze(error),
      cyclic: () => Object.assign(error, { cause: new Error('loop', { cause: error }) }),
      shared: () => shared,
      'shared cause': () => new Error(name, { cause: shared }),
      text: () => name,
      undefined: () => undefined,
      rethrow: () => inFlight,
      wrap: () => new Error(name, { cause: inFlight }),
      unwrap: () => inFlight?.cause,
    };
    if (throws[how]) throw throws[how]();
    return how === 'promise' ? Promise.resolve(false) : how === 'swallow';
  }

  const made = managers.map(({ kind, enter, exit }, i) => {
    const onEnter = () => (events.push(`enter ${i}`), act(enter, `enter ${i}`));
    const onExit = (...args: any[]) => {
      events.push([i, args.length, args[0]?.name, picture(args[1]), typeof args[2]]);
      return act(exit, `exit ${i}`, args[1]);
    };
    const later =
      (step: typeof onExit) =>
      (...args: unknown[]) =>
        Promise.resolve().then(() => step(...args));
    if (kind === 'sync') return { __enter__: onEnter, __exit__: onExit };
    if (kind === 'async') return { __aenter__: later(onEnter), __aexit__: later(onExit) };
    if (kind === 'dispose') return { [Symbol.dispose]: onExit };
    if (kind === 'asyncDispose') return { [Symbol.asyncDispose]: later(onExit) };
    return { __enter__: onEnter, [Symbol.dispose]: onExit };
  });

  try {
    await runner(made, () => void (events.push('body'), act(body, 'body')));
    return { events };
  } catch (error) {
    return { events, thrown: [picture(error)] };
  }
}

const blocks: Runner = ([first, ...rest], body) => {
  if (!first) return body();
  with (first) blocks(rest, body);
  return undefined;
};

const asyncBlocks: Runner = async ([first, ...rest], body) => {
  if (!first) return body();
  async with (first) await asyncBlocks(rest, body);
  return undefined;
};

const stacksInAStack: Runner = (managers, body) => {
  withContext(new ExitStack(), (outer) => {
    for (const manager of managers.slice(0, 1)) outer.enterContext(manager);
    const inner = outer.enterContext(new ExitStack());
    for (const manager of managers.slice(1)) inner.enterContext(manager);
    body();
  });
};

/** A manager that enters `managers` through a stack, and hands its exit to that. */
function delegating(managers: any[]) {
  const held = new ExitStack<boolean>();
  return {
    __enter__: () => managers.forEach((manager) => held.enterContext(manager)),
    __exit__: (...outcome: ExitArguments) => held.__exit__(...outcome),
  };
}

function asyncDelegating(managers: any[]) {
  const held = new AsyncExitStack<boolean>();
  return {
    async __aenter__() {
      for (const manager of managers) await held.enterAsyncContext(manager);
    },
    __aexit__: async (...outcome: ExitArguments) => await held.__aexit__(...outcome),
  };
}

/** Each way to make one manager of many, and whether it is async. */
const HOLDERS: [string, boolean, (managers: any[]) => any][] = [
  ['nested', false, (managers) => nested(...managers)],
  ['a wrapper of a stack', false, delegating],
  ['a wrapper of a wrapper', false, (managers) => delegating([delegating(managers)])],
  ['a wrapper of an async stack', true, asyncDelegating],
  [
    'an async wrapper of a wrapper',
    true,
    (managers) => asyncDelegating([asyncDelegating(managers)]),
  ],
];

const stack: Runner = (managers, body) => {
  with (new ExitStack() as held) {
    for (const manager of managers) held.enterContext(manager);
    body();
  }
};

const stackInAsyncBlock: Runner = async (managers, body) => {
  async with (new ExitStack() as held) {
    for (const manager of managers) held.enterContext(manager);
    body();
  }
};

const asyncStack: Runner = async (managers, body) => {
  async with (new AsyncExitStack() as held) {
    for (const manager of managers) await held.enterAsyncContext(manager);
    body();
  }
};

const functions: Runner = ([first, ...rest], body) =>
  first ? withContext(first, () => functions(rest, body)) : body();

const asyncFunctions: Runner = ([first, ...rest], body) =>
  first ? withAsyncContext(first, () => asyncFunctions(rest, body)) : body();

const sync = scenarios('sync', 'sync', 'sync', 'sync', 'sync', 'dispose', 'partial');
const mixed = scenarios('sync', 'sync', 'async', 'async', 'dispose', 'asyncDispose', 'partial');
// A single manager has no way to skip its block when a failure to enter is swallowed.
const entering = (given: typeof sync) =>
  given.filter(({ managers }) =>
    managers.every(({ kind, enter }) => enter === 'pass' && kind !== 'partial'),
  );

const RUNNERS: [string, typeof sync, Runner, Runner][] = [
  ['ExitStack', sync, stack, blocks],
  ['ExitStack in async with', sync, stackInAsyncBlock, blocks],
  ['a stack inside a stack', sync, stacksInAStack, blocks],
  ['withContext', sync, functions, blocks],
  ['async with', sync, asyncBlocks, blocks],
  ['AsyncExitStack', mixed, asyncStack, asyncBlocks],
  ['withAsyncContext', mixed, asyncFunctions, asyncBlocks],
];

const PAIRINGS = HOLDERS.flatMap(([holder, isAsync, hold]) =>
  Object.entries({
    ...(isAsync ? {} : { blocks, stack, functions, stackInAsyncBlock }),
    ...{ asyncBlocks, asyncStack, asyncFunctions },
  }).map(([name, runner]): (typeof RUNNERS)[number] => [
    `${holder} in ${name}`,
    entering(isAsync ? mixed : sync),
    (managers, body) => runner([hold(managers)], body),
    isAsync ? asyncBlocks : blocks,
  ]),
);

describe.each([...RUNNERS, ...PAIRINGS])('%s', (_name, given, runner, model) => {
  const holds = (check: (some: Scenario[]) => Promise<void>, numRuns: number) =>
    fc.assert(fc.asyncProperty(fc.array(given, { minLength: 2, maxLength: 3 }), check), {
      seed: 343,
      numRuns,
    });

  test('behaves as nested blocks do, error chains included, while one error is reused', async () => {
    async function inTurn(some: Scenario[], how: Runner) {
      const [shared, results] = [new Error('shared'), [] as unknown[]];
      for (const scenario of some) results.push(await observe(scenario, how, shared));
      return results;
    }
    await holds(
      async (some) => expect(await inTurn(some, runner)).toEqual(await inTurn(some, model)),
      240,
    );
  });

  test('behaves in concurrent tasks as it does alone', async () => {
    await holds(async (some) => {
      const alone: unknown[] = [];
      for (const scenario of some) alone.push(await observe(scenario, model, new Error('shared')));
      expect(
        await Promise.all(some.map((one) => observe(one, runner, new Error('shared')))),
      ).toEqual(alone);
    }, 40);
  });
});
