/**
 * What the checker says of a value that is not a manager. The helpers spell these as string types,
 * so that the reason shows in any compiler's message.
 */
export const FAULTS = {
  notManager: 'is not a context manager: it needs __enter__ and __exit__, or Symbol.dispose',
  notAsyncManager:
    'is not a context manager: it needs __aenter__ and __aexit__, or their sync twins',
  asyncOnly: "is an async context manager: use 'async with'",
  asyncExit: 'has an __exit__ that returns a promise: an async context manager names it __aexit__',
} as const;

const NO_OVERLOAD = 2769;
const NOT_A_MANAGER = 343020;

export interface Message {
  readonly code: number;
  /** The whole chain of messages, one to a line. */
  readonly text: string;
}

/** Puts the checker's complaint about the overloads of a helper in words about managers. */
export function reword({ code, text }: Message, prefix: string): Message | undefined {
  if (code !== NO_OVERLOAD) return undefined;
  // A type parameter leaves the helper's conditional type unresolved.
  const unresolved = text.includes(`${prefix}Checked`) ? FAULTS.notManager : undefined;
  const fault = Object.values(FAULTS).find((words) => text.includes(words)) ?? unresolved;
  if (!fault) return undefined;
  const type = /Argument of type '(.+?)' is not assignable to parameter/.exec(text)?.[1];
  return { code: NOT_A_MANAGER, text: `${type ? `Type '${type}'` : 'This value'} ${fault}.` };
}
