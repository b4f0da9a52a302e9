// The extension has no copy of ts-with. It runs the one that each project has installed.
import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { findUp } from '../../project/files';

/** The folder of the ts-with that files in `folder` would import. */
export function installFor(folder: string): string | undefined {
  const manifest = findUp(folder, 'node_modules/ts-with/package.json');
  return manifest && dirname(manifest);
}

/** Whether a package around `folder` depends on ts-with, installed or not. */
export function dependsOnUs(folder: string): boolean {
  const manifest = findUp(folder, 'package.json');
  if (!manifest) return false;
  if (/"ts-with"\s*:/.test(readFileSync(manifest, 'utf8'))) return true;
  const parent = dirname(dirname(manifest));
  return parent !== dirname(manifest) && dependsOnUs(parent);
}
