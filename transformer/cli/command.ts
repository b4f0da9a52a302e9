import { parseArgs, type ParseArgsConfig } from 'node:util';
import { UsageError } from '../core/UserError';

/** One subcommand. Each has a file or folder of its own name, which is loaded only when it runs. */
export interface Subcommand {
  readonly help: string;
  /** Gives the exit code, unless that is the user's program's to give. */
  run(args: string[]): number | undefined | Promise<number | undefined>;
}

type Options = NonNullable<ParseArgsConfig['options']>;

export function parseOptions<T extends Options>(
  args: string[],
  options: T,
): ReturnType<typeof parseArgs<{ options: T; allowPositionals: true }>> {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    throw new UsageError((error as Error).message.replace(/\. To specify a positional.*/s, '.'));
  }
}

/** Follows the `NO_COLOR` and `FORCE_COLOR` conventions. */
export function wantsColor(stream: NodeJS.WriteStream): boolean {
  const { FORCE_COLOR, NO_COLOR, TERM } = process.env;
  if (FORCE_COLOR) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return !NO_COLOR && TERM !== 'dumb' && stream.isTTY;
}
