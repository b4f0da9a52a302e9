// Decides, for each command in a script, whether it can read a block, and what would let it.
import { isCode, isExpandable } from '../../../core/endings';
import { FORWARDER } from '../../../project/compilers';
import { isOurs, pluginsOf } from '../../../project/pluginEntry';
import { readConfig } from '../../../project/configs/readConfig';
import { findUp, readText } from '../../../project/files';
import { compilesProject, INFORMS } from '../../../typescript/patched/compilesProject';
import type { Package } from '../Package';
import { runsOnBun } from '../tools/bun';
import { hasRollupCompiler } from '../tools/bundlers';
import { hasPreviewBeside } from '../typescripts';
import { unsupportedCommand } from '../unsupported';
import type { Command } from './commands';
import { isHarmless } from './harmless';
import * as mirrored from './mirrored';
import * as runners from './runners';
import { broken, HARMLESS, READY, replacing, UNKNOWN, type Verdict } from './Verdict';

/** Gives nothing where the tool's configuration alone decides. */
type Judge = (command: Command, owner: Package) => Verdict | undefined;

/** Whether tsconfig.json lists transformers that only ts-patch runs. */
function hasTransformers({ folder }: Package): boolean {
  const path = findUp(folder, 'tsconfig.json');
  const plugins = path ? pluginsOf(readConfig(path).compilerOptions ?? {}) : [];
  return plugins.some((entry) => entry?.transform && !isOurs(entry));
}

/** Whether `tsc` must stay on the TypeScript that tools load, where `ts-with build` would not do the same. */
export function needsTspc(owner: Package): boolean {
  const isOwnTsc = !owner.declared('typescript')?.includes(FORWARDER);
  return !owner.isNative && isOwnTsc && (hasTransformers(owner) || hasPreviewBeside(owner));
}

/** Also for `tsgo`. */
function tsc(command: Command, owner: Package): Verdict {
  const args = command.args.map(({ value }) => value);
  // `ts-with build` takes no list of files, and a list of JavaScript has no blocks.
  const files = args.filter((arg, i) => isCode(arg) && !/^--outFile$/i.test(args[i - 1] ?? ''));
  if (files.length > 0 && !files.some(isExpandable)) return HARMLESS;
  if (compilesProject(args) && runners.isUnderExec(command)) return READY;
  if (compilesProject(args))
    return replacing(
      command,
      command.name === 'tsc' && needsTspc(owner) ? 'tspc' : 'ts-with build',
    );
  if (args.join() === '-v' || args.some((arg) => INFORMS.test(arg))) return HARMLESS;
  return broken(
    `${command.name}: 'ts-with build' takes no list of files. Put them in a tsconfig.json, and name that with -p.`,
  );
}

/** By the command line, or else by each place in Nest's configuration that names one. */
function buildersOf({ args }: Command, owner: Package): string[] {
  const line = args.map(({ value }) => value).join(' ');
  const given = /(?:^| )(?:(?:-b|--builder)[ =]|--(?=webpack(?: |$)|tsc(?: |$)))(\w+)/.exec(line);
  if (given) return [given[1]!];
  const settings = owner
    .configs(/^nest-cli\.json$/, 'nest')
    .map(readText)
    .join();
  const named = /"builder"\s*:\s*(?:\{[^]*?"type"\s*:\s*)?"(\w+)"|"(webpack)"\s*:\s*true/g;
  return [...settings.matchAll(named)].map(([, builder, flag]) => builder ?? flag!);
}

function nest(command: Command, owner: Package): Verdict {
  if (!/^(?:build|start)$/.test(command.args[0]?.value ?? '')) return HARMLESS;
  const other = buildersOf(command, owner).find((builder) => builder !== 'tsc');
  if (other === 'swc') return broken(`Nest: SWC cannot read blocks. Use the builder "tsc".`);
  return other ? UNKNOWN : runners.throughExec(command);
}

function prettier({ args }: Command): Verdict | undefined {
  const words = args.map(({ value }) => value);
  if (!words.some((word) => /^--(?:plugin|no-config)(?:=|$)/.test(word))) return undefined;
  if (words.findLast((word) => /plugin|ts-with/.test(word))?.endsWith('ts-with/prettier'))
    return undefined;
  return broken(
    'prettier: its options hide the plugins of its configuration, and it then rewrites the heads of blocks. End them with --plugin=ts-with/prettier',
  );
}

function bun(command: Command, owner: Package): Verdict {
  if (command.args[0]?.value === 'build')
    return broken(`bun build: it takes no plugins. Call Bun.build with the plugin ts-with/bun.`);
  if (runsOnBun(command, owner)) return READY;
  return isHarmless(command, owner) ? HARMLESS : UNKNOWN;
}

const JUDGES = new Map<string, Judge>([
  ['tsc', tsc],
  ['tsgo', tsc],
  ['prettier', prettier],
  ['nest', nest],
  ['bun', bun],
  ['biome', mirrored.biome],
  ['oxfmt', mirrored.oxfmt],
  ['oxlint', mirrored.oxlint],
  [
    'rollup',
    (command, owner) => (hasRollupCompiler(owner) ? runners.throughExec(command) : undefined),
  ],
  ['node', runners.node],
  ['tsx', runners.tsx],
  ['mocha', runners.mocha],
  ['ava', runners.ava],
  ['nyc', runners.nyc],
  ['nodemon', runners.nodemon],
  ['ts-node', runners.throughTsNode],
  ...['tsup', 'tsup-node', 'typedoc', 'unbuild'].map(
    (name) => [name, runners.throughExec] as const,
  ),
  ...['ts-with', 'tspc', 'c8'].map((name) => [name, (): Verdict => READY] as const),
]);

/** @param byConfig What the tool's configuration makes of it, for one that has a plugin. */
export function judge(command: Command, owner: Package, byConfig: Verdict | undefined): Verdict {
  if (unsupportedCommand(command.name)) return broken();
  const own = JUDGES.get(command.name)?.(command, owner);
  if (!byConfig || own?.status === 'harmless')
    return own ?? (isHarmless(command, owner) ? HARMLESS : UNKNOWN);
  // In another folder it has another configuration.
  const { status } = command.isElsewhere ? UNKNOWN : byConfig;
  return own && (status === 'ready' || own.status !== 'ready') ? own : { status };
}
