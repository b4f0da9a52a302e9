// Bun's preloads. Its configuration is TOML, which is edited by lines.
import { join, relative } from 'node:path';
import { isCode } from '../../../core/endings';
import type { Changes } from '../Change';
import type { Task } from '../Task';
import type { Package } from '../Package';
import type { Command } from '../scripts/commands';

const LINE = 'preload = ["ts-with/bun"]\n';
const SECTION = `\n[test]\n${LINE}`;

const pathIn = ({ folder }: Package): string => join(folder, 'bunfig.toml');

/** Whether Bun itself runs a file there, and not a script or a command of its package manager. */
export function runsOnBun({ name, args }: Command, owner: Package): boolean {
  if (name !== 'bun') return false;
  const [first, second] = args.map(({ value }) => value).filter((word) => !word.startsWith('-'));
  const target = (first === 'run' ? second : first) ?? '';
  return first === 'test' || (!owner.isScript(target) && (isCode(target) || /^\./.test(target)));
}

export function planBun(owner: Package, changes: Changes): Task[] {
  const hasTypes = owner.uses('@types/bun') || owner.uses('bun-types');
  if (!hasTypes && !owner.commands.some((command) => runsOnBun(command, owner))) return [];
  const change = changes.of(pathIn(owner));
  const before = change.after;
  if (before.includes('ts-with/')) return [];
  const text = `Bun: in ${relative('.', change.path)}, have ${LINE.trim()} both at the top and under [test].`;
  if (/preload|^\s*test\b/m.test(before)) return [{ text }];
  const withTest = /^\[test\]/m.test(before)
    ? before.replace(/^\[test\].*\n?/m, (head) => `${head.replace(/[^\n]$/, '$&\n')}${LINE}`)
    : before + SECTION;
  change.after = LINE + withTest;
  return [{ text, isAutomatic: true }];
}

export function undoBun(owner: Package, changes: Changes): void {
  const change = changes.of(pathIn(owner));
  const { after } = change;
  if (!after.includes(LINE)) return;
  const kept = after.endsWith(SECTION) ? after.slice(0, -SECTION.length) : after;
  change.after = kept.replace(/^preload = \["ts-with\/bun"\]\n/gm, '');
  if (change.after === '') change.remove();
}
