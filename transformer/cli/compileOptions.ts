// The command line that `build` and `check` share, which is tsc's. The compiler reads its own options.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { configPathOf, findUp } from '../project/files';
import { takeFlag, takeValue } from '../typescript/builds/args';
import type { Request, SolutionFlags } from '../typescript/builds/Request';
import { INFORMS } from '../typescript/patched/compilesProject';
import { readConfig } from '../project/configs/readConfig';
import { UsageError, UserError } from '../core/UserError';
import { wantsColor } from './command';

export const COMPILE_OPTIONS = `Options:
  -p, --project <path>    A tsconfig.json or its folder (default: the nearest one)
  -b, --build [paths]     As tsc -b, with --force, --clean, --dry, --verbose, --stopBuildOnErrors
  -w, --watch             Start again whenever a file changes
  --pretty [true|false]   Colour and code frames (default: on a terminal)
  --preserveWatchOutput   Do not clear the screen when watching
  --<option> [value]      Any compiler option, such as --noEmit or --outDir dist
  -h, --help              Show this help`;

const SOLUTION_FLAGS = {
  force: /^--?(?:f|force)$/i,
  clean: /^--?clean$/i,
  dry: /^--?(?:d|dry)$/i,
  verbose: /^--?(?:v|verbose)$/i,
  stopBuildOnErrors: /^--?stopBuildOnErrors$/i,
};

/** Of the options that `-b` takes, those with a value that is not `true` or `false`. */
const TAKES_VALUE =
  /^--?(?:locale|generate\w+|builders|checkers|pprofDir|watchFile|watchDirectory|fallbackPolling|exclude\w+)$/i;

function nearestConfig(folder: string): string {
  const path = findUp(folder, 'tsconfig.json');
  if (path) return path;
  throw new UserError('There is no tsconfig.json in this folder or above it. Name one with -p.');
}

function namedConfig(name: string): string {
  const path = configPathOf(name);
  if (!existsSync(path)) throw new UserError(`There is no project at '${path}'.`);
  return resolve(path);
}

function takeProject(args: string[]): string[] {
  const name = takeValue(args, /^--?(?:p|project)$/i, 'a path');
  return name === undefined ? [] : [name];
}

function takeSolution(args: string[]): { flags: SolutionFlags; names: string[] } {
  const flags = Object.entries(SOLUTION_FLAGS).map(([key, name]) => [key, takeFlag(args, name)]);
  const isName = (arg: string, i: number): boolean =>
    !/^(?:-|true$|false$)/.test(arg) && !TAKES_VALUE.test(args[i - 1] ?? '');
  const names = args.filter(isName);
  args.splice(0, Infinity, ...args.filter((arg, i) => !isName(arg, i)));
  return { flags: Object.fromEntries(flags) as SolutionFlags, names };
}

export function parseRequest(given: readonly string[], emit: boolean): Request {
  const wrong = given.find((arg) => /^--pretty=(?!true$|false$)/.test(arg));
  if (wrong) throw new UsageError(`--pretty takes true or false, not '${wrong.slice(9)}'.`);
  const args = given.flatMap((arg) => /^(--\w+)=(.*)$/s.exec(arg)?.slice(1) ?? arg);
  const informs = args.find((arg) => INFORMS.test(arg));
  if (informs) throw new UsageError(`${informs} compiles nothing. Use tsc itself for it.`);

  const watch = takeFlag(args, /^--?(?:w|watch)$/i) ?? false;
  const pretty = takeFlag(args, /^--?pretty$/i);
  const preserveWatchOutput = takeFlag(args, /^--?preserveWatchOutput$/i);
  const noEmit = takeFlag(args, /^--?noEmit$/i);
  const project = takeProject(args);
  const solution = takeFlag(args, /^--?(?:b|build)$/i) ? takeSolution(args) : undefined;
  const [first = nearestConfig(process.cwd()), ...rest] = [
    ...project,
    ...(solution?.names ?? []),
  ].map(namedConfig);
  // A referenced project must emit, so then `--noEmit` means what `check` does.
  const isCheck = !emit || (!!noEmit && (!!solution || !!readConfig(first).references?.length));
  return {
    configPaths: [first, ...rest],
    compilerArgs: isCheck || noEmit === undefined ? args : [...args, '--noEmit', String(noEmit)],
    solution: solution?.flags,
    emit: !isCheck,
    watch,
    pretty,
    prettyByDefault: wantsColor(process.stdout),
    preserveWatchOutput,
  };
}
