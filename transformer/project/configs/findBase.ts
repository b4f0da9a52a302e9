import { dirname, isAbsolute, resolve } from 'node:path';
import { isJson } from '../../core/endings';
import { isFile, readText } from '../files';
import { resolveFrom } from '../peers';

/** A package may name its configuration in the `tsconfig` field of its manifest. */
function namedByPackage(name: string, folder: string): string | undefined {
  const manifest = resolveFrom(folder, `${name}/package.json`);
  if (!manifest) return undefined;
  const { tsconfig } = JSON.parse(readText(manifest)) as { tsconfig?: unknown };
  return typeof tsconfig === 'string' ? findFile(resolve(dirname(manifest), tsconfig)) : undefined;
}

function findFile(path: string): string | undefined {
  return [path, `${path}.json`].find(isFile);
}

/** The file that an entry of `extends` means. Node finds packages, so Plug'n'Play and `exports` count. */
export function findBase(specifier: string, folder: string): string | undefined {
  const name = specifier.replaceAll('\\', '/');
  if (isAbsolute(name) || /^\.\.?\//.test(name)) return findFile(resolve(folder, name));
  const asJson = (request: string): string | undefined => {
    const path = resolveFrom(folder, request);
    return path && isJson(path) ? path : undefined;
  };
  // The bare name comes last, since for most packages it leads to code.
  return (
    asJson(`${name}.json`) ??
    namedByPackage(name, folder) ??
    asJson(`${name}/tsconfig.json`) ??
    asJson(name)
  );
}
