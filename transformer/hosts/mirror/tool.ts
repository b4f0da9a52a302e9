// Finds and starts the project's own copy of a tool.
import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { UserError } from '../../core/UserError';
import { readText } from '../../project/files';
import { findPeer } from '../../project/peers';

export interface Executable {
  /** The script that Node runs. */
  readonly main: string;
  readonly version: string;
}

export interface Finished {
  readonly status: number;
  readonly stdout: string;
  readonly stderr: string;
}

export function findProgram(name: string, folder: string): Executable | undefined {
  const found = findPeer(name, folder);
  if (!found) return undefined;
  const manifest = readText(join(found.directory, 'package.json'));
  const { bin } = JSON.parse(manifest) as { bin: Record<string, string> };
  return { main: join(found.directory, bin[name.split('/').at(-1)!]!), version: found.version };
}

export function requireProgram(name: string): Executable {
  const program = findProgram(name, process.cwd());
  if (program) return program;
  throw new UserError(`This command needs ${name}. Run: npm install --save-dev ${name}`);
}

interface Start {
  readonly cwd?: string;
  readonly input?: string;
  /** Whether it has our own standard streams. */
  readonly isDirect?: boolean;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** A signal goes on to the tool, and then comes out as an error, so that callers clean up. */
export async function start(
  { main }: Executable,
  args: readonly string[],
  { cwd, input, isDirect }: Start = {},
): Promise<Finished> {
  const child = spawn(process.execPath, [main, ...args], {
    cwd,
    stdio: isDirect ? 'inherit' : 'pipe',
  });
  // A tool that refuses its arguments reads no input.
  child.stdin?.on('error', () => {}).end(input);
  let interrupt!: (signal: NodeJS.Signals) => void;
  const ended = new Promise<number>((resolve, reject) => {
    interrupt = (signal): void => {
      child.kill(signal);
      reject(new UserError(`Stopped by ${signal}.`));
    };
    child.on('error', reject);
    child.on('exit', (status, signal) => (signal ? interrupt(signal) : resolve(status!)));
  });
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    const [status, stdout, stderr] = await Promise.all([
      ended,
      child.stdout ? text(child.stdout) : '',
      child.stderr ? text(child.stderr) : '',
    ]);
    return { status, stdout, stderr };
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}

/** Runs the tool as if ts-with were not there. */
export async function runDirectly(program: Executable, args: readonly string[]): Promise<number> {
  return (await start(program, args, { isDirect: true })).status;
}

export function show({ status, stdout, stderr }: Finished): number {
  process.stdout.write(stdout);
  process.stderr.write(stderr);
  return status;
}
