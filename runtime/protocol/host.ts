// What the runtime takes from Node where it runs there. It imports none of it, so that it runs anywhere.

interface Builtins {
  child_process: typeof import('node:child_process');
  dgram: typeof import('node:dgram');
  events: typeof import('node:events');
  fs: typeof import('node:fs');
  net: typeof import('node:net');
  stream: typeof import('node:stream');
}

export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] | undefined {
  return globalThis.process?.getBuiltinModule?.(name);
}

/** Tells of a failure that cannot be thrown, because another is in flight or its block has ended. */
export function warn(message: string, error?: unknown): void {
  const detail = (error as Error | undefined)?.message;
  const text = typeof detail === 'string' ? `${message}: ${detail}` : message;
  if (typeof globalThis.process?.emitWarning === 'function')
    process.emitWarning(text, 'TsWithWarning');
  else console.warn(text);
}
