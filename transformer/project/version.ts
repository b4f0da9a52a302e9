import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The folder of the installed package; this file is built into `dist/transformer/project`. */
export const packageRoot = join(__dirname, '../../..');

type Peer = 'eslint' | 'prettier' | 'ts-jest' | 'ts-patch' | 'typescript' | 'typescript-eslint';

export const manifest = JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8')) as {
  version: string;
  engines: { node: string };
  peerDependencies: Record<Peer, string>;
};

export const { version } = manifest;

let cachedFingerprint: string | undefined;

/**
 * Changes whenever the expander does, for cache keys. It reads the code as well as the version,
 * because two commits installed from git can share a version.
 */
export function fingerprint(): string {
  if (cachedFingerprint === undefined) {
    const hash = createHash('sha256').update(version);
    for (const folder of ['core', 'project', 'typescript', 'hosts']) {
      for (const name of readdirSync(join(__dirname, '..', folder), {
        recursive: true,
        encoding: 'utf8',
      }).sort()) {
        if (name.endsWith('.js')) hash.update(readFileSync(join(__dirname, '..', folder, name)));
      }
    }
    cachedFingerprint = hash.digest('hex');
  }
  return cachedFingerprint;
}
