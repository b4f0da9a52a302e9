// `require`, where Node has no public hook for it.
import Module from 'node:module';
import { pathToFileURL } from 'node:url';
import { isExpandable, SOURCE_ENDINGS } from '../../../core/endings';
import { NODE_HOOKS } from '../../../project/supported';
import { warn } from '../../../core/UserError';
import { compile } from '../../../typescript/transpile/compile';
import { isStartedByTsx, showToTsx } from '../otherLoaders';
import { resolveRequire } from '../sources';
import type { Ledger } from './Ledger';

type Loader = (
  module: { id: string; _compile(code: string, path: string, format?: string): void },
  path: string,
) => void;

const loader = Module as unknown as {
  _extensions: Record<string, Loader | undefined>;
  _resolveFilename(request: string, parent?: { filename?: string }, ...rest: unknown[]): string;
};

export function hookResolving(): void {
  const resolve = loader._resolveFilename.bind(loader);
  loader._resolveFilename = (request, parent, ...rest) => {
    // `require.resolve` may name other folders to start from.
    const hasPaths = !!(rest[1] as { paths?: unknown } | undefined)?.paths;
    const importer = hasPaths ? undefined : parent?.filename;
    return resolveRequire(request, importer, (name) => resolve(name, parent, ...rest));
  };
}

/** @param ledger Where the hooks of `import` do not serve a module that is required. */
export function hookLoading(ledger?: Ledger): void {
  const load: Loader = (module, path) => {
    const { format, code } = compile(path);
    if (format === 'commonjs') return module._compile(code, path);
    if (module.id === '.') return void import(pathToFileURL(path).href);
    if (!ledger || (process.features.require_module && ledger.hasOther(path)))
      return module._compile(code, path, format);
    // Node would load the imports of a required ES module without any hooks.
    warn(
      'An ES module that is required runs as CommonJS here, so its default imports may differ ' +
        `from a build's. It runs as built on Node ${NODE_HOOKS.usable}.`,
    );
    ledger.add(path);
    module._compile(compile(path, 'commonjs').code, path);
  };
  // An ending that Node does not know, such as `.TS`, goes to the last.
  for (const extension of [...SOURCE_ENDINGS, '.js']) {
    const fallback = loader._extensions[extension] ?? loader._extensions['.js']!;
    loader._extensions[extension] = (module, path) => {
      if (!isExpandable(path)) return fallback(module, path);
      if (isStartedByTsx()) void showToTsx(() => fallback({ id: path, _compile() {} }, path));
      load(module, path);
    };
  }
}
