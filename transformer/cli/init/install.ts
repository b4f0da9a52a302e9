// The packages that a project lacks, and its own package manager's commands for them.
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { detect, getUserAgent } from 'package-manager-detector/detect';
import { findUp, readText } from '../../project/files';
import {
  COMPILERS,
  hasModernDefaults,
  isNative,
  packagesFor,
  satisfies,
} from '../../project/supported';
import { packageRoot } from '../../project/version';
import { lowestOf, type Package } from './Package';

/** The tools that load TypeScript as a library, which 7 is not. */
const NEED_PATCH = ['jest', '@nestjs/cli', 'tsup', 'typedoc', 'ts-node', 'tspc'];

/** The TypeScript that the package will have. */
export function typeScriptOf(owner: Package): string {
  const needsLibrary = [...NEED_PATCH, 'eslint'].some((name) => owner.uses(name));
  const found = owner.installed('typescript') ?? lowestOf(owner.declared('typescript'));
  return found ?? (needsLibrary ? '6.0.0' : '7.1.0');
}

/** Where the running ts-with came from. It is not in the registry, so its name would fetch another. */
function ownSource(): string | undefined {
  const manifest = findUp(packageRoot.replace(/[\\/]node_modules[\\/].*/, ''), 'package.json');
  if (!manifest) return undefined;
  const { dependencies, devDependencies } = JSON.parse(readText(manifest)) as Package['manifest'];
  const source = dependencies?.['ts-with'] ?? devDependencies?.['ts-with'];
  if (!source?.startsWith('file:') && !source?.endsWith('.tgz')) return source;
  return /^https?:/.test(source)
    ? source
    : `file:${resolve(dirname(manifest), source.replace(/^file:/, ''))}`;
}

function lacksTsPatch(owner: Package, typescript: string): boolean {
  const version = owner.installed('ts-patch');
  if (version) return hasModernDefaults(typescript) && satisfies(version, '<4');
  return [...NEED_PATCH, 'tsdown'].some((name) => owner.uses(name));
}

export interface Install {
  readonly folder: string;
  readonly command: readonly [string, ...string[]];
}

export const UNKNOWN_SOURCE = '<the git URL or tarball of ts-with>';

/** @param root The package in which `init` runs. Those below it share what it has. */
export async function installsFor(
  owner: Package,
  root: Package,
  needsTsJest: boolean,
): Promise<Install[]> {
  const { folder, manifest } = owner;
  const agent = (await detect({ cwd: folder }))?.agent ?? getUserAgent() ?? 'npm';
  const name = agent.replace(/@.*/, '');
  const isOwn = (tool: string): boolean => owner === root || owner.declared(tool) !== undefined;

  const version = typeScriptOf(owner);
  const { typescript, tsPatch } = packagesFor(version);
  const installed = owner.installed('typescript');
  // Yarn gives a script only the commands of its own package's dependencies.
  const lacksUs =
    agent === 'yarn@berry'
      ? !owner.declared('ts-with')
      : owner === root && !owner.installed('ts-with');
  const source = lacksUs && ownSource();
  const wanted = [
    isOwn('typescript') && !(installed && satisfies(installed, COMPILERS)) && typescript,
    lacksTsPatch(owner, version) && tsPatch,
    needsTsJest && !isNative(version) && !owner.installed('ts-jest') && 'ts-jest',
    lacksUs && (source ? `ts-with@${source}` : UNKNOWN_SOURCE),
  ].filter((spec) => typeof spec === 'string');

  const isWorkspaceRoot =
    existsSync(join(folder, 'pnpm-workspace.yaml')) || 'workspaces' in manifest;
  const rootFlag =
    isWorkspaceRoot && { pnpm: '-w', yarn: '-W' }[agent === 'yarn@berry' ? '' : name];
  const add = [name, name === 'npm' ? 'install' : 'add', ...(rootFlag ? [rootFlag] : [])] as const;
  // Programs import the runtime.
  const isDev = (spec: string): boolean =>
    !spec.includes('ts-with') && !manifest.dependencies?.[spec.split('@')[0]!];
  const groups = [
    [[name === 'npm' ? '--save-dev' : '-D'], wanted.filter(isDev)],
    [[], wanted.filter((spec) => !isDev(spec))],
  ] as const;
  return groups
    .filter(([, specs]) => specs.length > 0)
    .map(([flags, specs]) => ({ folder, command: [...add, ...flags, ...specs] }));
}
