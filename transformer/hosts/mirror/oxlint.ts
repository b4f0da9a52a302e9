// oxlint's options, and its reports as its JSON format has them. It counts in bytes.
import type { Expansion } from '../../core/expansion/Expansion';
import { FileMap } from '../../core/mapping/FileMap';
import type { Span } from '../../core/syntax/block';
import { UsageError, warn } from '../../core/UserError';
import { expansionsFor } from './expansions';
import { Mirror } from './Mirror';
import { FORMATS, lint, tally, type Linter } from './reports';
import { requireProgram, runDirectly, show, start, type Executable } from './tool';

const LINTS_NOTHING = /^(?:--init|--rules|--print-config|--lsp|--debug\b.*|-V)$/;
const FIXES = /^--fix(?:-\w+)?$/;

interface Label {
  readonly label?: string;
  readonly span: { offset: number; length: number; line: number; column: number };
}

interface Report {
  readonly message: string;
  readonly code?: string;
  readonly severity: string;
  readonly help?: string;
  readonly filename: string;
  readonly labels: readonly Label[];
}

function toSpan({ code }: Expansion, { span: { offset, length } }: Label): Span {
  const bytes = Buffer.from(code);
  const units = (end: number): number => bytes.toString('utf8', 0, end).length;
  return { start: units(offset), end: units(offset + length) };
}

function fromSpan({ source, sourceLines }: Expansion, { start, end }: Span): Label['span'] {
  const { line, column } = sourceLines.locationOf(start);
  const bytes = (from: number, to: number): number => Buffer.byteLength(source.slice(from, to));
  return {
    offset: bytes(0, start),
    length: bytes(start, end),
    line: line + 1,
    column: bytes(start - column, start) + 1,
  };
}

const OXLINT: Linter<Report> = {
  needsHelpers: true,
  summarize({ filename, labels: [label], ...rest }) {
    const { line = 0, column = 0 } = label?.span ?? {};
    return { ...rest, file: filename, line, column };
  },
  restore(report, expansion) {
    const map = new FileMap(expansion);
    const spans = report.labels.map((label) => map.ifWritten(toSpan(expansion, label)));
    if (spans.includes(undefined) || map.namesGenerated(report.message)) return undefined;
    const labels = report.labels.map((label, i) => ({
      ...label,
      span: fromSpan(expansion, spans[i]!),
    }));
    return { ...report, labels };
  },
  fromProblem: ({ code, message, ...span }, expansion, filename) => ({
    message,
    code: `TS(${code})`,
    severity: 'error',
    filename,
    labels: [{ span: fromSpan(expansion, span) }],
  }),
};

/** Takes an option and its value out of `args`. */
function takeValue(args: string[], name: string): string | undefined {
  const index = args.findIndex((arg) => new RegExp(`^(?:${name})(?:=|$)`).test(arg));
  if (index < 0) return undefined;
  const inline = /=(.*)/.exec(args[index]!)?.[1];
  return args.splice(index, inline === undefined ? 2 : 1)[1] ?? inline;
}

/** How many warnings may remain. oxlint's own verdict counts those on generated code. */
async function warningLimit(program: Executable, args: readonly string[]): Promise<number> {
  const { stdout } = await start(program, [...args, '--print-config']);
  const { options } = JSON.parse(stdout) as {
    options?: { denyWarnings?: boolean; maxWarnings?: number };
  };
  if (args.includes('--deny-warnings') || options?.denyWarnings) return 0;
  return Number(takeValue([...args], '--max-warnings') ?? options?.maxWarnings ?? Infinity);
}

async function lintIn(
  mirror: Mirror,
  program: Executable,
  given: readonly string[],
): Promise<number> {
  // Reports that oxlint leaves out still count, so it must give them all.
  const args = given.filter((arg) => arg !== '--quiet' && arg !== '--silent');
  const name = takeValue(args, '-f|--format') ?? 'default';
  const format = FORMATS[name];
  if (!format && name !== 'json')
    throw new UsageError(
      `The format '${name}' is not supported. Use default, unix, github or json.`,
    );
  if (args.some((arg) => FIXES.test(arg)))
    (await mirror.run(args, expansionsFor(OXLINT))).declined.forEach(warn);

  const checking = args.filter((arg) => !FIXES.test(arg));
  const { json, reports, ...run } = await lint(mirror, ['--format=json', ...checking], OXLINT);
  if (!json) return show(run);
  const errors = reports.filter(({ severity }) => severity === 'error');
  const warnings = reports.length - errors.length;

  const shown = given.includes('--silent') ? [] : given.includes('--quiet') ? errors : reports;
  process.stderr.write(run.stderr);
  console.log(
    format
      ? [...shown.map((one) => format(OXLINT.summarize(one))), tally(warnings, errors.length)].join(
          '\n',
        )
      : JSON.stringify({ ...json, diagnostics: shown }),
  );
  if (errors.length > 0) return 1;
  return run.status !== 0 && warnings > 0 && warnings > (await warningLimit(program, checking))
    ? 1
    : 0;
}

export function oxlint(args: readonly string[]): Promise<number> {
  const program = requireProgram('oxlint');
  if (args.some((arg) => LINTS_NOTHING.test(arg))) return runDirectly(program, args);
  return Mirror.use(program, { args, paths: args }, (mirror) => lintIn(mirror, program, args));
}
