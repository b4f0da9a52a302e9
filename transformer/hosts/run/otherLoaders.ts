// The other tools that load TypeScript in this process.
import Module from 'node:module';
import { SOURCE_ENDINGS } from '../../core/endings';

/**
 * One such as tsx reads files itself, and would run a block as JavaScript's old statement. nyc puts
 * its own in place only after the modules that it is told to require.
 */
export function hasOtherLoader(): boolean {
  const { _extensions: loaders } = Module as unknown as { _extensions: object };
  return SOURCE_ENDINGS.some((ending) => ending in loaders) || 'NYC_CONFIG' in process.env;
}

/** `tsx watch` follows only the files that pass through the loader which the `tsx` command gives Node. */
export function isStartedByTsx(): boolean {
  return process.execArgv.some((flag) => /[\\/]tsx[\\/]dist[\\/]/.test(flag));
}

/** Lets the loader of tsx see a file. What it makes of the file is dropped, and so is its failure. */
export async function showToTsx(load: () => unknown): Promise<void> {
  try {
    await load();
  } catch {
    // It cannot read a block, but it has noted the file by then.
  }
}
