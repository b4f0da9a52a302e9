import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expand } from '../../expansion/expand';
import { decode, encodingOf, hasLegacyEncoding } from '../../files';
import { formatDiagnostic } from '../../hosts/plainFile';
import { Lines } from '../../syntax/Lines';
import { parseOptions, UsageError, wantsColor } from '../command';
import { unifiedDiff } from './diff';
import { findInputs, type Input } from './inputs';
import { writeOutputs } from './outputs';

export const help = `Usage: ts-with expand [options] <files or folders>

Prints the TypeScript that each with-block becomes. Reads standard input if it is given no file,
or the file "-". Of a folder it prints the files that have blocks.

Options:
  --diff               Show the source against its expansion
  --out-dir <folder>   Write every TypeScript file there; never overwrites a source file
  --file-name <name>   The name of standard input, such as view.tsx (default: stdin.ts)
  -h, --help           Show this help

Exit code: 0 on success, 1 for an error in a file, 2 for a wrong command line.`;

interface Result extends Input {
  readonly bytes: Uint8Array;
  readonly source: string;
  readonly code: string;
  readonly errors: readonly string[];
}

function encodingErrors(path: string, bytes: Uint8Array, source: string): string[] {
  if (!hasLegacyEncoding(bytes)) return [];
  const { line, column } = new Lines(source).locationOf(source.indexOf('\uFFFD'));
  return [`${path}(${line + 1},${column + 1}): error: This is not UTF-8. Save the file as UTF-8.`];
}

function expandInput(input: Input, bytes: Uint8Array): Result {
  const source = decode(bytes);
  const { code, diagnostics } = expand(source, { fileName: input.path });
  const errors = diagnostics.map(formatDiagnostic);
  if (code !== source) errors.push(...encodingErrors(input.path, bytes, source));
  return { ...input, bytes, source, code, errors };
}

function print(results: readonly Result[], diff: boolean, several: boolean): void {
  for (const { path, source, code, named, bytes } of results) {
    if (code === source && (diff || !named)) continue;
    if (diff) process.stdout.write(unifiedDiff(path, source, code, wantsColor(process.stdout)));
    else if (several) process.stdout.write(`// ==> ${path}\n${code.trimEnd()}\n\n`);
    else process.stdout.write(code === source && encodingOf(bytes) === 'utf-8' ? bytes : code);
  }
}

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parseOptions(args, {
    diff: { type: 'boolean', default: false },
    'out-dir': { type: 'string' },
    'file-name': { type: 'string', default: 'stdin.ts' },
  });
  const { diff, 'out-dir': outDir, 'file-name': stdinName } = values;
  if (diff && outDir !== undefined)
    throw new UsageError('--diff and --out-dir do not go together.');
  if (positionals.length === 0 && process.stdin.isTTY) {
    throw new UsageError(`A file or folder is expected.\n\n${help}`);
  }

  const paths = positionals.filter((path) => path !== '-');
  const inputs = findInputs(paths, outDir);
  const results = inputs.map((input) => expandInput(input, readFileSync(input.path)));
  if (positionals.length === 0 || positionals.includes('-')) {
    const input = { path: stdinName, relativePath: basename(stdinName), named: true };
    results.push(expandInput(input, await buffer(process.stdin)));
  }

  const errors = results.flatMap((result) => result.errors);
  for (const error of errors) console.error(error);
  const good = results.filter((result) => result.errors.length === 0);
  if (outDir === undefined) {
    print(good, diff, results.length > 1 || results.some(({ named }) => !named));
  } else {
    const outputs = good.map(({ relativePath, bytes, source, code }) => ({
      relativePath,
      content: code === source ? bytes : Buffer.from(code),
    }));
    writeOutputs(outDir, outputs, inputs);
  }
  return errors.length > 0 ? 1 : 0;
}
