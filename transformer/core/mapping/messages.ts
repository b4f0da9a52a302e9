// Puts a compiler's message about an expansion in the user's terms.
import { FAULTS } from '../expansion/faults';
import type { FileMap } from './FileMap';

export interface Message {
  readonly code: number;
  /** The whole chain of messages, one to a line and indented as a compiler prints them. */
  readonly text: string;
}

const NO_OVERLOAD = 2769;
export const NOT_A_MANAGER = 343020;

/** The codes that end in "Did you mean", and those that say the same without it. */
const WITHOUT_SUGGESTION: Record<number, number | undefined> = {
  2552: 2304,
  2833: 2503,
  2570: 2304,
};

/** A compiler cuts a long type short, so a fault is known by its first words. */
const OPENING = 44;

/** The complaint about the overloads of a check, in words about managers. */
function aboutManagers({ code, text }: Message, prefix: string): Message | undefined {
  if (code !== NO_OVERLOAD) return undefined;
  const type = /Argument of type '(.+?)' is not assignable to parameter/.exec(text)?.[1];
  // A type parameter leaves the helper's conditional type unresolved.
  const isNothing = text.includes(`${prefix}Checked`) || type === 'null' || type === 'undefined';
  const found = Object.values(FAULTS).find((words) => text.includes(words.slice(0, OPENING)));
  if (!found && !text.includes(`${prefix}Checked`)) return undefined;
  const fault = isNothing && (!found || found === FAULTS.missing) ? FAULTS.notManager : found;
  return { code: NOT_A_MANAGER, text: `${type ? `Type '${type}'` : 'This value'} ${fault}.` };
}

/** Gives `message` itself if it needs no change. */
export function reword(message: Message, map: FileMap): Message {
  const { code, text } =
    (map.expansion && aboutManagers(message, map.expansion.names.prefix)) ?? message;
  if (!map.namesGenerated(text)) return text === message.text ? message : { code, text };
  const [, complaint, suggestion = ''] = /^(.*) Did you mean (.*)$/.exec(text) ?? [];
  return map.namesGenerated(suggestion)
    ? { code: WITHOUT_SUGGESTION[code] ?? code, text: complaint! }
    : { code, text: map.withoutGenerated(text) };
}
