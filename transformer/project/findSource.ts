// Which of the project's files an import means. Everything else is left to Node.
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { isDeclaration, isExpandable, isInstalled, isJavaScript, sourcesOf } from '../core/endings';
import { isFile, realPathOf } from './files';
import { packageOf, projectOf, type Project } from './projectOf';

const SCRIPTS = ['', '.js', '.json', `${sep}index.js`];

/** As in the compiler, `a.js` and `a` both mean `a.ts`, even where an old output lies beside it. */
function sourceAt(path: string): string | undefined {
  if (isJavaScript(path)) return sourcesOf(path).find(isExpandableFile);
  const found = [path, ...sourcesOf(`${path}.js`)].find(isExpandableFile);
  if (found || ['', '.js', '.json'].some((end) => isFile(path + end))) return found;
  return sourcesOf(join(path, 'index.js')).find(isExpandableFile);
}

function isExpandableFile(path: string): boolean {
  return isExpandable(path) && isFile(path);
}

/** The source from which `project` builds `output`. */
function sourceOfOutput(output: string, project: Project | undefined): string | undefined {
  const { outDir, rootDir } = project?.config.compilerOptions ?? {};
  if (!outDir) return sourceAt(output);
  const folder = dirname(project!.path);
  const inside = relative(resolve(folder, outDir), output);
  if (inside.startsWith('..')) return sourceAt(output);
  // Without `rootDir`, TypeScript 5.9 takes the folder that all sources share.
  const roots = rootDir ? [rootDir] : ['.', ...(project!.config.include ?? [])];
  return roots
    .map((root) => sourceAt(resolve(folder, root.replace(/[^/]*\*.*/, ''), inside)))
    .find(Boolean);
}

/** What `#name`, or the package's own name, stands for in package.json. */
function ownTarget(specifier: string, importer: string, conditions: string[]): string | undefined {
  const { folder = '', manifest } = packageOf(importer) ?? {};
  const isOwn = manifest?.exports && `${specifier}/`.startsWith(`${manifest.name}/`);
  if (!manifest || !(isOwn || specifier.startsWith('#'))) return undefined;
  const { resolve: lookUp } = require('resolve.exports') as typeof import('resolve.exports');
  try {
    const targets = lookUp(manifest, specifier, { unsafe: true, conditions }) as string[] | null;
    return targets?.[0]?.startsWith('./') ? join(folder, targets[0]) : undefined;
  } catch {
    // Node says what is wrong.
    return undefined;
  }
}

/** @param conditions Those that Node applies to `exports` and `imports` for this import. */
export function findSource(
  specifier: string,
  importer: string,
  conditions: Iterable<string>,
): string | undefined {
  if (isAbsolute(specifier) || /^\.\.?(?:[\\/]|$)/.test(specifier)) {
    const isFolder = /(?:^|[\\/])\.{0,2}$/.test(specifier);
    return sourceAt(resolve(dirname(importer), specifier, isFolder ? 'index' : ''));
  }
  if (!isExpandable(importer) || specifier.startsWith('node:')) return undefined;
  const project = projectOf(importer);
  for (const path of project?.matchPaths?.(specifier) ?? []) {
    // A package is left to Node even if `paths` leads the checker to it.
    if (isDeclaration(path) || isInstalled(path)) continue;
    const found = sourceAt(path) ?? SCRIPTS.map((end) => path + end).find(isFile);
    if (found) return found;
  }
  const target = ownTarget(specifier, importer, [...conditions]);
  return target && sourceOfOutput(target, project);
}

/** The source of a file that Node did not find, such as the output of a package never built. */
export function findUnbuilt(output: string): string | undefined {
  const real = realPathOf(output);
  return sourceOfOutput(real, projectOf(real));
}
