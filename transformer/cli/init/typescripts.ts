// The TypeScript that a package needs installed, if it lacks one that works.
import { relative } from 'node:path';
import { findSecondTypeScript, NATIVE_ALIAS, PREVIEW } from '../../project/compilers';
import { COMPILERS, packagesFor, satisfies } from '../../project/supported';
import type { Package } from './Package';

const SEVEN = packagesFor('7').typescript;

/** A package of a workspace shares the root's TypeScript, unless it names its own. */
function lacksTypeScript(owner: Package): boolean {
  const installed = owner.installed('typescript');
  if (installed && satisfies(installed, COMPILERS)) return false;
  if (owner.declared('typescript') !== undefined) return true;
  if (owner !== owner.root) return !installed && !lacksTypeScript(owner.root);
  const isElsewhere = owner.workspace.some((one) => one.declared('typescript') !== undefined);
  return !isElsewhere || (!installed && owner.tsconfigText !== '');
}

/** The version that it has, if that is one which does not work. */
function outdated(owner: Package): string | undefined {
  const version = owner.version('typescript');
  return version && !satisfies(version, COMPILERS) && lacksTypeScript(owner) ? version : undefined;
}

/** Whether `tsgo` builds somewhere in the workspace, while `tsc` is an older compiler. */
export function hasPreviewBeside(owner: Package): boolean {
  const runsTsgo = ({ commands }: Package): boolean => commands.some(({ name }) => name === 'tsgo');
  return !owner.isNative && owner.workspace.some(runsTsgo);
}

/** `init` leaves a package that ran `tsgo` with both that and TypeScript 7.1. */
export function hasAliasAndPreview(owner: Package): boolean {
  return owner.has(PREVIEW) && owner.has(NATIVE_ALIAS);
}

/** The name under which it must get 7.1, so that what built with 7 goes on doing so. */
function aliasToInstall(owner: Package): string | undefined {
  const second = findSecondTypeScript(owner.folder);
  if (second) {
    const isOwn = owner.declared(second.alias) !== undefined;
    return isOwn && !satisfies(second.version, COMPILERS) ? second.alias : undefined;
  }
  const holder = owner.workspace.some((one) => one.declared(PREVIEW))
    ? owner.declared(PREVIEW) !== undefined
    : owner === owner.root;
  return holder && hasPreviewBeside(owner) ? NATIVE_ALIAS : undefined;
}

function ownTypeScript(owner: Package): string | undefined {
  if (!lacksTypeScript(owner)) return undefined;
  // Without a version, a package manager keeps to the range that package.json has.
  const isListedRight = owner.version('typescript') && !outdated(owner);
  return isListedRight ? 'typescript' : packagesFor(owner.typeScript).typescript;
}

/**
 * TypeScript 5.7 made typed arrays generic, and finds errors in an `@types/node` from before that. The
 * newest release of the same major version has none, from 16 on.
 */
function renewedNodeTypes(owner: Package): string | undefined {
  const version = owner.declared('@types/node') && owner.version('@types/node');
  if (!version || !outdated(owner) || !satisfies(version, '>=16 <23')) return undefined;
  return `@types/node@${parseInt(version, 10)}`;
}

/** As a package manager takes them. */
export function typeScriptsFor(owner: Package): string[] {
  const alias = aliasToInstall(owner);
  return [ownTypeScript(owner), renewedNodeTypes(owner), alias && `${alias}@npm:${SEVEN}`].filter(
    (spec) => spec !== undefined,
  );
}

/** Says so if the installs will have the package build with another version of TypeScript than now. */
export function describeMoves(owner: Package): string[] {
  const subject = relative('.', owner.folder) || 'This project';
  const [version, alias] = [outdated(owner), aliasToInstall(owner)];
  const target = packagesFor(version ?? '7').typescript.replace('typescript@', '');
  const moves = [
    version &&
      `${subject} has TypeScript ${version}, and ts-with needs 5.4 or later, other than 7.0. 'init --apply' moves it to ${target}`,
    alias &&
      `${subject} builds with TypeScript 7.0 or its preview, which ts-with cannot drive. 'init --apply' installs 7.1 as ${alias}`,
  ];
  return moves.flatMap((move) =>
    move ? `${move}, which may report new errors in code that has no blocks.` : [],
  );
}
