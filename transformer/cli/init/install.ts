// The packages that a project lacks, and its own package manager's commands for them.
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { detect, getUserAgent } from 'package-manager-detector/detect';
import { findUp, readText } from '../../project/files';
import {
  COMPILERS,
  hasModernDefaults,
  packagesFor,
  RANGES,
  satisfies,
} from '../../project/supported';
import { compilerPath } from '../../project/paths';
import { packageRoot } from '../../project/version';
import { NEED_LIBRARY, Package } from './Package';
import { hasRollupCompiler } from './tools/bundlers';
import { needsTsJest } from './tools/jest';

/** The package whose `node_modules` holds the running ts-with. */
function ownHolder(): Package[] {
  const manifest = findUp(packageRoot.replace(/[\\/]node_modules[\\/].*/, ''), 'package.json');
  return Package.readAll(manifest ? [dirname(manifest)] : []);
}

/** Where ts-with came from. It is not in the registry, so its name would fetch another. */
function sourceFor({ folder, workspace }: Package): string | undefined {
  const holder = [...workspace, ...ownHolder()].find((one) => one.declared('ts-with'));
  const source = holder?.declared('ts-with');
  if (!holder || !source || !/^file:|^[^:]*\.tgz$/.test(source)) return source;
  const path = resolve(holder.folder, source.replace(/^file:/, ''));
  // Within a workspace, the path must hold in every clone.
  const isShared = workspace.includes(holder) && !isAbsolute(source.replace(/^file:/, ''));
  return `file:${isShared ? compilerPath(relative(folder, path)) : path}`;
}

/** Without `packageManager` in package.json, only the lock file tells Yarn 1 from later ones. */
async function agentOf(folder: string): Promise<string> {
  const agent = (await detect({ cwd: folder }))?.agent ?? getUserAgent() ?? 'npm';
  const lockFile = agent === 'yarn' && findUp(folder, 'yarn.lock');
  return lockFile && /^__metadata:/m.test(readText(lockFile)) ? 'yarn@berry' : agent;
}

function lacksTsPatch(owner: Package, typescript: string): boolean {
  const version = owner.installed('ts-patch');
  if (version) return hasModernDefaults(typescript) && satisfies(version, '<4');
  const loadsTsNode = owner.scripts.some(({ text }) => text.includes('ts-node/'));
  const needs = (name: string): boolean =>
    name === 'jest' ? needsTsJest(owner) : owner.uses(name);
  return loadsTsNode || hasRollupCompiler(owner) || [...NEED_LIBRARY, 'tsdown'].some(needs);
}

export interface Install {
  readonly folder: string;
  readonly command: readonly [string, ...string[]];
}

export const UNKNOWN_SOURCE = '<the git URL or tarball of ts-with>';

/** A package of a workspace shares the root's TypeScript, unless it names its own. */
function lacksTypeScript(owner: Package): boolean {
  const installed = owner.installed('typescript');
  if (installed && satisfies(installed, COMPILERS)) return false;
  if (owner.declared('typescript') !== undefined) return true;
  if (owner !== owner.root) return !installed && !lacksTypeScript(owner.root);
  const isElsewhere = owner.workspace.some((one) => one.declared('typescript') !== undefined);
  return !isElsewhere || (!installed && owner.tsconfigText !== '');
}

/** Says so if the installs will give the package another version of TypeScript than it has. */
export function describeMove(owner: Package): string | undefined {
  const version = owner.version('typescript');
  if (!version || satisfies(version, COMPILERS) || !lacksTypeScript(owner)) return undefined;
  const target = packagesFor(version).typescript.replace('typescript@', '');
  return (
    `${relative('.', owner.folder) || 'This project'} has TypeScript ${version}, and ts-with needs 5.9, 6, or 7.1 and later. ` +
    `'init --apply' moves it to ${target}, which may report new errors in code that has no blocks.`
  );
}

/**
 * TypeScript 5.7 made typed arrays generic, and finds errors in an `@types/node` from before that. The
 * newest release of the same major version has none, from 16 on.
 */
function renewedNodeTypes(owner: Package): string | undefined {
  const version = owner.declared('@types/node') && owner.version('@types/node');
  if (!version || !describeMove(owner) || !satisfies(version, '>=16 <23')) return undefined;
  return `@types/node@${parseInt(version, 10)}`;
}

function lacksTsJest(owner: Package): boolean {
  const version = owner.installed('ts-jest');
  return needsTsJest(owner) && !(version && satisfies(version, RANGES['ts-jest']));
}

export async function installsFor(owner: Package): Promise<Install[]> {
  const { folder, manifest, typeScript: version } = owner;
  const agent = await agentOf(folder);
  const name = agent.replace(/@.*/, '');

  const { typescript, tsPatch } = packagesFor(version);
  // Yarn gives a script only the commands of its own package's dependencies.
  const lacksUs =
    agent === 'yarn@berry'
      ? !owner.declared('ts-with')
      : owner === owner.root && !owner.installed('ts-with');
  const source = lacksUs && sourceFor(owner);
  const wanted = [
    lacksTypeScript(owner) && typescript,
    renewedNodeTypes(owner),
    lacksTsPatch(owner, version) && tsPatch,
    // Without a version, a package manager keeps to the range that package.json has.
    lacksTsJest(owner) && (owner.declared('ts-jest') ? 'ts-jest@29' : 'ts-jest'),
    lacksUs && (source ? `ts-with@${source}` : UNKNOWN_SOURCE),
  ].filter((spec) => typeof spec === 'string');

  const isWorkspaceRoot =
    existsSync(join(folder, 'pnpm-workspace.yaml')) || 'workspaces' in manifest;
  const rootFlag =
    isWorkspaceRoot && { pnpm: '-w', yarn: '-W' }[agent === 'yarn@berry' ? '' : name];
  const add = [name, name === 'npm' ? 'install' : 'add', ...(rootFlag ? [rootFlag] : [])] as const;
  // Programs import the runtime.
  const isDev = (spec: string): boolean =>
    !spec.includes('ts-with') && !manifest.dependencies?.[spec.replace(/(?!^)@.*/, '')];
  const groups = [
    [[name === 'npm' ? '--save-dev' : '-D'], wanted.filter(isDev)],
    [[], wanted.filter((spec) => !isDev(spec))],
  ] as const;
  return groups
    .filter(([, specs]) => specs.length > 0)
    .map(([flags, specs]) => ({ folder, command: [...add, ...flags, ...specs] }));
}
