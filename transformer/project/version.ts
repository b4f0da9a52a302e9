import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isJavaScript } from '../core/endings';

/** The folder of the installed package; this file is built into `dist/transformer/project`. */
export const packageRoot = join(__dirname, '../../..');

export const manifest = JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8')) as {
  version: string;
  engines: { node: string };
  bin: { 'ts-with': string };
  exports: { './transformer': { require: string } };
};

export const { version } = manifest;

/** For the tools that start the command, or load the plugin, by its path. */
export const commandPath = join(packageRoot, manifest.bin['ts-with']);
export const pluginPath = join(packageRoot, manifest.exports['./transformer'].require);

let cachedFingerprint: string | undefined;

/**
 * Changes whenever the expander does, for cache keys. It reads the code as well as the version,
 * because two commits installed from git can share a version.
 */
export function fingerprint(): string {
  if (cachedFingerprint === undefined) {
    const hash = createHash('sha256').update(version);
    const folder = join(packageRoot, 'dist/transformer');
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
    for (const name of names.filter(isJavaScript).sort())
      hash.update(readFileSync(join(folder, name)));
    cachedFingerprint = hash.digest('hex');
  }
  return cachedFingerprint;
}
