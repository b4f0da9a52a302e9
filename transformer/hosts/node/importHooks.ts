// The hooks of Node's ES module loader, which also loads the entry point of a CommonJS project.
import type { LoadHook, ResolveHook } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import { findUp, readText } from '../../files';
import { isExpandable } from '../../syntax/findBlocks';
import { findSource, isRelative } from './findSource';
import { transpile, type Format } from './transpile';

/** Node gives CommonJS that comes from a hook a lesser `require`, which knows no other hooks. */
const REAL_REQUIRE = 'require = require("node:module").createRequire(__filename);';

function sourceUrl(url: string | undefined): string | undefined {
  const source = url?.startsWith('file:') && findSource(fileURLToPath(url));
  if (!source) return undefined;
  const { search, hash } = new URL(url!);
  return pathToFileURL(source).href + search + hash;
}

export const resolve: ResolveHook = async (specifier, context, next) => {
  const { parentURL } = context;
  const direct = isRelative(specifier) && parentURL?.startsWith('file:');
  try {
    return await next(
      (direct && sourceUrl(new URL(specifier, parentURL).href)) || specifier,
      context,
    );
  } catch (error) {
    // An entry of package.json's `imports` may name an output that was never built.
    const url = sourceUrl((error as { url?: string }).url);
    if (!url) throw error;
    return next(url, context);
  }
};

function declaredFormat(path: string): Format | undefined {
  if (/\.[cm]ts$/.test(path)) return path.endsWith('.mts') ? 'module' : 'commonjs';
  const manifest = findUp(dirname(path), 'package.json');
  return manifest ? (JSON.parse(readText(manifest)) as { type?: Format }).type : undefined;
}

/** Top-level `await` and `import.meta` do not. */
function runsAsCommonJs(code: string): boolean {
  try {
    compileFunction(code);
    return true;
  } catch {
    return false;
  }
}

export const load: LoadHook = (url, context, next) => {
  const path = url.startsWith('file:') && fileURLToPath(url);
  if (!path || !isExpandable(path)) return next(url, context);
  const declared = declaredFormat(path);
  if (declared !== 'module') {
    const code = transpile(path, 'commonjs').replace(/^#!/, '//');
    if (declared === 'commonjs' || runsAsCommonJs(code)) {
      // After the directive, whose line holds none of the user's code.
      const source = code.replace(
        /^(?:\/\/.*\n)?(?:"use strict";)?/,
        (start) => start + REAL_REQUIRE,
      );
      return { format: 'commonjs', source, shortCircuit: true };
    }
  }
  return { format: 'module', source: transpile(path, 'module'), shortCircuit: true };
};
