// The functions and types that the template calls. They follow the user's code, where hoisting
// reaches them and they move no line. They name no global but `globalThis`, and compile under
// every `lib` and strictness flag.
import type { Syntax } from '../syntax/block';
import type { Names } from './names';
import type { Dialect } from './template';
import { FAULTS } from './typeErrors';

// In these texts `$name` is a generated name and `GLOBAL` is the global object.

// It begins with a reserved word, which no last statement of the user's can take as its own.
const SHARED = `
function $notManager(m: any, needs: string, caller: unknown): unknown {
  const name = m === null || m === void 0 ? "" + m : m.constructor?.name || typeof m;
  const error = new GLOBAL.TypeError(name + " is not a context manager here: " + needs);
  GLOBAL.Error.captureStackTrace?.(error, caller);
  return error;
}

type $Verdict = boolean | void | null;
type $Manager<T = unknown, R = $Verdict> = { __enter__(): T; __exit__(type: any, value: any, traceback: any): R };
type $Disposable<Name extends string> = GLOBAL_TYPE extends { Symbol: { [_ in Name]: infer Key extends symbol } }
  ? { [_ in Key]: () => unknown } & { [_ in "__enter__" | "__exit__" | "__aenter__" | "__aexit__"]?: undefined }
  : never;
type $Checked<M> = M extends $Manager<unknown, infer R>
  ? unknown extends R ? M : true extends (R extends { then(...args: any): unknown } ? true : false) ? "${FAULTS.asyncExit}" : M
  : M extends $Disposable<"dispose"> ? M
  : M extends { __aenter__: unknown; __aexit__: unknown } | $Disposable<"asyncDispose"> ? "${FAULTS.asyncOnly}"
  : "${FAULTS.notManager}";

/** The dispose method of an object that has no manager methods. */
function $disposer(m: any, name: string): any {
  const key = GLOBAL.Symbol?.[name];
  const method = key && !(m?.__enter__ || m?.__exit__ || m?.__aenter__ || m?.__aexit__) && m?.[key];
  return typeof method === "function" ? method : null;
}

/** The type, value and traceback of whatever was thrown. */
function $describe(error: any): unknown[] {
  let type: unknown, stack: unknown;
  try {
    type = error.constructor;
    stack = error.stack;
  } catch {}
  return [typeof type === "function" ? type : GLOBAL.Object, error, typeof stack === "string" ? stack : null];
}

/** An error and all its causes. */
function $chainOf(error: any): any {
  const links = new GLOBAL.Set([error]);
  links.forEach((link: any) => GLOBAL.Object(link) === link && "cause" in link && links.add(link.cause));
  return links;
}

/** Makes the earlier error the cause of the last of the next one's own causes, if it fits there. */
function $chain(next: unknown, earlier: unknown): unknown {
  try {
    // The cause that a block set, and the errors that an exit stack has already dealt with.
    const linked = GLOBAL.Symbol.for("tsWith.linked"), settled = GLOBAL.Symbol.for("tsWith.settled");
    const ahead = $chainOf(next), behind = $chainOf(earlier);
    if (ahead.has(earlier)) return next;
    GLOBAL.Array.from(ahead).some((link: any) => {
      if (behind.has(link)) return true;
      if (link[settled]?.includes(earlier)) return link[settled].splice(link[settled].indexOf(earlier), 1);
      if (link.cause !== void 0 && link.cause !== link[linked]) return false;
      const property = { value: earlier, writable: true, configurable: true };
      return GLOBAL.Object.defineProperties(link, { cause: property, [linked]: property });
    });
  } catch {}
  return next;
}

/** A promise is truthy, but must not swallow. */
function $verdict(result: any): unknown {
  if (typeof result?.then !== "function") return result;
  throw new GLOBAL.TypeError("__exit__ returned a promise: name it __aexit__ and use 'async with'");
}
`;

// The first signature of each check is the one whose result the checker keeps when none fits, so a value
// that is not a manager gives no second error. The last has a default because the checker first
// tries an object literal without its methods, and infers nothing from that.
const SYNC = `
type $Check = {
  <M extends never>(m: M): any;
  <M extends $Manager>(m: M): M;
  <M extends $Disposable<"dispose">>(m: M): { __enter__(): M; __exit__(): void };
  <M extends $Manager | $Disposable<"dispose">>(m: M): M extends $Manager ? M : { __enter__(): M; __exit__(): void };
  <M = any>(m: $Checked<M>): M extends $Manager<unknown, unknown> ? M : { __enter__(): M; __exit__(): void };
};

function $adapt(m: any, caller: unknown): unknown {
  const dispose = $disposer(m, "dispose");
  if (dispose) return { __enter__: () => m, __exit__: () => void dispose.call(m) };
  const isAsync = (m?.__aenter__ && m.__aexit__) || $disposer(m, "asyncDispose");
  throw $notManager(m, isAsync ? "use 'async with'" : "it needs __enter__ and __exit__ methods", caller);
}

function $exitWith(m: unknown, exit: any, error: unknown): unknown {
  try {
    return $verdict(exit.apply(m, $describe(error)));
  } catch (next) {
    throw $chain(next, error);
  }
}
`;

const ASYNC = `
type $AsyncManager<T = unknown, R = unknown> = { __aenter__(): T; __aexit__(type: any, value: any, traceback: any): R };
type $Adapted<T, R> = { __aenter__(): { $Entered: T }; __aexit__(): R };
type $CheckedAsync<M> = M extends $AsyncManager | $Disposable<"asyncDispose"> ? M
  : M extends $Manager<unknown, unknown> | $Disposable<"dispose"> ? $Checked<M>
  : "${FAULTS.notAsyncManager}";

type $CheckAsync = {
  <M extends never>(m: M): any;
  <M extends $AsyncManager>(m: M): M;
  <T, R extends $Verdict>(m: $Manager<T, R>): $Adapted<T, R>;
  <M extends $Disposable<"asyncDispose"> | $Disposable<"dispose">>(m: M): $Adapted<M, void>;
  <M = any>(m: $CheckedAsync<M>): $Adapted<
    M extends $AsyncManager<infer T> ? globalThis.Awaited<T> : M extends $Manager<infer T, unknown> ? T : M,
    M extends $AsyncManager<unknown, infer R> ? R : M extends $Manager<unknown, infer R> ? R : void
  >;
};

function $adaptAsync(m: any, caller: unknown): unknown {
  const box = (value: unknown): unknown => new ($Entered as any)(value);
  const exit = m?.__exit__;
  if (typeof exit === "function" && typeof m.__enter__ === "function") {
    return {
      __aenter__: () => box(m.__enter__()),
      __aexit__: (type: unknown, error: unknown, stack: unknown) => type ? $verdict(exit.call(m, type, error, stack)) : void exit.call(m, null, null, null),
    };
  }
  const disposeAsync = $disposer(m, "asyncDispose");
  if (disposeAsync) return { __aenter__: () => box(m), __aexit__: async () => void (await disposeAsync.call(m)) };
  const dispose = $disposer(m, "dispose");
  if (dispose) return { __aenter__: () => box(m), __aexit__: () => void dispose.call(m) };
  throw $notManager(m, "it needs __aenter__ and __aexit__ methods, or __enter__ and __exit__", caller);
}

/** Carries a value past an await, so that a sync manager can bind a promise. */
function $Entered(this: any, value: unknown): void {
  this.$Entered = value;
}

async function $exitWithAsync(m: unknown, exit: any, error: unknown): globalThis.Promise<boolean> {
  try {
    return !!(await exit.apply(m, $describe(error)));
  } catch (next) {
    throw $chain(next, error);
  }
}
`;

const ASYNC_TARGET = `
function $entered<T>(result: { $Entered: T }): T;
function $entered<T>(result: T): T;
function $entered(result: any): unknown {
  return result instanceof $Entered ? (result as any).$Entered : result;
}
`;

// Type parameters, because as a plain parameter `any` would prefer the second overload.
const SYNC_TYPED = `
function $swallowed<M extends { __exit__(...args: any): false | void | null }>(m: M): never;
function $swallowed(m: unknown): void;
function $swallowed(): void {}
`;

const ASYNC_TYPED = `
function $swallowedAsync<M extends { __aexit__(...args: any): false | void | null | globalThis.PromiseLike<false | void | null> }>(m: M): never;
function $swallowedAsync(m: unknown): void;
function $swallowedAsync(): void {}
`;

const BRANCHLESS = `
function $finish(exc: boolean, m: unknown, exit: any): any {
  return exc && exit.call(m, null, null, null);
}
`;

/**
 * Ends a comment, a template, a statement and many braces. A file that is being typed often ends
 * open, which would swallow the helpers and take the types from every block in it.
 */
const SEAL = `/* \` // */\n;${'}'.repeat(32)}\n`;

export const HELPERS_HEADING = '// Helpers for the with-blocks above.';

/** The helpers that only the checker needs. */
export const CHECKER_HELPERS = ['swallowed', 'swallowedAsync', 'finish'] as const;

export function checkName(ordinal: number, names: Names): string {
  return names.helper(`check${ordinal}`);
}

/**
 * Each item has its own copy of the method check. Engines specialise a function to the classes
 * that it has seen, and a shared one makes a block five times slower once it has seen five.
 */
function checker(async: boolean, { problems }: Syntax, names: Names): (name: string) => string {
  // A compiler emits despite errors, and a guess at what a malformed block meant must never run.
  const refusal = problems[0] && `throw new SyntaxError(${JSON.stringify(problems[0].message)});`;
  if (refusal) return (name) => `function ${name}(m: any): any { void m; ${refusal} }\n`;
  const a = async ? 'a' : '';
  const fits = `m !== null && m !== void 0 && typeof m.__${a}enter__ === "function" && typeof m.__${a}exit__ === "function"`;
  const middle = `(m: any): any { return ${fits} ? m : ${names.helper(async ? 'adaptAsync' : 'adapt')}(m, `;
  return (name) => `function ${name}${middle}${name}); }\n`;
}

/** @param checks Whether each item is async, in the order of the names of their checks. */
export function helpers(
  syntax: Syntax,
  checks: readonly boolean[],
  dialect: Dialect,
  names: Names,
): string {
  const sync = checks.includes(false);
  const async = checks.includes(true);
  const typed = dialect !== 'plain';
  const parts = [
    SHARED,
    sync && SYNC,
    async && ASYNC,
    syntax.blocks.some((block) => block.async && block.items.some((item) => item.target)) &&
      ASYNC_TARGET,
    typed && sync && SYNC_TYPED,
    typed && async && ASYNC_TYPED,
    dialect === 'branchless' && BRANCHLESS,
  ];
  const [global, globalType] = syntax.shadowsGlobalThis
    ? ['(() => {}).constructor("return this")()', '{ Symbol: SymbolConstructor }']
    : ['(globalThis as any)', 'typeof globalThis'];
  const shared = parts
    .filter(Boolean)
    .join('')
    .replace(/\$(\w+)/g, (_, name: string) => names.helper(name))
    .replaceAll('GLOBAL_TYPE', globalType)
    .replaceAll('GLOBAL', global);
  const [plain, awaited] = [checker(false, syntax, names), checker(true, syntax, names)];
  const own = checks.map((isAsync, index) =>
    (isAsync ? awaited : plain)(checkName(index + 1, names)),
  );
  return `${syntax.endsOpen ? SEAL : ''}${HELPERS_HEADING}\n${shared}\n${own.join('')}`;
}
