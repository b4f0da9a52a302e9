// Reads JSON with comments. `ConfigCode` edits it.
import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { Lines } from '../../core/syntax/Lines';
import { UserError } from '../../core/UserError';

const isObject = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** As much as can be made out, for where a compiler reports the faults. */
export function parseLeniently(text: string): object {
  const value: unknown = parse(text);
  return isObject(value) ? value : {};
}

/** @param path Names the file in an error. */
export function parseObject(text: string, path: string): object {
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
