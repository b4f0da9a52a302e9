// Checks what rules report in a file with blocks, about whose syntax they know nothing.
import type { Linter } from 'eslint';
import type { Block, Span } from '../../syntax/block';
import { findBlocks } from '../../syntax/findBlocks';
import { Lines } from '../../syntax/Lines';
import { fingerprint } from '../../version';
import { firstChanged } from '../../syntax/outline';

type Message = Linter.LintMessage;
type Fix = NonNullable<Message['fix']>;

interface File {
  readonly name: string;
  readonly lines: Lines;
  readonly blocks: readonly Block[];
  readonly sensitive: readonly Span[];
}

const TRIVIA = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y;

/** Where an edit could change how `block` is read. What follows a `>` can make it a comparison. */
function sensitiveSpans(source: string, { start, end, form, body }: Block): Span[] {
  if (form === 'brace')
    return [
      { start, end: body.start },
      { start: body.end, end },
    ];
  TRIVIA.lastIndex = end;
  TRIVIA.test(source);
  return [{ start, end: TRIVIA.lastIndex }];
}

/** Whether the blocks read as before: `with (<Lock>m)` must not become `with (m as Lock)`. */
function isSafe(
  { name, lines: { text: source }, blocks, sensitive }: File,
  { range, text }: Fix,
): boolean {
  const [start, end] = range;
  // A parse for each fix is slow, and most are nowhere near a block's own tokens.
  if (!sensitive.some((span) => span.start <= end && start <= span.end)) return true;

  const fixed = findBlocks(source.slice(0, Math.max(0, start)) + text + source.slice(end), name);
  if (fixed && fixed.problems.length + fixed.errors.length > 0) return false;
  const after = fixed?.blocks ?? [];
  const untouched = blocks.filter((block) => block.start < start || block.end > end);
  const before = after.length === blocks.length ? blocks : untouched;
  return before.length === after.length && !firstChanged(before, after);
}

function withSafeFixes(file: File, { fix, suggestions, ...message }: Message): Message {
  const safe = suggestions?.filter((suggestion) => isSafe(file, suggestion.fix));
  return {
    ...message,
    ...(fix && isSafe(file, fix) && { fix }),
    ...(safe?.length && { suggestions: safe }),
  };
}

/** `no-useless-assignment` passes over the body of a `try`, which any statement may leave. */
function isMistaken({ lines, blocks }: File, { ruleId, line, column }: Message): boolean {
  if (ruleId !== 'no-useless-assignment') return false;
  const offset = lines.offsetOf(line - 1, column - 1);
  return blocks.some(({ body }) => body.start <= offset && offset < body.end);
}

export function createProcessor(): Linter.Processor<string> {
  const texts = new Map<string, string>();
  return {
    meta: { name: 'ts-with/eslint', version: fingerprint() },
    supportsAutofix: true,
    preprocess(text, name): string[] {
      // ESLint's offsets do not count a byte-order mark.
      texts.set(name, text.replace(/^\uFEFF/, ''));
      return [text];
    },
    postprocess([messages = []], name): Message[] {
      const text = texts.get(name) ?? '';
      texts.delete(name);
      const syntax = messages.length > 0 && findBlocks(text, name);
      if (!syntax) return messages;
      const { blocks } = syntax;
      const sensitive = blocks.flatMap((block) => sensitiveSpans(text, block));
      const file = { name, lines: new Lines(text), blocks, sensitive };
      return messages
        .filter((message) => !isMistaken(file, message))
        .map((message) => withSafeFixes(file, message));
    },
  };
}
