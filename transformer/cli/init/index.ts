import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { getNodeValue } from 'jsonc-parser';
import { configPathOf, decode, encodeLike, hasLegacyEncoding, writeWhole } from '../../files';
import { UserError } from '../../UserError';
import { parseOptions, UsageError } from '../command';
import { addEntry } from './addEntry';
import { advice } from './advice';
import { parseObject } from './jsonText';

export const help = `Usage: ts-with init [options]

Adds the ts-with entry to tsconfig.json, and to the projects that it references, and prints what
is left to install or configure. It changes no other file, and running it again changes nothing.

Options:
  -p, --project <path>  A tsconfig.json, or its folder (default: the current folder)
  -h, --help            Show this help`;

const NEW_CONFIG = `{
  "compilerOptions": {
    "target": "es2022",
    "module": "nodenext",
    "strict": true,
    "sourceMap": true
  }
}
`;

interface Config {
  readonly files?: unknown[];
  readonly include?: unknown[];
  readonly references?: { path: string }[];
}

/** Notes the new bytes of the config at `path` and of its references; `undefined` for no change. */
function plan(path: string, plans: Map<string, Buffer | undefined>): void {
  if (plans.has(path)) return;
  const name = relative('.', path);
  if (!existsSync(path)) throw new UserError(`There is no '${name}'.`);
  const bytes = readFileSync(path);
  // Bytes of a legacy code page go through Latin-1 and back unchanged.
  const isLegacy = hasLegacyEncoding(bytes);
  const read = isLegacy ? bytes.toString('latin1') : decode(bytes);
  const text = read.trim() === '' ? '{\n}\n' : read;
  const { files, include, references = [] } = getNodeValue(parseObject(text, name)) as Config;

  const onlyReferences = files?.length === 0 && !include?.length && references.length > 0;
  const edited = onlyReferences ? text : addEntry(text, name);
  const output = isLegacy ? Buffer.from(edited, 'latin1') : encodeLike(bytes, edited);
  plans.set(path, edited === text ? undefined : output);
  for (const reference of references)
    plan(configPathOf(resolve(dirname(path), reference.path)), plans);
}

export function run(args: string[]): number {
  const { values, positionals } = parseOptions(args, { project: { type: 'string', short: 'p' } });
  if (positionals.length > 0) throw new UsageError(`Unexpected argument '${positionals[0]}'.`);
  const path = resolve(configPathOf(values.project ?? '.'));

  // Everything is read before anything is written, so a fault leaves every file as it was.
  const steps = advice(existsSync(dirname(path)) ? dirname(path) : resolve('.'));
  const plans = new Map<string, Buffer | undefined>();
  if (values.project === undefined && !existsSync(path)) {
    writeWhole(path, addEntry(NEW_CONFIG, path));
    console.log('Created tsconfig.json.');
  } else {
    plan(path, plans);
  }
  for (const [file, bytes] of plans) {
    if (bytes) writeWhole(realpathSync(file), bytes);
    console.log(
      bytes
        ? `Added ts-with to ${relative('.', file)}.`
        : `${relative('.', file)} needs no change.`,
    );
  }
  console.log(`\nNext:\n${steps.map((step) => `  - ${step}`).join('\n')}`);
  return 0;
}
