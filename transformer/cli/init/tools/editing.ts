// Finds a tool's configurations, and makes one edit to one of them.
import type ts from 'typescript';
import { isCode } from '../../../core/endings';
import { withoutComments } from '../../../core/syntax/comments';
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
