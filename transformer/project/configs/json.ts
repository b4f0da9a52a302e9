// Reads JSON with comments. `ConfigCode` edits it.
import type { ParseError } from 'jsonc-parser';
import { Lines } from '../../core/syntax/Lines';
import { UserError } from '../../core/UserError';

const library = (): typeof import('jsonc-parser') =>
  require('jsonc-parser') as typeof import('jsonc-parser');

const isObject = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Loading the library costs each run some milliseconds, which plain JSON can do without. */
function parseValue(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return library().parse(text);
  }
}

/** As much as can be made out, for where a compiler reports the faults. */
export function parseLeniently(text: string): object {
  const value = parseValue(text);
  return isObject(value) ? value : {};
}

/** @param path Names the file in an error. */
export function parseObject(text: string, path: string): object {
  const { parse, printParseErrorCode } = library();
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true });
  const [error] = errors;
  if (isObject(value) && !error) return value;
  const { line, column } = new Lines(text).locationOf(error?.offset ?? 0);
  const reason = error
    ? printParseErrorCode(error.error).replace(/\B[A-Z]/g, (c) => ` ${c.toLowerCase()}`)
    : 'An object is expected';
  throw new UserError(`${path}(${line + 1},${column + 1}): ${reason}.`);
}
