// Sets one tool up in one package.
import { readdirSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { isCode } from '../../../core/endings';
import type { Change, Changes } from '../Change';
import type { Task } from '../Task';
import { Package } from '../Package';
import { configsOf, isManifest, isYaml, tryEdit } from './editing';
import { withoutCommentLines } from './settings';
import type { Tool } from './Tool';

/** YAML that has no list of plugins can take one at its end. */
function appendToYaml({ yamlLine }: Tool, change: Change): boolean {
  const text = change.after;
  if (!yamlLine || /plugins|^(?:---|\.\.\.)/m.test(text) || !/^(?:\w+:|\s*$)/m.test(text))
    return false;
  const newline = text.includes('\r\n') ? '\r\n' : '\n';
  change.after = text.replace(/[^\n]$/, `$&${newline}`) + yamlLine + newline;
  return true;
}

function settingsIn({ manifestKey }: Tool, { path, after }: Change): string {
  if (!isManifest(path)) return withoutCommentLines(after);
  return JSON.stringify((JSON.parse(after) as Record<string, unknown>)[manifestKey!]);
}

function adviceFor({ advice, needsImport, create }: Tool, path: string): string {
  const mustMove = create && needsImport && !isCode(path);
  return mustMove
    ? `its settings cannot import a plugin. Move them into the default export of a new ${create[0]}. There, ${advice}`
    : advice;
}

function editConfig(tool: Tool, change: Change, mayEdit: boolean): Task[] {
  const place = `${tool.name}: in ${relative('.', change.path)},`;
  const settings = settingsIn(tool, change);
  const conflict = tool.conflict?.(settings);
  if (conflict) return [{ text: `${place} ${conflict}` }];
  if (tool.isSetUp?.(settings) ?? /ts-with\/\w/.test(settings)) return [];
  const before = change.after;
  const isAutomatic =
    mayEdit &&
    (isYaml(change)
      ? appendToYaml(tool, change)
      : tryEdit(tool, change, (code, config) => tool.edit(code, config)));
  if (isAutomatic && change.after === before) return [];
  return [{ text: `${place} ${adviceFor(tool, change.path)}`, isAutomatic }];
}

/** The nearest configurations above a folder, with those that are yet to be created. */
function configsAbove(tool: Tool, folder: string, changes: Changes): string[] {
  const parent = dirname(folder);
  if (parent === folder) return [];
  const created = join(parent, tool.create?.[0] ?? '');
  if (changes.get(created)?.isNeeded) return [created];
  const mayHave = (name: string): boolean => name === 'package.json' || tool.files.test(name);
  const found = readdirSync(parent).some(mayHave)
    ? configsOf(tool, Package.readAll([parent])[0]!)
    : [];
  return found.length > 0 ? found : configsAbove(tool, parent, changes);
}

/** The root of a workspace may list a tool only for its packages, which then run it. */
function needsOwnConfig(tool: Tool, owner: Package): boolean {
  const isShared = owner === owner.root && owner.workspace.length > 1 && !tool.rewrites;
  return isShared ? owner.commands.some(({ name }) => name === tool.id) : owner.uses(tool.id);
}

/** Nothing where the package has no configuration to go by, and can be given none. */
function tasksFor(tool: Tool, owner: Package, changes: Changes): Task[] | undefined {
  const own = configsOf(tool, owner);
  const isUsed = [tool.id, ...(tool.commands ?? [])].some((name) => owner.uses(name));
  if (own.length === 0 && !isUsed) return undefined;
  const obstacle = tool.obstacle?.(owner);
  if (obstacle) return [{ text: `${tool.name}: ${obstacle}` }];
  if (own.length > 0) return own.flatMap((path) => editConfig(tool, changes.of(path), true));

  // A new one would hide that of a folder above, which may belong to some other project.
  const above = tool.inherits?.(owner) ? configsAbove(tool, owner.folder, changes) : [];
  const isOurs = (path: string): boolean => !relative(owner.root.folder, path).startsWith('..');
  if (above.length > 0)
    return above.flatMap((path) => editConfig(tool, changes.of(path), isOurs(path)));
  if (!tool.create || !needsOwnConfig(tool, owner)) return undefined;
  const change = changes.of(join(owner.folder, tool.create[0]));
  change.after = tool.create[1];
  const text = `${tool.name}: in a new ${relative('.', change.path)}, ${tool.advice}`;
  return [{ text, isAutomatic: true }];
}

/** Notes in `changes` what is automatic. Gives nothing for a tool that has no part in the package. */
export function configure(tool: Tool, owner: Package, changes: Changes): Task[] | undefined {
  if (tool.applies?.(owner) === false) return undefined;
  return tasksFor(tool, owner, changes)?.map((task) =>
    task.isAutomatic ? task : { ...task, rewrites: tool.rewrites },
  );
}
