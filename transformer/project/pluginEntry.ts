// This package's entry in the `plugins` of a tsconfig.json, and what follows from a project's options.
import type { ExpansionOptions } from '../core/expansion/options';
import { warn } from '../core/UserError';
import { codeOf, LEVELS, NAMES, STRICT, type Level, type Levels } from '../core/warnings/kinds';
import { hasModernDefaults, isNative } from './supported';

/** `name` loads the editor's plugin, and the other two the compiler's. */
export const ENTRY = { name: 'ts-with', transform: 'ts-with/transformer', transformProgram: true };

export type Entry = Record<string, unknown> | null;

interface Options {
  readonly plugins?: unknown;
  readonly strict?: boolean;
  readonly noImplicitAny?: boolean;
}

export interface Settings {
  /** The level of each warning. */
  readonly levels: Levels;
  readonly importHelpers: boolean;
}

export function isOurs(entry: Entry): boolean {
  return entry?.transform === ENTRY.transform || entry?.name === ENTRY.name;
}

export function pluginsOf({ plugins }: Options): Entry[] {
  return Array.isArray(plugins) ? (plugins as Entry[]) : [];
}

/** @param setting Names or codes of warnings, each with its level. */
function levelsOf(strict: boolean, setting: unknown = {}): Levels {
  const levels = Object.fromEntries(
    NAMES.map((name) => [name, strict && STRICT.includes(name) ? 'error' : 'warn']),
  );
  const complain = (fault: string): void =>
    warn(`In the ts-with entry of tsconfig.json, "warnings" ${fault}.`);
  const isObject = typeof setting === 'object' && setting !== null && !Array.isArray(setting);
  if (!isObject)
    complain('is ignored, since it is not an object such as { "return-await": "error" }');

  for (const [key, level] of Object.entries(isObject ? setting : {})) {
    const name = NAMES.find((one) => one === key || String(codeOf(one)) === key);
    const quoted = JSON.stringify(key);
    if (!name) complain(`has the unknown key ${quoted}. The names are ${NAMES.join(', ')}`);
    else if (LEVELS.includes(level as Level)) levels[name] = level as Level;
    else
      complain(
        `gives ${quoted} the level ${JSON.stringify(level)}. Write "error", "warn" or "off"`,
      );
  }
  return levels as Levels;
}

/** The editor's part and the compiler's may stand in two entries. */
export function entryOf(options: Options): Settings {
  const entries = pluginsOf(options).filter(isOurs);
  const says = (key: string): boolean => entries.some((entry) => entry![key] === true);
  const warnings = entries.findLast((entry) => entry!.warnings !== undefined)?.warnings;
  return { levels: levelsOf(says('strict'), warnings), importHelpers: says('importHelpers') };
}

/** How that version of the compiler needs the files of a project expanded. */
export function expansionOptions(options: Options, version: string): ExpansionOptions {
  return {
    shape: 'branchless',
    isNative: isNative(version),
    noImplicitAny: options.noImplicitAny ?? options.strict ?? hasModernDefaults(version),
    helpersFrom: entryOf(options).importHelpers ? 'ts-with/helpers' : undefined,
  };
}
