// The orchestrator applies the options that it is given to every project. So most of those of the command
// line reach the compiler as a part of a project's tsconfig.json.
import { UsageError } from '../../core/UserError';
import { takeFlag, takeValue } from '../builds/args';
import { refuseArgs, type Request } from '../builds/Request';
import type { Server } from './api';

/** The options that no tsconfig.json can hold. */
export interface Switches {
  readonly builders?: number;
  readonly checkers?: number;
  readonly singleThreaded?: boolean;
  readonly runExternalCode?: boolean;
  readonly quiet?: boolean;
  readonly ignoreConfig?: boolean;
  readonly locale?: string;
  readonly pprofDir?: string;
}

function takeCount(args: string[], name: string): number | undefined {
  const wanted = 'a whole number from 1';
  const value = takeValue(args, new RegExp(`^--?${name}$`, 'i'), wanted);
  if (value === undefined) return undefined;
  if (!/^0*[1-9]\d*$/.test(value))
    throw new UsageError(`--${name} needs ${wanted}, not '${value}'.`);
  return Number(value);
}

/** The switches of a request, and the other arguments for the compiler. */
export function splitArgs({ compilerArgs, solution }: Request): [Switches, string[]] {
  const args = [...compilerArgs];
  const switches = {
    builders: solution && takeCount(args, 'builders'),
    checkers: takeCount(args, 'checkers'),
    singleThreaded: takeFlag(args, /^--?singleThreaded$/i),
    runExternalCode: takeFlag(args, /^--?runExternalCode$/i),
    quiet: takeFlag(args, /^--?(?:q|quiet)$/i),
    ignoreConfig: takeFlag(args, /^--?ignoreConfig$/i),
    locale: takeValue(args, /^--?locale$/i, 'a language'),
    pprofDir: takeValue(args, /^--?pprofDir$/i, 'a folder'),
  };
  return [switches, args];
}

const SHORT: Record<string, string> = { module: 'm', target: 't' };

/** The options in `args`, as a tsconfig.json spells them. */
export function parseArgs(server: Server, args: readonly string[]): [string, unknown][] {
  if (args.length === 0) return [];
  const { raw = {}, options, fileNames, errors = [] } = server.parseCommandLine(args);
  refuseArgs(
    errors.map(({ text }) => text),
    fileNames,
  );
  const typed = (name: string): string =>
    args[
      args.findLastIndex((arg) => new RegExp(`^--?(${name}|${SHORT[name]})$`, 'i').test(arg)) + 1
    ]!;
  return Object.keys(raw).map((name) => {
    const value = (options as Record<string, unknown>)[name] ?? raw[name];
    if (name === 'lib' && value) return [name, typed(name).split(',')];
    const isEnum = typeof value === 'number' && Number.isNaN(Number(typed(name)));
    return [name, isEnum ? typed(name) : value];
  });
}
