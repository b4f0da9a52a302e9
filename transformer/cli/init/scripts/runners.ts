// The programs that run TypeScript files through a loader. Ours must be the last, except that ts-node
// stays in charge, with its options and its type check, and gets a compiler that reads blocks.
import { relative, resolve } from 'node:path';
import { isJavaScript, isTypeScript } from '../../../core/endings';
import { findUp } from '../../../project/files';
import { readConfig } from '../../../project/configs/readConfig';
import type { Package } from '../Package';
import { OTHER_LOADER, requiresOtherLoader, settingsOf } from '../tools/settings';
import { operandsOf, type Command } from './commands';
import { broken, HARMLESS, inserting, READY, UNKNOWN, type Verdict } from './Verdict';

export const REGISTER = 'ts-with/register';
export const AVA_FLAG = `--node-arguments=--import=${REGISTER}`;

const LOADS = /^(?:-r|--require|--import|--(?:experimental-)?loader)$/;
const NODE_VALUES = new RegExp(
  `${LOADS.source}|^(?:-C|--(?:conditions|env-file|watch-path|tsconfig|include|exclude|ignore|test-(?:reporter|reporter-destination|name-pattern|concurrency|timeout)))$`,
);
const TS_NODE = /\bts-node\/(?:register|esm)/;
const LOADER_OPTION = new RegExp(
  `-(?:r|require|import|loader)[ =](?:${TS_NODE.source}|${OTHER_LOADER.source})`,
);

function textOf({ before, args }: Command): string {
  return [...before, ...args.map(({ value }) => value)].join(' ');
}

export function isUnderExec({ before }: Command): boolean {
  return before.includes('ts-with');
}

/** For a tool that loads TypeScript as a library. */
export function throughExec(command: Command): Verdict {
  return isUnderExec(command) ? READY : inserting(command.start, 'ts-with exec ');
}

export function throughTsNode(command: Command, owner: Package): Verdict {
  const instead = `Use 'ts-with run', or ${REGISTER}, in its place.`;
  if (owner.isNative) return broken(`ts-node: it does not run on TypeScript 7. ${instead}`);
  const usesSwc = /--swc\b/.test(textOf(command)) || /"swc"\s*:\s*true/.test(owner.tsconfigText);
  if (usesSwc) return broken(`ts-node: with swc it cannot read blocks. ${instead}`);
  return throughExec(command);
}

/** Nothing unless it has our loader or ts-node already. */
function byPresentLoader(command: Command, owner: Package, settings = ''): Verdict | undefined {
  const [, afterOurs] = textOf(command).split(REGISTER);
  if (afterOurs !== undefined) {
    const isHidden = LOADER_OPTION.test(afterOurs) || requiresOtherLoader(settings);
    const advice = `${command.name}: name ${REGISTER} once, after all other loaders.`;
    return isHidden ? broken(advice) : READY;
  }
  if (settings.includes(REGISTER)) return READY;
  return TS_NODE.test(textOf(command) + settings) ? throughTsNode(command, owner) : undefined;
}

/** The end of the last option that names a loader, or else `start`. */
function afterLoaders(options: Command['args'], start: number): number {
  const last = options.findLast(
    ({ value }, i) => LOADS.test(options[i - 1]?.value ?? '') || LOADS.test(value.split('=')[0]!),
  );
  return last?.end ?? start;
}

function isBuilt(file: string, { folder }: Package): boolean {
  const config = findUp(folder, 'tsconfig.json');
  const outDir = config && readConfig(config).compilerOptions?.outDir;
  return !!outDir && !relative(outDir, resolve(folder, file)).startsWith('..');
}

function optionsOf({ args }: Command, main: Command['args'][number] | undefined): Command['args'] {
  return main ? args.slice(0, args.indexOf(main)) : args;
}

export function node(command: Command, owner: Package): Verdict {
  const operands = operandsOf(command.args, NODE_VALUES);
  const options = optionsOf(command, operands[0]);
  const flags = options.map(({ value }) => value);
  if (flags.includes('--run')) return HARMLESS;
  const present = byPresentLoader(command, owner);
  if (present) return present;
  const isTest = flags.includes('--test');
  const files = (isTest ? operands : operands.slice(0, 1)).map(({ value }) => value);
  if (files.length > 0 && files.every((file) => isBuilt(file, owner))) return HARMLESS;
  const hasLoader = OTHER_LOADER.test(flags.join(' '));
  const namesSource = command.args.some(({ value }) => isTypeScript(value));
  // A JavaScript program may well start a compiler or a bundler.
  if (!isTest && !hasLoader && (!namesSource || files.some(isJavaScript))) return UNKNOWN;
  return inserting(afterLoaders(options, command.end), ` --import ${REGISTER}`);
}

export function tsx(command: Command): Verdict {
  if (textOf(command).includes(REGISTER)) return READY;
  const [first] = command.args;
  const isWatch = first?.value === 'watch';
  const main = operandsOf(command.args, NODE_VALUES)[isWatch ? 1 : 0];
  const place = afterLoaders(optionsOf(command, main), isWatch ? first.end : command.end);
  return inserting(place, ` --import ${REGISTER}`);
}

export function mocha(command: Command, owner: Package): Verdict {
  const settings = settingsOf('mocha', owner);
  const present = byPresentLoader(command, owner, settings);
  // Ours then goes into that list.
  if (present || requiresOtherLoader(settings)) return present ?? READY;
  // Where `--all` comes before the command, c8 and nyc take a later `-r` for their own.
  const flag = command.before.includes('--all') ? '--require' : '-r';
  return inserting(afterLoaders(command.args, command.end), ` ${flag} ${REGISTER}`);
}

export function ava(command: Command, owner: Package): Verdict {
  const settings = settingsOf('ava', owner);
  const present = byPresentLoader(command, owner, settings);
  if (present || requiresOtherLoader(settings)) return present ?? READY;
  // With @ava/typescript it runs a build's output, and may start tsc for that.
  if (/\brewritePaths\b/.test(settings))
    return /\bcompile\W+tsc\b/.test(settings) ? throughExec(command) : HARMLESS;
  if (textOf(command).includes('--node-arguments'))
    return broken(`AVA: end its --node-arguments with --import=${REGISTER}.`);
  return inserting(command.end, ` ${AVA_FLAG}`);
}

/** Under `all`, nyc itself loads the files that no test does, and drops any that it cannot read. */
export function nyc(command: Command, owner: Package): Verdict {
  const words = command.args.map(({ value }) => value);
  if (/^(?:report|check-coverage|merge)$/.test(words[0] ?? '')) return HARMLESS;
  if (words[0] === 'instrument') return UNKNOWN;
  const settings = settingsOf('nyc', owner);
  const present = byPresentLoader(command, owner, settings);
  if (present) return present;
  const takesAll = words.includes('--all') || words.includes('-a') || /\ball\W+true/.test(settings);
  if (!takesAll) return READY;
  // The option would take the place of that list.
  if (/\brequire["']?\s*:/.test(settings))
    return broken(`nyc: end the "require" list of its configuration with "${REGISTER}".`);
  return inserting(afterLoaders(command.args, command.end), ` --require ${REGISTER}`);
}

/** It gives a TypeScript file to ts-node. */
export function nodemon(command: Command, owner: Package): Verdict {
  const main = operandsOf(command.args, /^(?:-[eiw]|--(?:ext|ignore|watch|config|delay))$/)[0];
  if (!main || settingsOf('nodemon', owner).includes('exec')) return UNKNOWN;
  if (isTypeScript(main.value)) return throughTsNode(command, owner);
  return isBuilt(main.value, owner) ? HARMLESS : UNKNOWN;
}
