import { Changes } from '../../../dist/transformer/cli/init/Change';
import { Package } from '../../../dist/transformer/cli/init/Package';
import { scopeOf } from '../../../dist/transformer/cli/init/scope';
import { survey } from '../../../dist/transformer/cli/init/survey';
import { planUndo } from '../../../dist/transformer/cli/init/undo';
import { packageFoldersOf } from '../../../dist/transformer/project/workspaces';
import type { Project } from '../../support/project';

function write(changes: Changes) {
  for (const change of changes.values()) if (change.isNeeded) change.write();
}

/** The edits of `init --apply`, in this process and without installs. Gives what it found. */
export function setUp({ folder }: Project) {
  const { configs, folders } = scopeOf(folder);
  const surveys = Package.readAll(folders).map((one) => survey(one, configs));
  write(configs);
  return surveys;
}

/** Gives what is left to do by hand. */
export function undo({ folder }: Project) {
  const changes = new Changes();
  const left = planUndo(packageFoldersOf(folder), changes);
  write(changes);
  return left;
}
