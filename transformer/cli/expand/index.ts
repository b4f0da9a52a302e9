import { existsSync, readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { syntaxDiagnostics } from '../../core/expansion/expand';
import { Expansion } from '../../core/expansion/Expansion';
import { decode, encodingOf, hasLegacyEncoding } from '../../project/files';
import { formatDiagnostic } from '../../core/expandToRun';
import { mayHaveBlocks } from '../../core/syntax/findBlocks';
import { Lines } from '../../core/syntax/Lines';
import { UsageError, UserError } from '../../core/UserError';
import { parseOptions, wantsColor } from '../command';
import { optionsFor } from '../eject/options';
import { findInputs, type Input } from './inputs';
import { writeOutputs } from './outputs';
import { isAbridged, view, type Look } from './view';

export const help = `Usage: ts-with expand [options] <files or folders>
       ts-with expand [options] <file>:<line>

Prints the TypeScript that each with-block becomes, or the one at that line. Reads standard input
if it is given no file, or the file "-". Of a folder it prints the files that have blocks.

A terminal gets the short form, without helpers or casts. Of a long file it gets only the blocks,
each under a heading with its line. Anywhere else a file is a whole program.

Options:
  --diff               Show the source against its expansion
  --full               Keep the code between the blocks of a long file
  --helpers            Show the whole program on a terminal too
  --short              Show the short form in a pipe too
  --color              Use colour in a pipe too
  --out-dir <folder>   Write every TypeScript file there; never overwrites a source file
  --file-name <name>   The name of standard input, such as view.tsx (default: stdin.ts)
  -h, --help           Show this help

Examples:
  ts-with expand src/app.ts:12
  ts-with expand --short --color src | less -R

Exit code: 0 on success, 1 for an error in a file, 2 for a wrong command line.`;

const HINT = '// Add --helpers to see the whole program, with the helpers that it calls.';
const ABRIDGED_HINT = '// Add --full to see the code between the blocks.';

interface Result extends Input {
  readonly bytes: Uint8Array;
  readonly source: string;
  readonly expansion: Expansion | undefined;
  readonly errors: readonly string[];
}

function encodingErrors(path: string, bytes: Uint8Array, source: string): string[] {
  if (!hasLegacyEncoding(bytes)) return [];
  const { line, column } = new Lines(source).locationOf(source.indexOf('\uFFFD'));
  return [`${path}(${line + 1},${column + 1}): error: This is not UTF-8. Save the file as UTF-8.`];
}

/** Whether the file's project makes it one, even without an import or an export. */
function isEsModule(path: string): boolean {
  try {
    const { format, isAlwaysModule } = optionsFor(resolve(path));
    return isAlwaysModule && format === 'module';
  } catch {
    // A configuration that cannot be read is for a build to report. The names of a script suit any file.
    return false;
  }
}

function expandInput(input: Input, bytes: Uint8Array, whole: boolean): Result {
  const source = decode(bytes);
  const expansion = Expansion.of(source, input.path, {
    shape: whole ? 'plain' : 'readable',
    indented: true,
    format: whole && mayHaveBlocks(source) && isEsModule(input.path) ? 'module' : undefined,
  });
  const errors = expansion
    ? [
        ...syntaxDiagnostics(expansion).map(formatDiagnostic),
        ...encodingErrors(input.path, bytes, source),
      ]
    : [];
  return { ...input, bytes, source, expansion, errors };
}

function print(results: readonly Result[], look: Look, several: boolean): void {
  for (const { path, source, expansion, named, bytes } of results) {
    if (!expansion && look.line !== undefined) throw new UserError(`${path} has no with-blocks.`);
    if (!expansion && (look.diff || !named)) continue;
    const text = expansion ? view(expansion, look) : source;
    if (several && !look.diff) process.stdout.write(`// ==> ${path}\n${text.trimEnd()}\n\n`);
    else process.stdout.write(!expansion && encodingOf(bytes) === 'utf-8' ? bytes : text);
  }
  if (!process.stdout.isTTY || look.whole) return;
  const expansions = results.flatMap(({ expansion }) => expansion ?? []);
  if (expansions.some((expansion) => isAbridged(expansion, look))) console.log(ABRIDGED_HINT);
  if (expansions.length > 0) console.log(HINT);
}

/** `file.ts:12`, or `file.ts:12:5` as compilers print it */
function splitLine(argument = ''): [path: string, line: number] | undefined {
  const [, path, line] = /^(.+?):(\d+)(?::\d+)?$/.exec(argument) ?? [];
  return path && !existsSync(argument) ? [path, Number(line)] : undefined;
}

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parseOptions(args, {
    diff: { type: 'boolean', default: false },
    full: { type: 'boolean', default: false },
    short: { type: 'boolean', default: false },
    color: { type: 'boolean', default: false },
    helpers: { type: 'boolean', default: false },
    'out-dir': { type: 'string' },
    'file-name': { type: 'string', default: 'stdin.ts' },
  });
  const { diff, full, short, helpers, 'out-dir': outDir, 'file-name': stdinName } = values;
  const forReading = (['diff', 'short', 'color'] as const).find((name) => values[name]);
  if (forReading && outDir !== undefined)
    throw new UsageError(`--${forReading} and --out-dir do not go together.`);
  if (short && helpers) throw new UsageError('--short and --helpers do not go together.');
  if (positionals.length === 0 && process.stdin.isTTY) {
    throw new UsageError(`A file or folder is expected.\n\n${help}`);
  }
  const [file, line] = positionals.map(splitLine).find(Boolean) ?? [];
  if (file && (positionals.length > 1 || outDir !== undefined)) {
    throw new UsageError('A line goes with one file, and not with --out-dir.');
  }

  const isRead = short || !!file || process.stdout.isTTY;
  const whole = helpers || outDir !== undefined || !isRead;
  const inputs = findInputs(file ? [file] : positionals.filter((path) => path !== '-'), outDir);
  if (file && !inputs[0]?.named) throw new UsageError('A line goes with a file, not a folder.');
  const results = inputs.map((input) => expandInput(input, readFileSync(input.path), whole));
  if (positionals.length === 0 || positionals.includes('-')) {
    const input = { path: stdinName, relativePath: basename(stdinName), named: true };
    results.push(expandInput(input, await buffer(process.stdin), whole));
  }

  const errors = results.flatMap((result) => result.errors);
  for (const error of errors) console.error(error);
  const good = results.filter((result) => result.errors.length === 0);
  if (outDir === undefined) {
    // A piped program stays one, even where the environment forces colour.
    const color = values.color || (wantsColor(process.stdout) && (diff || isRead));
    print(
      good,
      { diff, whole, full, color, line },
      results.length > 1 || results.some(({ named }) => !named),
    );
  } else {
    const outputs = good.map(({ relativePath, bytes, expansion }) => ({
      relativePath,
      content: expansion ? Buffer.from(expansion.code) : bytes,
    }));
    writeOutputs(outDir, outputs, inputs);
  }
  return errors.length > 0 ? 1 : 0;
}
