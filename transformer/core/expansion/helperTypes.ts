// What the checker is told about the helpers. None of it does anything when the program runs.
import { FAULTS } from './faults';

// In these texts `$name` is a generated name and `GLOBAL_TYPE` is the type of the global object.

export const SHARED_TYPES = `
type $Manager<T = unknown, R = $Verdict> = { __enter__(): T; __exit__(type: any, value: any, traceback: any): R };
type $AsyncManager<T = unknown, R = unknown> = { __aenter__(): T; __aexit__(type: any, value: any, traceback: any): R };
type $Verdict = boolean | void | null;
type $Disposable<Name extends string> = GLOBAL_TYPE extends { Symbol: { [_ in Name]: infer Key extends symbol } }
  ? { [_ in Key]: () => unknown } & { [_ in "__enter__" | "__exit__" | "__aenter__" | "__aexit__"]?: undefined }
  : never;
type $AnyManager = $Manager | $AsyncManager | $Disposable<"dispose"> | $Disposable<"asyncDispose">;
type $Meant = $Manager<unknown, unknown> | $AnyManager;
type $Refused<M, Otherwise> = M extends null | undefined ? "${FAULTS.missing}"
  : M extends { then(fulfilled: (value: infer V) => any): unknown } ? [V & {}] extends [$Meant] ? "${FAULTS.promise}" : Otherwise
  : M extends (...args: any) => infer V ? [globalThis.Awaited<V> & {}] extends [$Meant] ? "${FAULTS.factory}" : Otherwise
  : M extends new (...args: any) => $Meant ? "${FAULTS.class}"
  : Otherwise;
type $Checked<M> = M extends $Manager<unknown, infer R>
  ? unknown extends R ? M : true extends (R extends { then(...args: any): unknown } ? true : false) ? "${FAULTS.asyncExit}" : M
  : M extends $Disposable<"dispose"> ? M
  : M extends { __aenter__: unknown; __aexit__: unknown } | $Disposable<"asyncDispose"> ? "${FAULTS.asyncOnly}"
  : $Refused<M, "${FAULTS.notManager}">;
`;

// The signature with a `D` keeps a type parameter in a union, on which a conditional type would wait.
// The first signature of each check is the one whose result the checker keeps when none fits, so a value
// that is not a manager gives no second error. Its parameter's name tells an editor that the call is generated. The last has a default because the checker first
// tries an object literal without its methods, and infers nothing from that.
export const SYNC_TYPES = `
type $Check = {
  <M extends never>($manager: M): any;
  <M extends $Manager>(m: M): M;
  <M extends $Disposable<"dispose">>(m: M): { __enter__(): M; __exit__(): void };
  <T, R extends $Verdict, D extends $Disposable<"dispose">>(m: $Manager<T, R> | D): $Manager<T | D, R | void>;
  <M extends $Manager | $Disposable<"dispose">>(m: M): M extends $Manager ? M : { __enter__(): M; __exit__(): void };
  <M = any>(m: $Checked<M>): M extends $Manager<unknown, unknown> ? M : { __enter__(): M; __exit__(): void };
};
`;

export const ASYNC_TYPES = `
type $Adapted<T, Exit> = { __aenter__(): { $Entered: T }; __aexit__: Exit };
type $Mixed<M> = $Adapted<
  M extends $AsyncManager<infer T> ? globalThis.Awaited<T> : M extends $Manager<infer T, unknown> ? T : M,
  () => M extends $AsyncManager<unknown, infer R> ? R : M extends $Manager<unknown, infer R> ? R : void
>;
type $CheckedAsync<M> = M extends $AsyncManager | $Disposable<"asyncDispose"> ? M
  : M extends $Manager<unknown, unknown> | $Disposable<"dispose"> ? $Checked<M>
  : $Refused<M, "${FAULTS.notAsyncManager}">;

type $CheckAsync = {
  <M extends never>($manager: M): any;
  <M extends $AsyncManager>(m: M): M;
  <M extends $Manager>(m: M): { __aenter__(): { $Entered: globalThis.ReturnType<M["__enter__"]>; $Sync: true }; __aexit__: M["__exit__"]; $Sync: M };
  <M extends $Disposable<"asyncDispose"> | $Disposable<"dispose">>(m: M): $Adapted<M, () => void>;
  <T, R, D extends $Disposable<"asyncDispose"> | $Disposable<"dispose">>(m: $AsyncManager<T, R> | D): $Adapted<globalThis.Awaited<T> | D, () => R | void>;
  <M extends $AnyManager>(m: M): $Mixed<M>;
  <M = any>(m: $CheckedAsync<M>): $Mixed<M>;
};
`;

export const ASYNC_TARGET_TYPES = `
type $Unbox = {
  <T>(result: { $Sync: true }, sync: T): T;
  <T>(result: { $Entered: T }, sync?: unknown): T;
  <T>(result: T, sync?: unknown): T;
};
`;

/** The result of a method's overloads, of up to four, that can be given an error. */
export const CHECKER_TYPES = `
type $OnError<Args, Result, R = globalThis.Awaited<Result>> = 0 extends 1 & R ? never
  : Args extends [infer Type, ...any] ? 0 extends 1 & Type ? R : [Type] extends [null] ? never : R : R;
type $Overloaded<M, Exit> = 0 extends 1 & M ? never
  : Exit extends { (...args: infer A): infer P; (...args: infer B): infer Q; (...args: infer C): infer R; (...args: infer D): infer S }
  ? true extends $OnError<A, P> | $OnError<B, Q> | $OnError<C, R> | $OnError<D, S> ? M : never
  : never;
`;

// Any overload that cannot swallow fits the second signature, so the first looks for one that can.
// Type parameters, because as a plain parameter `any` would prefer the last.
export const SYNC_CHECKER = `
function $swallowed<M extends { __exit__: unknown }>(m: $Overloaded<M, M["__exit__"]>): void;
function $swallowed<M extends { __exit__(...args: any): false | void | null }>(m: M): never;
function $swallowed(m: unknown): void;
function $swallowed(): void {}
`;

export const ASYNC_CHECKER = `
function $swallowedAsync<M extends { __aexit__: unknown }>(m: $Overloaded<M, M["__aexit__"]>): void;
function $swallowedAsync<M extends { __aexit__(...args: any): false | void | null | globalThis.PromiseLike<false | void | null> }>(m: M): never;
function $swallowedAsync(m: unknown): void;
function $swallowedAsync(): void {}
`;

// Only a call can give a generic method its `this`, and no type can stand for a call.
export const ASYNC_TARGET_CHECKER = `
function $syncOf<M extends { __enter__(): unknown }>(m: { $Sync: M }): M;
function $syncOf(m: unknown): { __enter__(): unknown };
function $syncOf(): any {}
`;

export const BRANCHLESS_CHECKER = `
function $finish(exc: boolean, m: unknown, exit: any): any {
  return exc && exit.call(m, null, null, null);
}
`;

/** The functions above, which a compiler that can transform its output leaves out. */
export const CHECKER_HELPERS = ['swallowed', 'swallowedAsync', 'syncOf', 'finish'] as const;
