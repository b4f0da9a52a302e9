#!/usr/bin/env node
import { UsageError, UserError } from '../core/UserError';
import { version } from '../project/version';
import type { Subcommand } from './command';

const SUMMARIES: Record<string, string> = {
  expand: 'Print the try/finally that each with-block becomes',
  build: 'Compile a project with its own TypeScript: 5, 6 or 7',
  check: 'Type-check a project, and write nothing',
  run: 'Run a TypeScript file directly',
  exec: 'Run a tool whose TypeScript must read with-blocks, such as nest or tsup',
  biome: 'Lint and format with Biome',
  oxlint: 'Lint with oxlint',
  oxfmt: 'Format with oxfmt',
  lsp: 'Run a language server for TypeScript 7',
  init: 'Set a project up for ts-with',
  eject: 'Turn every with-block of a project into ordinary TypeScript',
};

const HELP = `Usage: ts-with <command> [options]

Commands:
${Object.entries(SUMMARIES)
  .map(([name, summary]) => `  ${name.padEnd(8)}${summary}`)
  .join('\n')}

Options:
  -h, --help     Show this help, or a command's
  -v, --version  Show the version`;

function print(text: string): number {
  console.log(text);
  return 0;
}

async function main([name, ...args]: string[]): Promise<number | undefined> {
  if (name === '--help' || name === '-h' || name === 'help') return print(HELP);
  if (name === '--version' || name === '-v') return print(version);
  if (name === undefined) throw new UsageError(`A command is expected.\n\n${HELP}`);
  if (!Object.hasOwn(SUMMARIES, name))
    throw new UsageError(`Unknown command '${name}'.\n\n${HELP}`);

  const command = require(`./${name}`) as Subcommand;
  // What follows a file or a command belongs to that.
  const own = name === 'run' || name === 'exec' ? args.slice(0, 1) : args;
  if (own.includes('--help') || own.includes('-h')) return print(command.help);
  if (own.includes('--version')) return print(version);
  // `ts-with expand . | head`
  if (name !== 'run') process.stdout.on('error', ignoreClosedPipe);
  return command.run(args);
}

function ignoreClosedPipe(error: NodeJS.ErrnoException): void {
  if (error.code !== 'EPIPE') throw error;
}

main(process.argv.slice(2)).then(
  (code) => (process.exitCode = code),
  (error: unknown) => {
    const isSystemError = error instanceof Error && 'syscall' in error;
    console.error(
      error instanceof UserError || isSystemError ? `ts-with: ${error.message}` : error,
    );
    process.exitCode = error instanceof UsageError ? 2 : 1;
  },
);
