import { existsSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import spawn from 'cross-spawn';
import { configPathOf, findUp } from '../../project/files';
import { UsageError, UserError } from '../../core/UserError';
import { parseOptions, wantsColor } from '../command';
import { unifiedDiff } from '../diff';
import { addEntry } from './addEntry';
import { Changes } from './Change';
import { installsFor, UNKNOWN_SOURCE, type Install } from './install';
import { Package } from './Package';
import { stepsFor, type Step } from './steps';
import { needsTsJest } from './tools';
import { NEW_CONFIG, planEntries } from './tsconfigs';

export const help = `Usage: ts-with init [options]

Adds the ts-with entry to tsconfig.json, and to the projects that it references, and prints what
is left to do. Running it again changes nothing.

Options:
  --apply               Also install packages, and change scripts and tools' configurations
  -p, --project <path>  A tsconfig.json, or its folder (default: the current folder)
  -h, --help            Show this help

Example:
  ts-with init --apply`;

const EDITOR =
  'VS Code: run code --install-extension node_modules/ts-with/dist/ts-with.vsix, once on each machine. ' +
  'Other editors: see node_modules/ts-with/docs/editors.md';

function planConfigs(named: string | undefined): Changes {
  const path = resolve(configPathOf(named ?? '.'));
  const changes = new Changes();
  if (named === undefined && !existsSync(path)) changes.of(path).after = addEntry(NEW_CONFIG, path);
  else planEntries(path, changes);
  return changes;
}

/** The packages that hold the projects, with that of the named project first. */
function packagesOf(configs: Changes): Package[] {
  const folders = [...configs.keys()].map((path) =>
    dirname(findUp(dirname(path), 'package.json') ?? path),
  );
  return [...new Set(folders)].map((folder) => new Package(folder));
}

function describe({ folder, command }: Install): string {
  const place = relative('.', folder);
  const words = command.map((word) =>
    /[^\w@./:+-]/.test(word) && word !== UNKNOWN_SOURCE ? `"${word}"` : word,
  );
  return words.join(' ') + (place && ` (in ${place})`);
}

function install(step: Install): void {
  const [program, ...args] = step.command;
  console.log(`$ ${describe(step)}`);
  if (spawn.sync(program, args, { cwd: step.folder, stdio: 'inherit' }).status !== 0)
    throw new UserError(`'${describe(step)}' failed, so no script or configuration was changed.`);
}

function list(title: string, steps: readonly Step[]): void {
  console.log(
    `\n${title}:\n${[...steps.map(({ text }) => text), EDITOR].map((text) => `  - ${text}`).join('\n')}`,
  );
}

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parseOptions(args, {
    project: { type: 'string', short: 'p' },
    apply: { type: 'boolean' },
  });
  if (positionals.length > 0) throw new UsageError(`Unexpected argument '${positionals[0]}'.`);

  // Everything is read before anything is written, so a fault leaves every file as it was.
  const changes = planConfigs(values.project);
  const packages = packagesOf(changes);
  const found = await Promise.all(
    packages.map((one) => installsFor(one, packages[0]!, needsTsJest(one))),
  );
  const installs = found.flat();
  const advice = packages.flatMap((one) => stepsFor(one, new Changes()));
  const asStep = (one: Install): Step => ({ text: `Install: ${describe(one)}` });

  if (!values.apply) {
    for (const change of changes.values()) {
      const name = relative('.', change.path);
      const done = existsSync(change.path) ? `Added ts-with to ${name}.` : `Created ${name}.`;
      if (change.isNeeded) change.write();
      console.log(change.isNeeded ? done : `${name} needs no change.`);
    }
    const canApply = installs.length > 0 || advice.some(({ isAutomatic }) => isAutomatic);
    list(canApply ? "Next, by hand or with 'ts-with init --apply'" : 'Next', [
      ...installs.map(asStep),
      ...advice,
    ]);
    return 0;
  }

  const unknown = installs.filter(({ command }) => command.includes(UNKNOWN_SOURCE));
  if (unknown[0])
    throw new UserError(`Install ts-with in this project first: ${describe(unknown[0])}`);
  installs.forEach(install);
  // The package manager has rewritten package.json.
  const steps = packagesOf(changes).flatMap((one) => stepsFor(one, changes));
  const needed = [...changes.values()].filter(({ isNeeded }) => isNeeded);
  for (const change of needed) {
    change.write();
    const { path, before, after } = change;
    process.stdout.write(
      unifiedDiff(
        relative('.', path),
        ['before', before],
        ['after', after],
        wantsColor(process.stdout),
      ),
    );
  }
  if (needed.length + installs.length === 0) console.log('Nothing needs to change.');
  list(
    'Left for you',
    steps.filter(({ isAutomatic }) => !isAutomatic),
  );
  return 0;
}
