import Module from 'node:module';
import { dirname, resolve } from 'node:path';
import { isExpandable } from '../../syntax/findBlocks';
import { findSource, isRelative } from './findSource';
import { transpile } from './transpile';

type Loader = (module: { _compile(code: string, path: string): void }, path: string) => void;

/** Node 20 has no public way to hook `require`. */
interface CommonJsLoader {
  _extensions: Record<string, Loader | undefined>;
  _resolveFilename(request: string, parent?: { filename?: string }, ...rest: unknown[]): string;
}

export function hookRequire(): void {
  const loader = Module as unknown as CommonJsLoader;
  for (const extension of ['.ts', '.tsx', '.cts', '.mts']) {
    const fallback = loader._extensions[extension] ?? loader._extensions['.js']!;
    loader._extensions[extension] = (module, path) =>
      isExpandable(path)
        ? module._compile(transpile(path, 'commonjs'), path)
        : fallback(module, path);
  }

  const resolveFilename = loader._resolveFilename.bind(loader);
  loader._resolveFilename = (request, parent, ...rest) => {
    const from = isRelative(request) && parent?.filename;
    const source = from && findSource(resolve(dirname(from), request));
    return resolveFilename(source || request, parent, ...rest);
  };
}
