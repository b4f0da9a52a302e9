/** `AbortSignal`, spelled so that the declarations compile without Node's or the DOM's types. */
export type Signal = typeof globalThis extends { AbortSignal: { prototype: infer S } }
  ? S
  : { readonly aborted: boolean; readonly reason: unknown };

/** The longest wait that a timer takes. Beyond it, one fires at once. */
export const LONGEST_WAIT = 2_147_483_647;

/** Waits, or rejects with the reason of `signal` as soon as that is aborted. */
export async function sleep(milliseconds: number, signal: Signal | undefined): Promise<void> {
  signal?.throwIfAborted();
  await new Promise<void>((resolve) => {
    const wake = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', wake);
      resolve();
    };
    const timer = setTimeout(wake, Math.min(milliseconds, LONGEST_WAIT));
    signal?.addEventListener('abort', wake);
  });
  signal?.throwIfAborted();
}
