import { existsSync, readdirSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { findUp, readText } from '../../project/files';
import { versionOf } from '../../project/peers';
import { parseObject } from '../../project/configs/json';

type Table = Record<string, string | undefined>;

interface Manifest extends Record<string, unknown> {
  readonly scripts?: Record<string, string>;
  readonly dependencies?: Table;
  readonly devDependencies?: Table;
}

/** A folder with a package.json, or one that is yet to get it. */
export class Package {
  readonly manifestPath: string;
  readonly manifest: Manifest;

  constructor(readonly folder: string) {
    const path = (this.manifestPath = join(folder, 'package.json'));
    this.manifest = existsSync(path)
      ? (parseObject(readText(path), relative('.', path)) as Manifest)
      : {};
  }

  declared(name: string): string | undefined {
    return this.manifest.devDependencies?.[name] ?? this.manifest.dependencies?.[name];
  }

  /** Whether it depends on a package of that name, or a script runs a command of that name. */
  uses(name: string): boolean {
    const words = Object.values(this.manifest.scripts ?? {}).flatMap((script) =>
      script.split(/[\s&|;"']+/),
    );
    return this.declared(name) !== undefined || words.includes(name);
  }

  /** The version of a package that is installed for it. */
  installed(name: string): string | undefined {
    const version = versionOf(name, this.folder);
    // Yarn's Plug'n'Play shows packages only to the programs that it starts.
    const isHidden = !version && !process.versions.pnp && findUp(this.folder, '.pnp.cjs');
    const declared = isHidden ? this.declared(name) : undefined;
    return declared === undefined ? version : (lowestOf(declared) ?? '0.0.0');
  }

  /** Its files whose names match, and those that scripts pass to `command` as its configuration. */
  configs(names: RegExp, command: string): string[] {
    const passed = new RegExp(
      String.raw`\b${command}\b[^&|;]*? (?:-c|--config)[ =]["']?([^\s"']+)`,
      'g',
    );
    const named = Object.values(this.manifest.scripts ?? {}).flatMap((script) =>
      [...script.matchAll(passed)].map(([, name]) => name!),
    );
    const all = [...readdirSync(this.folder).filter((name) => names.test(name)), ...named];
    return [...new Set(all.map((name) => resolve(this.folder, name)))].filter(existsSync);
  }
}

/** The lowest version that a range in package.json names. */
export function lowestOf(range: string | undefined): string | undefined {
  const parts = /^[\^~>= ]*(\d+(?:\.\d+){0,2})/.exec(range ?? '')?.[1]?.split('.');
  return parts && [...parts, 0, 0].slice(0, 3).join('.');
}
