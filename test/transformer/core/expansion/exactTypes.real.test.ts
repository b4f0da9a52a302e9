// Code that must be typed as it would be with a hand-written try/finally, with and without `strict`.
import { errorsIn, Project, tsconfig } from '../../../support/project';
import { TS5_OLDEST } from '../../../support/toolchain';
import { ALL_CHECKERS, marked, PRELUDE, withImports } from './typesSupport';

const CASES = {
  loops: `
    declare function step(): 'busy' | 'done';
    export async function f(list: { next: typeof list | undefined; m: Sync<1> } | undefined) {
      let s: 'busy' | 'done' = 'busy';
      while (s !== 'done') with (sync(s)) s = step();
      let t: 'busy' | 'done' = 'busy';
      for (; t !== 'done'; ) async with (sync([t]) as _, later<typeof t>()) t = step();
      let u: string | number = 1;
      do with (sync(u) as seen) { use(seen); u = step() } while (use() as unknown);
      for (let at = list; at; at = at.next) with (at.m as one) is<1>()(one);
      for (const text of ['a']) with (sync(text) as same) return same;
      return '';
    }
    export function g(): number { for (;;) with (sync()) return 1 }`,
  narrowedInLoops: `
    declare function open(url: string): Sync<{ next: string | null }>;
    export function pages(first: string) {
      let url: string | null = first;
      while (url) with (open(url) as page) url = page.next;
    }
    export async function nested(pool: { size: 1 } | undefined) {
      if (!pool) return;
      for (const _ of [1]) {
        const sizes = [pool.size];
        async with (sync(pool) as tx, sync(sizes) as same) async with (sync(tx) as sp) use(sp.size.toFixed(), same[0].toFixed());
      }
    }
    export function dead(list: string[]) {
      with (sync()) throw 1;
      while (list.pop()); // error 7027 at while
    }
    export async function nothing() { async with (later<never>() as b) is<never>()(b) }`,
  caught: `
    export function f(open: () => { close(): void }) {
      let held: { close(): void } | undefined;
      try { with (sync()) { held = open(); use() } } catch { held?.close() }
      let text: string | null = '';
      with (sync<1, boolean>(), sync()) { text = null; use(); text = '' }
      use(text.length); // error 18047 at text when strict
    }`,
  directives: `
    // @ts-expect-error
    with (use({
      a: sync(),
    }) as unknown as { a: 1 } as _) {}
    // @ts-expect-error // error 2578 at //
    with (sync({
      a: 1,
    })) {}`,
  literals: `
    export function self() {
      with ({ rows: ['a'], __enter__() { return this.rows }, __exit__() {} } as rows) return rows;
    }
    export function whole() {
      with ({ rows: ['a'], __enter__() { return this }, __exit__() {} } as own) return own;
    }
    export async function others(flag: boolean) {
      async with ({ n: 1, async __aenter__() { return this.n }, async __aexit__(...all) { use(all, this.n) } } as a) {
        async with ({ n: 1, get m() { return this.n }, __enter__() { return this.m }, __exit__(type, { stack }) { use(type, stack) } } as b) {
          with (flag ? { n: 1, __enter__() { return this.n }, __exit__: (type) => use(type) } : sync(1) as c) return [a, b, c] as const;
        }
      }
    }
    with ({ n: 1, [Symbol.dispose]() { this.n++ } } as d) is<number>()(d.n);
    with (Object.freeze({ n: 1, __enter__() {}, __exit__() { return this.n > 1 } })) {}
    with ({ __enter__() {}, __exit__() { this.nope } }) {} // error 2339 at nope when strict
    with ({ __enter__() { this.other(1) }, other(n) { use(n) }, __exit__() {} }) {} // error 7006 at n) { when strict`,
  generics: `
    import { nullcontext } from 'ts-with';
    export async function f<D extends AsyncDisposable & { n: number }, S extends Disposable>(d?: D, s?: S): Promise<number> {
      with (s ?? nullcontext()) {}
      async with (d ?? nullcontext() as held) return held?.n ?? 0;
    }
    class Base { __enter__<T extends Base>(this: T): T { return this } __exit__(): void {} }
    class Derived extends Base { more = 1 }
    export async function g(either: Sync<1> | Sync<2>) {
      with (new Derived() as one) is<Derived>()(one);
      async with (new Derived() as one, either as n) { is<Derived>()(one); is<1 | 2>()(n) }
    }`,
  constructors: `
    class Base { constructor(readonly n: number) {} m() {} }
    export class One extends Base { constructor() { with (sync(1) as n) super(n); use(this.n); super.m() } }
    export class Two extends Base { constructor(a: boolean) { with (sync()) < with (sync()) { if (a) super(1); else super(2) } > use(this.n) } }
    export class Early extends Base { constructor() { use(this.n); with (sync()) super(1) } } // error 17009 at this
    export class Maybe extends Base { constructor(a: boolean) { with (sync()) if (a) super(1); use(this.n) } } // error 17009 at this`,
  overloads: `
    interface Swallows { __enter__(): void; __exit__(type: null, value: null): void; __exit__(type: Function, value: unknown): boolean }
    interface Reversed { __enter__(): void; __exit__(type: Function, value: unknown): boolean; __exit__(type: null, value: null): void }
    interface Never { __enter__(): void; __exit__(type: null): boolean; __exit__(type: Function): void }
    interface Later { __aenter__(): Promise<void>; __aexit__(type: null): Promise<void>; __aexit__(type: Function): Promise<boolean> }
    export function a(m: Swallows): number { with (m) return 1 } // error 7030|2366 at number
    export function b(m: Reversed): number { with (m) return 1 } // error 7030|2366 at number
    export function c(m: Never): number { with (m) return 1 }
    export async function d(m: Swallows): Promise<number> { async with (m) return 1 } // error 7030|2366 at Promise
    export async function e(m: Later): Promise<number> { async with (m) return 1 } // error 7030|2366 at Promise`,
  misspelt: `
    with (sync() as n) use(n, with_value); // error 2304 at with_value
    export type T = with_Manager; // error 2304 at with_Manager`,
  targets: `
    const o = { a: 0, b: '', rest: [0] };
    with (sync<[number, string]>() as [o.a, o.b], sync({ x: 1 }) as { x: o.a = 2 }, sync([1]) as [, ...o.rest]) {}
    with (sync(1) as (n), sync('') as ((o.b)), sync([1]) as ([first])) use(n + first);
    with (sync<[string]>() as [o.a]) {} // error 2322 at o.a`,
  generators: `
    import { asynccontextmanager, contextmanager } from 'ts-with';
    function* one(): IterableIterator<number> { yield 1 }
    function* two(): Iterable<string> { yield '' }
    async function* three(): AsyncIterableIterator<boolean> { yield true }
    const tagged = contextmanager(Object.assign(function* (n: number) { yield n }, { label: 'a' }));
    export async function f() {
      with (contextmanager(one)() as a, contextmanager(two)() as b, tagged(1) as c) { is<number>()(a); is<string>()(b); is<number>()(c) }
      async with (asynccontextmanager(three)() as c) is<boolean>()(c);
      is<string>()(tagged.label);
    }`,
  optional: `
    import { nullcontext } from 'ts-with';
    export function a<D extends Disposable>(d?: D): D | undefined { with (d ?? nullcontext() as v) return v }
    export async function b<D extends AsyncDisposable>(d?: D) { async with (d ?? nullcontext() as v) return { v } }
    export async function c(d?: AsyncDisposable & { n: 1 }) { use((await b(d)).v?.n) }
    export function e(d?: Disposable & { n: 1 }) { with (d ?? sync('') as v) is<string | (Disposable & { n: 1 })>()(v) }`,
  yielding: `
    export async function* a(): AsyncGenerator<number, string> { async with (later()) for (;;) yield 1 }
    export async function* b(v: string | undefined): AsyncGenerator<number, 'text'> {
      async with (later() as n) { if (!v) return 'text'; yield n + v.length; return 'text' }
    }`,
  attempts: `
    class Lock { __enter__() {} __exit__() {} }
    export async function f(open: () => Promise<Async<1>>, maybe: Sync<1> | undefined) {
      async with (open() as file) use(file); // error 343020 at open
      with (sync as s) use(s); // error 343020 at sync
      with (Lock) {} // error 343020 at Lock
      with (maybe as m) use(m); // error 343020 at maybe when strict
      async with (maybe as m) use(m); // error 343020 at maybe when strict
      with (Promise.resolve(1)) {} // error 343020 at Promise
    }`,
};

const FILES = Object.entries(CASES).map(([name, source]) => [
  `src/${name}.ts`,
  withImports(source),
]);

describe.each(ALL_CHECKERS)('TypeScript %s', (_version, tools) => {
  describe.each([true, false])('with strict %s', (strict) => {
    let project: Project;
    let output: string;
    beforeAll(() => {
      const options = {
        strict,
        noImplicitReturns: true,
        allowUnreachableCode: false,
        declaration: true,
        lib: ['es2022', 'esnext.disposable'],
        types: [],
      };
      project = new Project(tools, {
        'tsconfig.json': tsconfig(options),
        'src/prelude.ts': PRELUDE,
        ...Object.fromEntries(FILES),
      });
      output = project.run('ts-with', ['build']).output;
    });

    test('reports the marked errors and no others', () => {
      // TypeScript 5.4 also says that an exported type "uses the private name" that it cannot find.
      const isOwn = (error) => tools !== TS5_OLDEST || !/^src\/misspelt.* TS4081$/.test(error);
      expect(errorsIn(output).filter(isOwn).sort()).toEqual(marked(FILES, strict).sort());
    });

    test('names the fix for a first attempt', () => {
      const fixes = output.match(
        /(?<=attempts.*TS343020: .*)('await' it|call it|with 'new'|nullcontext|it needs)/g,
      );
      expect(fixes).toEqual([
        "'await' it",
        'call it',
        "with 'new'",
        ...(strict ? ['nullcontext', 'nullcontext'] : []),
        'it needs',
      ]);
    });

    test('shows no generated name, in a message or a declaration', () => {
      expect(output).not.toMatch(/_with/);
      // Without `noImplicitThis`, TypeScript gives a literal's `this` no type.
      const types = strict
        ? /self\(\): string\[\];[^]*whole\(\): {\s+rows: [^]*readonly \[number, number, number\]/
        : /self\(\): any/;
      expect(project.read('dist/literals.d.ts')).toMatch(types);
      expect(project.read('dist/literals.d.ts')).not.toMatch(/_with/);
    });
  });
});
