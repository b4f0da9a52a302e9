// Which of the project's files an import means. Everything else is left to Node.
import { dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { isDeclaration, isExpandable, isInstalled } from '../core/endings';
import { findUp, isFile } from './files';
import { sourceAt, sourceOfOutput } from './origins';
import { packageOf, projectOf, type NearestPackage, type Project } from './projectOf';

/** Gives the project whose options apply to a file. */
type Owner = (file: string) => Project | undefined;

const SCRIPTS = ['', '.js', '.json', `${sep}index.js`];

function relativeTarget(specifier: string, importer: string): string | undefined {
  if (!isAbsolute(specifier) && !/^\.\.?(?:[\\/]|$)/.test(specifier)) return undefined;
  const isFolder = /(?:^|[\\/])\.{0,2}$/.test(specifier);
  return resolve(dirname(importer), specifier, isFolder ? 'index' : '');
}

/** A package is left to Node even if `paths` leads the checker to it. */
function aliasTargets(specifier: string, project: Project | undefined): string[] {
  const paths = project?.matchPaths?.(specifier) ?? [];
  return paths.filter((path) => !isDeclaration(path) && !isInstalled(path));
}

/** By `exports` or `imports` in package.json. */
function mappedTarget(
  specifier: string,
  { folder, manifest }: NearestPackage,
  conditions: Iterable<string>,
): string | undefined {
  const { resolve: lookUp } = require('resolve.exports') as typeof import('resolve.exports');
  try {
    const options = { unsafe: true, conditions: [...conditions] };
    const targets = lookUp(manifest, specifier, options) as string[] | null;
    return targets?.[0]?.startsWith('./') ? join(folder, targets[0]) : undefined;
  } catch {
    // Node says what is wrong.
    return undefined;
  }
}

/** What `#name`, or the package's own name, stands for. */
function ownTarget(
  specifier: string,
  importer: string,
  conditions: Iterable<string>,
): string | undefined {
  const own = packageOf(importer);
  const isByName = own?.manifest.exports && `${specifier}/`.startsWith(`${own.manifest.name}/`);
  const isOwn = own && (isByName || specifier.startsWith('#'));
  return isOwn ? mappedTarget(specifier, own, conditions) : undefined;
}

function packageTarget(
  specifier: string,
  importer: string,
  conditions: Iterable<string>,
): string | undefined {
  const [, name = '', subpath] = /^((?:@[^/]+\/)?[^/]+)(\/.+)?/.exec(specifier) ?? [];
  const manifestPath = findUp(dirname(importer), join('node_modules', name, 'package.json'));
  const found = manifestPath && packageOf(manifestPath);
  if (!found) return undefined;
  if (found.manifest.exports) return mappedTarget(`.${subpath ?? ''}`, found, conditions);
  return join(found.folder, subpath ?? found.manifest.main ?? 'index');
}

/** @param conditions Those that Node applies to `exports` and `imports` for this import. */
export function findSource(
  specifier: string,
  importer: string,
  conditions: Iterable<string>,
  ownerOf: Owner = projectOf,
): string | undefined {
  const near = relativeTarget(specifier, importer);
  if (near) return sourceAt(near);
  if (!isExpandable(importer) || specifier.startsWith('node:')) return undefined;
  const project = ownerOf(importer);
  for (const path of aliasTargets(specifier, project)) {
    const found = sourceAt(path) ?? SCRIPTS.map((end) => path + end).find(isFile);
    if (found) return found;
  }
  const target = ownTarget(specifier, importer, conditions);
  return target && ((project && sourceOfOutput(target, project)) ?? sourceAt(target));
}

/** The paths that an import may stand for, whether or not anything is there. They may lack an ending. */
export function targetsOf(
  specifier: string,
  importer: string,
  conditions: Iterable<string>,
  ownerOf: Owner,
): string[] {
  const near = relativeTarget(specifier, importer);
  if (near) return [near];
  const aliases = isExpandable(importer) ? aliasTargets(specifier, ownerOf(importer)) : [];
  const target = packageTarget(specifier, importer, conditions);
  return target ? [...aliases, target] : aliases;
}
