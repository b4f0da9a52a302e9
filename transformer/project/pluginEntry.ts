// This package's entry in the `plugins` of a tsconfig.json, and what follows from a project's options.
import type { ExpansionOptions } from '../core/expansion/options';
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
  /** Makes warnings errors. */
  readonly strict: boolean;
  readonly importHelpers: boolean;
}

export function isOurs(entry: Entry): boolean {
  return entry?.transform === ENTRY.transform || entry?.name === ENTRY.name;
}

export function pluginsOf({ plugins }: Options): Entry[] {
  return Array.isArray(plugins) ? (plugins as Entry[]) : [];
}

/** The editor's part and the compiler's may stand in two entries. */
export function entryOf(options: Options): Settings {
  const says = (key: string): boolean =>
    pluginsOf(options).some((entry) => isOurs(entry) && entry![key] === true);
  return { strict: says('strict'), importHelpers: says('importHelpers') };
}

/** How that version of the compiler needs the files of a project expanded. */
export function expansionOptions(options: Options, version: string): ExpansionOptions {
  return {
    dialect: isNative(version) ? 'typed' : 'branchless',
    isNative: isNative(version),
    noImplicitAny: options.noImplicitAny ?? options.strict ?? hasModernDefaults(version),
    helpersFrom: entryOf(options).importHelpers ? 'ts-with/helpers' : undefined,
  };
}
