import { RANGES, satisfies, type ToolName } from '../../../project/supported';
import type { Package } from '../Package';

/** What to do if the package has an older version of the tool than ts-with works with. */
export function tooOld(owner: Package, tool: ToolName): string | undefined {
  const version = owner.version(tool);
  if (!version || satisfies(version, RANGES[tool])) return undefined;
  return `ts-with needs ${tool} ${RANGES[tool]}, not ${version}. Upgrade it, and run 'ts-with init --apply' again.`;
}
