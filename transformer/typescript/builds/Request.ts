import { relative, resolve } from 'node:path';
import { UsageError } from '../../core/UserError';

export type SolutionFlags = Partial<
  Record<'force' | 'clean' | 'dry' | 'verbose' | 'stopBuildOnErrors', boolean>
>;

/** What `ts-with build` or `ts-with check` is asked to do. */
export interface Request {
  /** Absolute paths of tsconfig.json files. Only `-b` can name several. */
  readonly configPaths: readonly [string, ...string[]];
  /** Compiler options as tsc's command line has them. */
  readonly compilerArgs: readonly string[];
  /** Given for `-b`, under which `compilerArgs` apply to referenced projects too. */
  readonly solution?: SolutionFlags;
  /** If false, nothing at all is written. */
  readonly emit: boolean;
  readonly watch: boolean;
  /** These two override the options of the same names in tsconfig.json. */
  readonly pretty?: boolean;
  readonly preserveWatchOutput?: boolean;
  readonly prettyByDefault: boolean;
}

/** Refuses what the compiler found wrong with `compilerArgs`. */
export function refuseArgs(messages: readonly string[], fileNames: readonly string[]): void {
  if (messages.length > 0) throw new UsageError(messages.join('\n'));
  if (fileNames.length > 0) {
    const name = relative('.', fileNames[0]!);
    throw new UsageError(`Unexpected argument '${name}'. Name a project with -p.`);
  }
}

/** Whether `compilerArgs` apply to that project. */
export function takesArgs({ solution, configPaths }: Request, configPath: string): boolean {
  return !!solution || resolve(configPath) === configPaths[0];
}

/** tsc's exit codes. */
export enum ExitCode {
  Success = 0,
  ErrorsWithoutOutput = 1,
  ErrorsWithOutput = 2,
}

/**
 * Whether a project may be skipped by the dates of its files. Dates know nothing of a command line.
 *
 * @param options The compiler options on the command line.
 */
export function goesByDates({ solution }: Request, options: readonly string[]): boolean {
  return !!solution && options.length === 0;
}

/**
 * The date that a tsconfig.json is said to have, unless the build {@link goesByDates}. Both compilers
 * build references only as `-b` does, which skips a project by the dates of its files. A project whose
 * configuration is newer than its output is compiled by contents instead, as under `-p`. The other way to
 * that end is `--force`, which would write every file of every project on every build.
 */
export const NEWER_THAN_ANY_OUTPUT = new Date('9999-01-01T00:00:00Z');
