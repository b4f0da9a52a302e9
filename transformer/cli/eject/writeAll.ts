import { existsSync, readFileSync, rmSync } from 'node:fs';
import { relative } from 'node:path';
import { UserError } from '../../core/UserError';
import { realPathOf, writeWhole } from '../../project/files';
import type { Change } from '../init/Change';

/** What a file held. It is `undefined` for one that was not there. */
type Backup = readonly [path: string, bytes: Buffer | undefined];

function restores([path, bytes]: Backup): boolean {
  try {
    if (bytes) writeWhole(path, bytes);
    else rmSync(path, { force: true });
    return true;
  } catch {
    return false;
  }
}

/** Writes every change or, if one fails, puts back those before it. */
export function writeAll(changes: readonly Change[]): void {
  const backups: Backup[] = [];
  for (const change of changes) {
    try {
      const path = realPathOf(change.path);
      const bytes = existsSync(path) ? readFileSync(path) : undefined;
      change.write();
      backups.push([path, bytes]);
    } catch (error) {
      const lost = backups.filter((one) => !restores(one)).map(([path]) => relative('.', path));
      const outcome =
        lost.length > 0
          ? `These files stay converted, and the others are as they were: ${lost.join(', ')}`
          : 'Every file is as it was.';
      const name = relative('.', change.path);
      throw new UserError(`Could not write ${name}: ${(error as Error).message}\n${outcome}`);
    }
  }
}
