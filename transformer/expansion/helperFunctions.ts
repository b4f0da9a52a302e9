// The functions that the template calls. They name no global but `globalThis`, and compile under
// every `lib` and strictness flag.

// In these texts `$name` is a generated name and `GLOBAL` is the global object.

export const SHARED_FUNCTIONS = `
function $notManager(m: any, needs: string, caller: unknown): unknown {
  const name = m === null || m === void 0 ? "" + m : m.constructor?.name || typeof m;
  const mend = typeof m?.then === "function" ? "'await' it" : typeof m === "function" ? "call it to make one" : needs;
  const error = new GLOBAL.TypeError(name + " is not a context manager here: " + mend);
  GLOBAL.Error.captureStackTrace?.(error, caller);
  return error;
}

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

export const SYNC_FUNCTIONS = `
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

export const ASYNC_FUNCTIONS = `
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

export const ASYNC_TARGET_FUNCTIONS = `
function $entered(result: any): any {
  return result instanceof $Entered ? (result as any).$Entered : result;
}
`;

/**
 * Without this around it, a statement would begin at its call of `__enter__`, and a debugger would
 * stop there. V8 begins it here only if the name is not a plain local, so the function names itself.
 */
export const PASS_FUNCTION = `
function $pass<T>(value: T): T { void $pass; return value; }
`;

/** What compiled code imports where the helpers are shared. Their names and meanings must stay. */
export const IMPORTED = {
  sync: ['adapt', 'exitWith'],
  async: ['adaptAsync', 'exitWithAsync'],
  asyncTarget: ['entered'],
} as const;

/** The source of `ts-with/helpers`, which the package's build compiles. */
export function helpersModule(): string {
  const functions = SHARED_FUNCTIONS + SYNC_FUNCTIONS + ASYNC_FUNCTIONS + ASYNC_TARGET_FUNCTIONS;
  const text = functions.replaceAll('$', '').replaceAll('GLOBAL', '(globalThis as any)');
  return `${text}\nexport { ${Object.values(IMPORTED).flat().join(', ')} };\n`;
}
