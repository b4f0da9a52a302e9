import { readText } from '../files';
import { UserError } from '../../core/UserError';

export type Config = import('get-tsconfig').TsConfigJsonResolved;

/** get-tsconfig asks its cache before it reads a file, and would read UTF-16 as UTF-8. */
class Decoder extends Map<string, string> {
  override get(key: string): string | undefined {
    const path = /^readFileSync:(.*):utf-?8$/.exec(key)?.[1];
    return path === undefined ? undefined : readText(path);
  }
}

/** A tsconfig.json with all that it extends. It needs no compiler, and so is quick. */
export function readConfig(path: string): Config {
  const { parseTsconfig } = require('get-tsconfig') as typeof import('get-tsconfig');
  try {
    return parseTsconfig(path, new Decoder());
  } catch (error) {
    throw new UserError(`${path}: ${(error as Error).message}`);
  }
}
