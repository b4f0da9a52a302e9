// What a package needs besides installs, and how each command in its scripts stands.
import { relative } from 'node:path';
import { applyEdits } from '../../core/mapping/edits';
import type { Changes } from './Change';
import type { Task } from './Task';
import { notesOn } from './notes';
import type { Package, Script } from './Package';
import { judge } from './scripts/judge';
import { setScript } from './scripts/setScript';
import { broken, READY, type Verdict } from './scripts/Verdict';
import { TOOLS } from './tools';
import { planBun } from './tools/bun';
import { configure } from './tools/configure';
import { unsupportedIn } from './unsupported';

export interface Judged extends Verdict {
  readonly command: string;
  readonly script: string;
}

export interface Survey {
  readonly owner: Package;
  readonly tasks: readonly Task[];
  readonly commands: readonly Judged[];
}

function scriptTasks(
  { name, text }: Script,
  verdicts: readonly Verdict[],
  owner: Package,
  changes: Changes,
): Task[] {
  const advice = verdicts.flatMap((verdict) => (verdict.advice ? { text: verdict.advice } : []));
  const edits = verdicts.flatMap(({ edit }) => edit ?? []);
  if (edits.length === 0) return advice;
  const rewritten = applyEdits(text, edits);
  setScript(changes.of(owner.manifestPath), name, rewritten);
  const step = `In ${relative('.', owner.manifestPath)}, make the script "${name}": ${JSON.stringify(rewritten)}`;
  return [{ text: step, isAutomatic: true }, ...advice];
}

/** Notes in `changes` what is automatic. */
export function survey(owner: Package, changes: Changes): Survey {
  const byConfig = new Map<string, Verdict>();
  const record = (names: readonly string[], tasks: Task[] | undefined): Task[] => {
    const verdict = tasks?.every(({ isAutomatic }) => isAutomatic) ? READY : broken();
    for (const name of tasks ? names : []) byConfig.set(name, verdict);
    return tasks ?? [];
  };
  const ofTools = [
    ...TOOLS.flatMap((tool) =>
      record([tool.id, ...(tool.commands ?? [])], configure(tool, owner, changes)),
    ),
    ...record(['bun'], planBun(owner, changes)),
  ];

  const commands: Judged[] = [];
  const ofScripts = owner.scripts.flatMap((script) => {
    const judged = script.commands.map((command) => ({
      ...judge(command, owner, byConfig.get(command.name)),
      command: command.name,
      script: script.name,
    }));
    commands.push(...judged);
    return scriptTasks(script, judged, owner, changes);
  });
  const tasks = [...ofScripts, ...ofTools, ...unsupportedIn(owner), ...notesOn(owner)];
  return { owner, tasks, commands };
}
