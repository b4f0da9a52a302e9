// What `ts-patch install` does, for one process. Nothing in `node_modules` changes, so no install undoes it.
import Module from 'node:module';
import { dirname } from 'node:path';
import { requirePeer, resolvePeer } from '../../project/peers';

type Loader = (module: { exports: object }, path: string) => void;

const TYPESCRIPT = /[\\/]typescript[\\/]lib[\\/]typescript\.js$/;

let isHooked = false;

export function patchOnLoad(): void {
  if (isHooked) return;
  isHooked = true;
  const loaders = (Module as unknown as { _extensions: Record<string, Loader> })._extensions;
  const load = loaders['.js']!;
  const patch: Loader = (module, path) => {
    // ts-patch itself works with the plain one.
    const isForTsPatch = Object.keys(require.cache).some((one) => /[\\/]ts-patch[\\/]/.test(one));
    if (isForTsPatch || 'originalCreateProgram' in module.exports) return;
    process.env.TSP_COMPILER_TS_PATH = path;
    module.exports = requirePeer<object>(
      'ts-patch/compiler',
      'A tool that loads TypeScript',
      dirname(path),
    );
  };
  loaders['.js'] = (module, path) => {
    load(module, path);
    if (TYPESCRIPT.test(path)) patch(module, path);
  };
  for (const [path, module] of Object.entries(require.cache))
    if (TYPESCRIPT.test(path)) patch(module!, path);
}

/** Whether the running tool's TypeScript runs plugins, by this means or after `ts-patch install`. */
export function isPatched(): boolean {
  return isHooked || 'originalCreateProgram' in (require(resolvePeer('typescript')!) as object);
}
