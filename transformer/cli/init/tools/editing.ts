// Finds a tool's configurations, and makes one edit to one of them.
import type ts from 'typescript';
import { isCode } from '../../../core/endings';
import { withoutComments } from '../../../core/syntax/comments';
import { isCallExpression } from '../../../core/syntax/parser';
import { ConfigCode } from '../../../project/configs/ConfigCode';
import { CannotEdit } from '../../../project/configs/ConfigSyntax';
import type { Change } from '../Change';
import type { Package } from '../Package';
import type { Tool } from './Tool';

export function configsOf(tool: Tool, owner: Package): string[] {
  const isInManifest = tool.manifestKey !== undefined && tool.manifestKey in owner.manifest;
  const files = new Set([
    ...owner.configs(tool.files, tool.id),
    ...(tool.namedConfigs?.(owner) ?? []),
  ]);
  return [...files, ...(isInManifest ? [owner.manifestPath] : [])];
}

export const isManifest = (path: string): boolean => /[\\/]package\.json$/.test(path);

export function isYaml({ path, after }: Change): boolean {
  return !isCode(path) && !path.endsWith('.toml') && !/^\s*[{"']/.test(withoutComments(after));
}

/** Gives `false`, and changes nothing, where the edit is not safe. */
export function tryEdit(
  tool: Tool,
  change: Change,
  edit: (code: ConfigCode, config: ts.Node) => void,
): boolean {
  const isData = !isCode(change.path);
  const code = new ConfigCode(change.after, isData);
  if (code.hasFaults) return false;
  try {
    const { exported } = code;
    const key = isManifest(change.path) ? tool.manifestKey : undefined;
    edit(code, key ? code.property(code.objects()[0]!, key)! : exported);
  } catch (error) {
    if (error instanceof CannotEdit) return false;
    throw error;
  }
  // An edit that broke the file would show here.
  if (new ConfigCode(code.toString(), isData).hasFaults) return false;
  change.after = code.toString();
  return true;
}

/** Apart from what a formatter changes. */
export function isSameCode(one: string, other: string): boolean {
  const bare = (text: string): string => text.replace(/[\s"';,]/g, '');
  return bare(one) === bare(other);
}

/** For a tool whose whole configuration goes through a function of ours. */
export function wrapping(entry: string, spare?: RegExp): Pick<Tool, 'edit' | 'undo'> {
  return {
    edit(code, config) {
      code.wrap(config, 'tsWith');
      code.addImport(entry);
    },
    undo(code, config) {
      if (isCallExpression(config) && code.slice(config.expression) === 'tsWith')
        code.unwrap(config, spare);
      code.removeImport();
    },
  };
}

/** For a tool that takes ours as the value of one property, which the user must not have set. */
export function setting(name: string, value: string, entry: string): Pick<Tool, 'edit' | 'undo'> {
  return {
    edit(code, config) {
      for (const object of code.objects(config)) {
        if (code.property(object, name)) throw new CannotEdit();
        code.addProperty(object, name, value);
      }
      code.addImport(entry);
    },
    undo(code, config) {
      for (const object of code.objects(config)) {
        const found = code.property(object, name);
        if (found && isSameCode(code.slice(found), value)) code.removeProperty(object, name);
      }
      code.removeImport();
    },
  };
}
