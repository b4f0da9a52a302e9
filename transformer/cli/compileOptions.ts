// The command line that `build` and `check` share. It is spelled as tsc's is.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { configPathOf, findUp } from '../files';
import type { Request } from '../hosts/build/Request';
import { UserError } from '../UserError';
import { parseOptions, UsageError, wantsColor } from './command';

export const COMPILE_OPTIONS = `Options:
  -p, --project <path>    A tsconfig.json or its folder (default: the nearest one)
  -w, --watch             Start again whenever a file changes
  --pretty [true|false]   Colour and code frames (default: on a terminal)
  --preserveWatchOutput   Do not clear the screen when watching
  -h, --help              Show this help`;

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

/** The value after `--pretty` is optional, which Node's parser cannot express. */
function withPrettyValue(args: readonly string[]): string[] {
  return args.map((arg, i) =>
    arg === '--pretty' && !/^(true|false)$/.test(args[i + 1] ?? '') ? '--pretty=true' : arg,
  );
}

export function parseRequest(args: string[]): Omit<Request, 'emit'> {
  const { values, positionals } = parseOptions(withPrettyValue(args), {
    project: { type: 'string', short: 'p' },
    watch: { type: 'boolean', short: 'w', default: false },
    pretty: { type: 'string' },
    preserveWatchOutput: { type: 'boolean' },
  });
  const { project, watch, pretty, preserveWatchOutput } = values;
  if (positionals.length > 0) {
    throw new UsageError(`Unexpected argument '${positionals[0]}'. Name a project with -p.`);
  }
  if (pretty !== undefined && pretty !== 'true' && pretty !== 'false') {
    throw new UsageError(`--pretty takes true or false, not '${pretty}'.`);
  }
  return {
    configPath: project === undefined ? nearestConfig(process.cwd()) : namedConfig(project),
    watch,
    pretty: pretty === undefined ? undefined : pretty === 'true',
    prettyByDefault: wantsColor(process.stdout),
    preserveWatchOutput,
  };
}
