// Biome's commands and options. `check` and `ci` do the work of a linter and of a formatter, so they see
// each file with blocks twice: as its expansion, and as its layout.
import { UsageError, UserError, warn } from '../../core/UserError';
import { requireVersion } from '../../project/supported';
import { BIOME, type BiomeReport } from './biomeReports';
import { expansionsFor } from './expansions';
import { formatFiles, formatInput } from './format';
import { layoutOf } from './layout';
import { Declined, Mirror, type Run, type StandIn } from './Mirror';
import { has, readCommandLine, toArgs, valueOf, without, type CommandLine } from './options';
import { counted, FORMATS, jsonOf, lint, pathOf, tally, type Linted } from './reports';
import { requireProgram, show } from './tool';

export const BIOME_COMMANDS = ['check', 'ci', 'format', 'lint'];

const WRITES = '--write --fix';
const PRINTS = '--reporter --colors --max-diagnostics';
/** What `biome format` does not take, or not together with paths. */
const NOT_FOR_FORMAT = `--only --skip --(\\w+-)?(linter|assist)-enabled --enforce-assist --formatter-enabled
  --jsx-everywhere --threads --since`;

const KNOWN = {
  switches: `${WRITES} --unsafe --staged --changed --verbose --error-on-warnings
    --no-errors-on-unmatched --skip-parse-errors`,
  valued: `${PRINTS} ${NOT_FOR_FORMAT} --config-path --diagnostic-level --log-(level|kind)
    --(vcs|files|indent|line|bracket|trailing|\\w+-formatter|\\w+-parse)-[\\w-]+ --arrow-parentheses
    --attribute-position --delimiter-spacing --expand --format-with-errors --jsx-quote-style
    --quote-properties --semicolons --use-editorconfig`,
};

const AS_JSON = ['--reporter=json', '--max-diagnostics=none', '--colors=off'];

/** What Biome says of its JSON and of its own verdict, which counts generated code. */
const NOISE = /^The \S*json.*experimental.*\n|^\w+ ━+\s+\S Some \w+ were emitted.*\s*/gm;

/** Throws if it cannot be run. */
export function readBiomeCommand([command = '', ...args]: readonly string[]): CommandLine {
  if (!BIOME_COMMANDS.includes(command))
    throw new UsageError(`'ts-with biome' expects one of ${BIOME_COMMANDS.join(', ')}.`);
  const isFormat = command === 'format';
  const valued = KNOWN.valued + (isFormat ? ' --stdin-file-path' : '');
  const line = readCommandLine(`biome ${command}`, args, { ...KNOWN, valued });
  const [reporter = 'default', another] = line.options
    .filter(({ name }) => name === '--reporter')
    .map(({ value }) => value);
  if (!isFormat && (another || !/^(?:default|github|json)$/.test(reporter)))
    throw new UsageError(`'ts-with biome ${command}' takes one reporter: default, github or json.`);
  return line;
}

/** An expansion that is exempt from `categories`. A configuration could overrule an option that said so. */
function expansionWithout(categories: readonly string[], source: string, path: string): StandIn {
  const standIn = expansionsFor(BIOME)(source, path);
  const newline = /\r?\n/.exec(source)?.[0] ?? '\n';
  const comments = categories.map((one) => `// biome-ignore-all ${one}: ts-with${newline}`);
  const header = comments.join('') + newline;
  // The comments work only at the very top.
  const shebang = /^#!.*\r?\n/.exec(standIn.text)?.[0] ?? '';
  return {
    text: header + standIn.text.slice(shebang.length),
    restore(written): string {
      // Biome changes line ends even where it does not format.
      const fixed = written.replace(/\r?\n/g, newline);
      if (fixed.startsWith(header)) return standIn.restore(shebang + fixed.slice(header.length));
      throw new Declined('was not fixed: a fix would move its first line.');
    },
  };
}

/** The `format` reports on these files. Windows limits the length of a command line. */
async function formatReports(
  mirror: Mirror,
  line: CommandLine,
  files: string[],
): Promise<BiomeReport[]> {
  const { options } = without(line, `${NOT_FOR_FORMAT} --unsafe --staged --changed`);
  const reports: BiomeReport[] = [];
  for (let i = 0; i < files.length; i += 100) {
    const args = toArgs({ options, paths: files.slice(i, i + 100) });
    const run = await mirror.run(['format', ...AS_JSON, ...args], layoutOf);
    const json = jsonOf<BiomeReport>(run);
    run.declined.forEach(warn);
    if (!json) throw new UserError(`'biome format' failed.\n${run.stderr}`);
    reports.push(...json.diagnostics.filter(({ category }) => category !== 'parse'));
  }
  return reports;
}

function rulesOf(reports: readonly BiomeReport[], path: string): Set<string> {
  const own = reports.filter(({ location }) => pathOf(location?.path ?? '') === path);
  return new Set(
    own.flatMap(({ category = '' }) => (/^(?:lint|assist)\//.test(category) ? category : [])),
  );
}

async function check(
  mirror: Mirror,
  command: string,
  line: CommandLine,
): Promise<Linted<BiomeReport>> {
  const argsOf = (one: CommandLine): string[] => [command, ...AS_JSON, ...toArgs(one)];
  const reading = without(line, `${WRITES} --unsafe`);
  // No expansion is formatted, so these reports show which files Biome's formatter takes.
  const isOnLayout = (report: BiomeReport): boolean =>
    report.category === 'format' && mirror.hasBlocks(pathOf(BIOME.summarize(report).file));
  const filesOf = ({ reports }: Linted<BiomeReport>): string[] =>
    reports.filter(isOnLayout).map((report) => BIOME.summarize(report).file);

  if (has(line, WRITES)) {
    const fix = (avoided: readonly BiomeReport[]): Promise<Run> =>
      mirror.run(argsOf(line), (source, path) =>
        expansionWithout(['format', ...rulesOf(avoided, path)], source, path),
      );
    let run = await fix([]);
    if (!jsonOf(run)) return { ...run, reports: [], onGenerated: [] };
    // A rule that rewrites generated code must not keep the other rules from a file.
    if (run.declined.length > 0)
      run = await fix((await lint(mirror, argsOf(reading), BIOME)).onGenerated);
    run.declined.forEach(warn);
  }
  let linted = await lint(mirror, argsOf(reading), BIOME);
  let ofLayout = await formatReports(mirror, reading, filesOf(linted));
  if (has(line, WRITES) && ofLayout.length > 0) {
    await formatReports(mirror, line, filesOf(linted));
    linted = await lint(mirror, argsOf(reading), BIOME);
    ofLayout = await formatReports(mirror, reading, filesOf(linted));
  }
  return { ...linted, reports: [...linted.reports.filter((one) => !isOnLayout(one)), ...ofLayout] };
}

async function checkAndPrint(mirror: Mirror, command: string, line: CommandLine): Promise<number> {
  const { json, reports, ...run } = await check(mirror, command, without(line, PRINTS));
  if (!json) return show({ ...run, stderr: run.stderr.replace(NOISE, '') });
  const summaries = reports.map((report) => BIOME.summarize(report));
  const count = (severity: string): number =>
    summaries.filter((one) => one.severity === severity).length;
  const [errors, warnings, infos] = [count('error'), count('warning'), count('info')];
  const changed = mirror.changed.size;

  const isOnGitHub = command === 'ci' && process.env.GITHUB_ACTIONS === 'true';
  const format = FORMATS[valueOf(line, '--reporter') ?? (isOnGitHub ? 'github' : 'default')];
  if (format) {
    const limit = Number(valueOf(line, '--max-diagnostics'));
    const shown = Number.isInteger(limit) ? summaries.slice(0, limit) : summaries;
    const fixed = changed > 0 ? ` Fixed ${counted(changed, 'file')}.` : '';
    console.log([...shown.map(format), tally(warnings, errors) + fixed].join('\n'));
  } else {
    const own = (json as { summary?: { unchanged: number } }).summary!;
    const summary = {
      ...own,
      changed,
      unchanged: own.unchanged - changed,
      errors,
      warnings,
      infos,
    };
    console.log(JSON.stringify({ ...json, summary, diagnostics: reports }));
  }
  process.stderr.write(run.stderr.replace(NOISE, ''));

  const fails = ({ severity }: { severity: string }): boolean =>
    /^(?:error|fatal)$/.test(severity) ||
    (severity === 'warning' && has(line, '--error-on-warnings'));
  // A failure that no report explains, as when no file matched, stands.
  return reports.some(fails) ? 1 : json.diagnostics.some(fails) ? 0 : run.status;
}

export function biome(given: readonly string[]): Promise<number> {
  let line = readBiomeCommand(given);
  const [command, program] = [given[0]!, requireProgram('@biomejs/biome')];
  requireVersion('ts-with biome', '@biomejs/biome', program.version);
  const add = (name: string, value: string): void => {
    if (!has(line, name)) line = { ...line, options: [...line.options, { name, value }] };
  };
  // As an option, the path is moved into the mirror.
  if (process.env.BIOME_CONFIG_PATH) add('--config-path', process.env.BIOME_CONFIG_PATH);
  const args = [command, ...toArgs(line)];
  const name = valueOf(line, '--stdin-file-path');
  if (name) return formatInput(program, args, name);
  return Mirror.use(program, { args, paths: line.paths }, (mirror) => {
    if (command !== 'format') return checkAndPrint(mirror, command, line);
    // Its output goes through a pipe.
    if (process.stderr.isTTY && process.stdout.isTTY && !process.env.NO_COLOR)
      add('--colors', 'force');
    return formatFiles(mirror, [command, ...toArgs(line)]);
  });
}
