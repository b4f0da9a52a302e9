// Tells the user what `init` knows, and what it does not.
import { relative } from 'node:path';
import type { Task } from './Task';
import type { Judged, Survey } from './survey';

const EDITOR =
  'VS Code: run code --install-extension node_modules/ts-with/dist/ts-with.vsix, once on each machine. ' +
  'Other editors: see node_modules/ts-with/docs/editors.md';

const unique = (texts: readonly string[]): string[] => [...new Set(texts)];

function section(title: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? [[`${title}:`, ...lines.map((line) => `  ${line}`)].join('\n')] : [];
}

const bullets = (texts: readonly string[]): string[] => unique(texts).map((text) => `- ${text}`);

function namesOf(commands: readonly Judged[], withScripts: boolean): string {
  const describe = (name: string): string => {
    const scripts = commands.filter(({ command }) => command === name).map(({ script }) => script);
    return withScripts ? `${name} (in ${unique(scripts).join(', ')})` : name;
  };
  return unique(commands.map(({ command }) => command))
    .map(describe)
    .join(', ');
}

function commandsOf({ owner, commands }: Survey, isDone: boolean): string[] {
  const labels = [
    ['ready', isDone ? 'Set up' : 'Set up by --apply'],
    ['harmless', 'Harmless'],
    ['broken', 'Will not read blocks'],
    ['unknown', 'Unknown'],
  ] as const;
  const rows = labels.flatMap(([status, label]) => {
    const some = commands.filter((one) => one.status === status);
    const withScripts = status === 'broken' || status === 'unknown';
    return some.length > 0 ? `${label}: ${namesOf(some, withScripts)}` : [];
  });
  return section(`Commands in the scripts of ${relative('.', owner.manifestPath)}`, rows);
}

function has(status: Judged['status'], surveys: readonly Survey[]): boolean {
  return surveys.some(({ commands }) => commands.some((one) => one.status === status));
}

export function isAllWell(surveys: readonly Survey[]): boolean {
  return !has('unknown', surveys) && surveys.every(({ tasks }) => tasks.length === 0);
}

export interface Overview {
  readonly surveys: readonly Survey[];
  /** The installs that have not been run. */
  readonly installs: readonly string[];
  /** The folders of the packages that have no TypeScript. */
  readonly passedOver: readonly string[];
  readonly isApplied: boolean;
}

export function describeReport({ surveys, installs, passedOver, isApplied }: Overview): string {
  const tasks: Task[] = surveys.flatMap((one) => one.tasks);
  const texts = (isAutomatic: boolean): string[] =>
    tasks.filter((one) => !!one.isAutomatic === isAutomatic).map(({ text }) => text);
  const unknown = `ts-with does not know whether the commands called unknown above read TypeScript. Try each on a file with a block.`;
  const warning = (command: string): string =>
    `WARNING: Do not run '${command}' on this project as it is. It rewrites sources, cannot read blocks, and can damage or delete code.`;
  const automatic = isApplied ? [] : [...installs.map((one) => `Install: ${one}`), ...texts(true)];
  const again = `When you have changed a tool's set-up, run 'ts-with init --apply' again.`;
  const manual = [
    ...texts(false),
    ...(has('broken', surveys) ? [again] : []),
    ...(has('unknown', surveys) ? [unknown] : []),
    EDITOR,
  ];
  return [
    ...section("Next, by hand or with 'ts-with init --apply'", bullets(automatic)),
    ...surveys.flatMap((one) => commandsOf(one, automatic.length === 0)),
    ...section(
      'Passed over, because they have no TypeScript',
      bullets(passedOver.map((folder) => relative('.', folder))),
    ),
    ...section('Left for you', bullets(manual)),
    ...unique(tasks.flatMap(({ rewrites }) => rewrites ?? [])).map(warning),
  ].join('\n\n');
}
