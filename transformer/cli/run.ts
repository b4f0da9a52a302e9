import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { constants } from 'node:os';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { UserError } from '../UserError';
import { UsageError } from './command';

export const help = `Usage: ts-with run <file> [arguments]

Runs a TypeScript file on Node, without checking its types. The arguments and the exit code are
the program's own. It is short for: node --import ts-with/register <file> [arguments]`;

export async function run([file, ...args]: string[]): Promise<number> {
  if (file === undefined) throw new UsageError(`A file is expected.\n\n${help}`);
  if (file.startsWith('-')) throw new UsageError(`Unknown option '${file}'.`);
  if (!existsSync(file)) throw new UserError(`There is no file '${file}'.`);

  const register = pathToFileURL(require.resolve('../hosts/node/register')).href;
  const child = spawn(process.execPath, ['--import', register, resolve(file), ...args], {
    stdio: 'inherit',
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    // A terminal sends Ctrl+C to both processes by itself.
    process.on(signal, () => (signal === 'SIGINT' && process.stdin.isTTY) || child.kill(signal));
  }
  const [code, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals];
  return code ?? 128 + constants.signals[signal];
}
