// Splits a script into its simple commands and their words. Each word keeps its place, so that an edit
// leaves the rest as it was typed. The libraries that do this give no places, or weigh a tenth of the package.

export interface Word {
  /** Without its quotes and escapes. */
  readonly value: string;
  readonly start: number;
  readonly end: number;
}

const SUBSTITUTION = /\$\((?:[^()]|\([^()]*\))*\)|`[^`]*`/.source;
const QUOTED = /"(?:\\.|[^"\\])*"|'[^']*'/.source;
const WORD = String.raw`(?:${SUBSTITUTION}|${QUOTED}|\\.|[^\s&|;()<>])+`;
const REDIRECTION = String.raw`(?:\d*|&)[<>]+&?\s*(?:${WORD})?`;
const TOKEN = new RegExp(String.raw`#[^\n]*|${REDIRECTION}|(${WORD})|([&|;()\n])`, 'gs');

/** The shell's own words that may stand before a command. */
const KEYWORD = /^(?:if|then|elif|else|fi|while|until|do|done|[!{}])$/;

function valueOf(text: string): string {
  return text.replace(/"((?:\\.|[^"\\])*)"|'([^']*)'|\\(["' ])/gs, '$1$2$3');
}

/** The commands that run in `$(…)` or in backticks. */
function substitutedIn(text: string, offset: number): Word[][] {
  const parts = text.matchAll(new RegExp(String.raw`^'[^']*'|\\.|(${SUBSTITUTION})`, 'g'));
  return [...parts].flatMap(({ 1: found, index }) => {
    if (!found || found.startsWith('$((')) return [];
    const opening = found.startsWith('`') ? 1 : 2;
    return splitScript(found.slice(opening, -1), offset + index + opening);
  });
}

/** @param offset The place of `script` in a longer one. */
export function splitScript(script: string, offset = 0): Word[][] {
  const commands: Word[][] = [[]];
  const substituted: Word[][] = [];
  for (const { 1: text, 2: separator, index } of script.matchAll(TOKEN)) {
    const words = commands.at(-1)!;
    if (separator) commands.push([]);
    if (!text || (words.length === 0 && KEYWORD.test(text))) continue;
    const start = offset + index;
    words.push({ value: valueOf(text), start, end: start + text.length });
    substituted.push(...substitutedIn(text, start));
  }
  return [...commands, ...substituted].filter((words) => words.length > 0);
}
