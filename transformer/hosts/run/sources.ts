// Which source stands for an import: before Node looks for it, and after Node has found nothing.
import { isAbsolute, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isExpandable, isJavaScript } from '../../core/endings';
import { realPathOf } from '../../project/files';
import { findSource, targetsOf } from '../../project/findSource';
import {
  builderOf,
  sourceOfReferenced,
  sourceOfUnbuilt,
} from '../../typescript/transpile/references';

const REQUIRE_CONDITIONS = ['node', 'require'];

/** The errors of `import` and of `require` for a file or a package that is not there. */
const NOT_FOUND = ['ERR_MODULE_NOT_FOUND', 'MODULE_NOT_FOUND'];

/** Makes the references of the program's main file count, if it is TypeScript. */
export function followMain(path: string | undefined): void {
  const real = path && realPathOf(resolve(path));
  if (real && isExpandable(real)) builderOf(real);
}

export function sourceOfImport(
  specifier: string,
  importer: string,
  conditions: Iterable<string>,
): string | undefined {
  return findSource(specifier, importer, conditions, builderOf);
}

/** The file that Node looked for in vain. Under Plug'n'Play, nothing else tells where a package is. */
function namedIn({ url, message }: Error & { url?: string }): string[] {
  if (url?.startsWith('file:')) return [fileURLToPath(url)];
  const named = /^Cannot find (?:module|package) '(.+?\.\w+)'/.exec(message)?.[1];
  return named && isJavaScript(named) && isAbsolute(named) ? [named] : [];
}

/** The source of an output that is not built. If `error` has another cause, it throws the error. */
export function sourceOfMissing(
  error: unknown,
  specifier: string,
  importer: string | undefined,
  conditions: Iterable<string>,
): string {
  const isMissing = NOT_FOUND.includes((error as { code: string }).code);
  const targets =
    isMissing && importer ? targetsOf(specifier, importer, conditions, builderOf) : [];
  for (const output of [...targets, ...namedIn(error as Error)]) {
    const source = sourceOfUnbuilt(output);
    if (source) return source;
  }
  throw error;
}

/** @param byNode Gives the path that Node finds for a request. */
export function resolveRequire(
  request: string,
  importer: string | undefined,
  byNode: (request: string) => string,
): string {
  const source = importer && sourceOfImport(request, importer, REQUIRE_CONDITIONS);
  let found: string;
  try {
    found = byNode(source || request);
  } catch (error) {
    return byNode(sourceOfMissing(error, request, importer, REQUIRE_CONDITIONS));
  }
  const renewed = sourceOfReferenced(found);
  return renewed ? byNode(renewed) : found;
}
