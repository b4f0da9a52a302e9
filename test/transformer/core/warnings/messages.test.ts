// What a warning advises, where that depends on the code, and the rarer ways to make each mistake.
import { compile } from './inProcess';
import { SOURCES } from './mistakes';

const IMPORTS = `import { AsyncExitStack, contextmanager, ExitStack, taskGroup, timeout, transaction } from 'ts-with';
import { db, open, use, work } from './prelude.js';
`;

/** Each is a file, and the `kind: message [title of the fix]` of its one warning, if it has one. */
const CASES: [string, RegExp?][] = [
  [
    'async function f() { with (open()) return work(); }',
    /\. Write 'return await'.*\[Add 'await'\]/,
  ],
  ['function f() { with (open()) return work(); }', /Make the function async and .*\[\]/],
  ['function* f() { with (open()) return work(); }', /^return-await/],
  ['async function* f() { with (open()) return work(); }'],
  [
    'async function f(p: Promise<1>, q: Promise<1>) { with (open()) { await q; return p; } }',
    /^return-await/,
  ],
  ['async function f(p: Promise<1>) { with (open()) { use(p); return p; } }', /^return-await/],
  ['async function f() { async with (taskGroup() as g) return Promise.resolve([g.start(work)]); }'],
  ['async function f() { with (open()) return Promise.resolve([work()]); }', /^return-await/],
  ['async function f(n: 1) { with (open()) return n ? [work()] : []; }', /^escaping-promise/],
  ['async function f(n: 1, ready: Promise<1>[]) { with (open()) return n ? ready : []; }'],
  ['async function f() { with (open()) return { ...{ n: work() } }; }', /^escaping-promise/],
  [
    'async function f() { with (open()) return [work()]; }',
    /Await them in .*\[Add 'await Promise.all'\]/,
  ],
  ['async function f() { with (open()) return { n: work() }; }', /Await them in .*\[Add 'await'\]/],
  [
    'async function f<T>(body: () => T) { with (open()) return body(); }',
    /does\. Write .*\[Add 'await'\]/,
  ],
  [
    'function f<T>(body: () => T) { with (open()) return body(); }',
    /does\. Make the function async.*\[\]/,
  ],
  ['function* f<T>(body: () => T) { with (open()) return body(); }'],
  [
    'function f(o: { p: unknown }) { with (open() as file) o.p = file.read(); }',
    /uses what the with-block has bound/,
  ],
  ['function f(this: { p: unknown }) { with (open()) this.p = 1; }'],

  [
    'declare const m: { __aenter__(): Promise<void>; __aexit__(): Promise<string> }; async with (m) {}',
    /^truthy-exit: This manager's exit method/,
  ],
  [
    'declare const m: { __aenter__(): Promise<void>; __aexit__(): Promise<boolean> }; async with (m) {}',
  ],
  [
    'class A { __enter__() {} __exit__() { return Array.of(1).pop(); } }',
    /type 'number \| undefined'.*\[Drop the result\]/,
  ],
  [
    'class A { __enter__() {} __exit__() { return new Set().delete(1); } }',
    /does not ask about the error.*\[Drop the result\]/,
  ],
  [
    'class A { async __enter__() {} __exit__() {} }',
    /before this method has finished\. Name the methods/,
  ],
  [
    'with ({ __enter__: () => work(), __exit__() {} }) {}',
    /returns a promise, .*\. Name the methods/,
  ],
  ['new ExitStack().callback(work);', /await it\. Use an 'AsyncExitStack'.*\[\]/],
  ['new AsyncExitStack().callback(work);', /await it\. (Use 'pushAsyncCallback')\. \[\1\]/],

  ['function* g() { yield 1; } with (g()) {}', /Wrap its function in 'contextmanager'/],
  [
    'async function* g() { yield 1; } async with (g()) {}',
    /Wrap its function in 'asynccontextmanager'/,
  ],
  ...[
    'as [a]) use(a)',
    'as all) use(...all)',
    'as all) { const [a] = all; }',
    'as all) Array.from(all)',
  ].map((rest): [string] => [`function* g() { yield 1; } with (g() ${rest}`]),
  ['function* g() { yield 1; } function* f() { with (g() as all) yield* all; }'],
  [
    'function* g() { yield 1; } function* f() { with (g() as all) yield all; }',
    /^generator-as-manager/,
  ],
  ['class A { *g() { yield 1; use(); } } contextmanager(new A().g);', /^unguarded-cleanup/],
  ['with (open()); { use(); }', /^empty-body: This semicolon.*\[Remove the semicolon\]/],
  ['with (open());'],
  ['with ((open(), open()), open()) use();', /^comma-in-head: .*\[Remove the parentheses\]/],
  ['let m; with ((m = open(), open()), open()) use(m);'],
  [
    "async with (timeout(1) as signal, transaction(db) as tx) await tx.query('');",
    /^unused-timeout: .*\[Pass the signal to the transaction\]/,
  ],
  [
    'async function* f() { async with (transaction(db)) yield 1; }',
    /transaction commits .* Collect .*readOnly/,
  ],
  [
    'async function* f() { async with (taskGroup()) yield 1; }',
    /consumer takes over.* Yield after/,
  ],
];

test('each case gets the advice that fits it', () => {
  const files = CASES.map(([source], i) => [`src/${i}.ts`, IMPORTS + source]);
  const compiled = compile({
    'src/prelude.ts': SOURCES['src/prelude.ts'],
    ...Object.fromEntries(files),
  });
  const warnings = compiled.warnings();
  for (const [i, [source, pattern]] of CASES.entries()) {
    const found = warnings
      .filter(({ name }) => name === `src/${i}.ts`)
      .map(({ kind, message, fix }) => `${kind}: ${message} [${fix?.title ?? ''}]`);
    expect([source, found]).toEqual([source, pattern ? [expect.stringMatching(pattern)] : []]);
  }
  expect(compiled.errors()).toEqual([]);
});
