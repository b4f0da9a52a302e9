import { existsSync, readdirSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { findUp, isFile, readIfThere, readText } from '../../project/files';
import { PREVIEW } from '../../project/compilers';
import { findPackage } from '../../project/peers';
import { parseObject } from '../../project/configs/json';
import { isNative } from '../../project/supported';
import { commandsIn, type Command, type ScriptOwner } from './scripts/commands';

type Table = Record<string, string | undefined>;

interface Manifest extends Record<string, unknown> {
  readonly scripts?: Record<string, unknown>;
  readonly dependencies?: Table;
  readonly devDependencies?: Table;
}

export interface Script {
  readonly name: string;
  readonly text: string;
  readonly commands: readonly Command[];
}

/** The tools that load TypeScript as a library, which 7 is not. */
export const NEED_LIBRARY = [
  'jest',
  '@nestjs/cli',
  'tsup',
  'typedoc',
  'ts-node',
  'tspc',
  'unbuild',
];

/** The programs whose packages have other names. */
const PACKAGES: Table = {
  tsc: 'typescript',
  tspc: 'ts-patch',
  tsgo: PREVIEW,
  nest: '@nestjs/cli',
  babel: '@babel/cli',
  biome: '@biomejs/biome',
  'tsup-node': 'tsup',
};

/** A folder with a package.json, or one that is yet to get it. */
export class Package implements ScriptOwner {
  readonly manifestPath: string;
  readonly manifest: Manifest;
  #scripts: readonly Script[] | undefined;

  /** @param workspace All the packages at hand, the root first. */
  private constructor(
    readonly folder: string,
    readonly workspace: readonly Package[],
  ) {
    const path = (this.manifestPath = join(folder, 'package.json'));
    this.manifest = existsSync(path)
      ? (parseObject(readText(path), relative('.', path)) as Manifest)
      : {};
  }

  /** @param folders The root first. */
  static readAll(folders: readonly string[]): Package[] {
    const workspace: Package[] = [];
    for (const folder of folders) workspace.push(new Package(folder, workspace));
    return workspace;
  }

  get root(): Package {
    return this.workspace[0]!;
  }

  get scripts(): readonly Script[] {
    return (this.#scripts ??= Object.entries(this.manifest.scripts ?? {}).flatMap(([name, text]) =>
      // By custom, a name that begins with slashes holds a comment.
      typeof text === 'string' && !name.startsWith('//')
        ? { name, text, commands: commandsIn(text, this) }
        : [],
    ));
  }

  get commands(): Command[] {
    return this.scripts.flatMap(({ commands }) => commands);
  }

  isScript(name: string): boolean {
    return Object.hasOwn(this.manifest.scripts ?? {}, name);
  }

  isProgram(name: string): boolean {
    const names = [name, PACKAGES[name]];
    return (
      ['tsc', 'node', 'ts-with'].includes(name) ||
      [this, this.root].some((one) => names.some((own) => own && one.declared(own) !== undefined))
    );
  }

  declared(name: string): string | undefined {
    return this.manifest.devDependencies?.[name] ?? this.manifest.dependencies?.[name];
  }

  /** Whether it depends on a package of that name, or a script runs that package or command. */
  uses(name: string): boolean {
    const isRun = (command: Command): boolean =>
      [command.name, PACKAGES[command.name]].includes(name);
    return this.declared(name) !== undefined || this.commands.some(isRun);
  }

  /** Whether it uses a package, or the root of its workspace has that for all. */
  has(name: string): boolean {
    return this.uses(name) || this.root.declared(name) !== undefined;
  }

  /** The version of a package that is installed for it. */
  installed(name: string): string | undefined {
    const version = findPackage(name, this.folder)?.version;
    // Yarn's Plug'n'Play shows packages only to the programs that it starts.
    const isHidden = !version && !process.versions.pnp && this.hasPlugAndPlay;
    const declared = isHidden ? this.declared(name) : undefined;
    return declared === undefined ? version : (lowestOf(declared) ?? '0.0.0');
  }

  /** The version that is installed, or else the lowest that it asks for. */
  version(name: string): string | undefined {
    const installed = this.installed(name);
    return (installed !== '0.0.0' && installed) || lowestOf(this.declared(name));
  }

  get hasPlugAndPlay(): boolean {
    return !!findUp(this.folder, '.pnp.cjs');
  }

  /** The TypeScript that it has, or else will get. */
  get typeScript(): string {
    const needsLibrary = this.workspace.some((one) =>
      [...NEED_LIBRARY, 'eslint'].some((name) => one.uses(name)),
    );
    const found = [this, ...this.workspace].find((one) => one.version('typescript'));
    return found?.version('typescript') ?? (needsLibrary ? '6.0.0' : '7.1.0');
  }

  get isNative(): boolean {
    return isNative(this.typeScript);
  }

  get tsconfigText(): string {
    return readIfThere(join(this.folder, 'tsconfig.json')) ?? '';
  }

  /** The files that scripts give to one of those commands after an option that matches. */
  passedTo(names: readonly string[], option: RegExp): string[] {
    const values = this.commands
      .filter(({ name, isElsewhere }) => names.includes(name) && !isElsewhere)
      .flatMap(({ args }) => {
        const words = args.flatMap(({ value }) => /^(-[\w-]+)=(.*)/.exec(value)?.slice(1) ?? value);
        return words.filter((word, i) => option.test(words[i - 1] ?? '') && !word.startsWith('-'));
      });
    return values.map((name) => resolve(this.folder, name)).filter(existsSync);
  }

  /** Its files whose names match, and those that scripts pass to `command` as its configuration. */
  configs(names: RegExp, command: string): string[] {
    const own = readdirSync(this.folder).filter((name) => names.test(name));
    // To these two, `-c` means something else.
    const option = /^(?:prettier|mocha)$/.test(command)
      ? /^--config$/
      : /^(?:-c|--config|--config-file|--nycrc-path)$/;
    const passed = this.passedTo([command], option).filter(isFile);
    return [...new Set([...own.map((name) => join(this.folder, name)), ...passed])];
  }
}

/** The lowest version that a range in package.json names. */
function lowestOf(range: string | undefined): string | undefined {
  const parts = /^[\^~>= ]*(\d+(?:\.\d+){0,2})/.exec(range ?? '')?.[1]?.split('.');
  return parts && [...parts, 0, 0].slice(0, 3).join('.');
}
