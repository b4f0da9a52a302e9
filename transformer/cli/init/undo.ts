// Takes back what `init` sets up.
import { basename, relative, resolve } from 'node:path';
import { globSync } from 'tinyglobby';
import { isJson } from '../../core/endings';
import { NAMES } from '../../core/warnings/kinds';
import { NATIVE_ALIAS } from '../../project/compilers';
import { readIfThere } from '../../project/files';
import type { Change, Changes } from './Change';
import { Package } from './Package';
import { removeEntry } from './removeEntry';
import { restoreScript } from './scripts/restore';
import { setScript } from './scripts/setScript';
import { TOOLS } from './tools';
import { undoBun } from './tools/bun';
import { configsOf, isSameCode, isYaml, tryEdit } from './tools/editing';
import { JEST } from './tools/jest';
import type { Tool } from './tools/Tool';
import { hasAliasAndPreview } from './typescripts';

/** A tool's entry point, a command, the Jest preset, or a part of the tsconfig entry. */
const MENTION = new RegExp(
  [
    String.raw`(?<![\w-])ts-with/(?:transformer|jest|register|vite|esbuild|rollup|webpack|loader|next|tsup|tsdown|bun|babel|prettier|eslint|knip|${NAMES.join('|')})\b`,
    String.raw`(?<![\w-])ts-with["', ]+(?:build|check|run|exec|expand|biome|oxfmt|oxlint|lsp|init)\b`,
    String.raw`\bpreset["']?\s*:\s*["']?ts-with\b`,
  ].join('|'),
);

/** The files in which a project sets its tools up, or starts them. */
const SETTINGS = [
  '**/*.{js,cjs,mjs,ts,tsx,cts,mts,json,jsonc,json5,yaml,yml,toml,sh}',
  '**/{.*rc,Dockerfile,Makefile,Procfile}',
  '.husky/*',
];
const GENERATED = [
  '**/{node_modules,dist,coverage,.git,.yarn,.next,.turbo,.nyc_output}/**',
  '**/{package-lock.json,pnpm-lock.yaml,.pnp.*}',
];

function settingsFiles(folders: readonly string[]): string[] {
  const options = { dot: true, ignore: GENERATED, followSymbolicLinks: false };
  const found = folders.flatMap((cwd) =>
    globSync(SETTINGS, { ...options, cwd }).map((name) => resolve(cwd, name)),
  );
  return [...new Set(found)].sort();
}

function isAsCreated({ create }: Tool, { path, after }: Change): boolean {
  return basename(path) === create?.[0] && isSameCode(after, create[1]);
}

/** Tells a file that `init` made from an empty configuration that it filled, which has the same text. */
type WasCreated = (path: string) => boolean;

/** Gives what is left to do by hand. */
function undoConfig(tool: Tool, change: Change, wasCreated: WasCreated): string[] {
  if (!change.after.includes('ts-with')) return [];
  // Jest still needs a preset for TypeScript.
  const hasOnlyOurs = tool !== JEST && isAsCreated(tool, change);
  if (hasOnlyOurs && wasCreated(change.path)) change.remove();
  else if (!isYaml(change)) tryEdit(tool, change, (code, config) => tool.undo(code, config));
  else
    change.after = change.after.replace(/^.*\r?\n/gm, (line) =>
      line.trimEnd() === tool.yamlLine ? '' : line,
    );
  return hasOnlyOurs && !change.isRemoved
    ? [
        `${relative('.', change.path)} is left with no settings. Delete it if 'ts-with init' made it.`,
      ]
    : [];
}

function undoPackage(owner: Package, changes: Changes, wasCreated: WasCreated): string[] {
  const left = TOOLS.flatMap((tool) =>
    configsOf(tool, owner).flatMap((path) => undoConfig(tool, changes.of(path), wasCreated)),
  );
  undoBun(owner, changes);
  for (const { name, text } of owner.scripts) {
    const restored = restoreScript(text, owner);
    if (restored !== text) setScript(changes.of(owner.manifestPath), name, restored);
  }
  return left;
}

function mentionsIn(path: string, text: string): string[] {
  return text.split('\n').flatMap((line, i) => {
    const place = `${relative('.', path)}:${i + 1}`;
    return MENTION.test(line)
      ? `${place} still uses a tool of ts-with. Change it by hand: ${line.trim().slice(0, 120)}`
      : [];
  });
}

function uninstalls(owner: Package): string[] {
  const place = relative('.', owner.manifestPath);
  const alias =
    owner.declared(NATIVE_ALIAS) && hasAliasAndPreview(owner)
      ? [
          `${place} lists ${NATIVE_ALIAS} beside tsgo, so 'ts-with build' has become tsgo. If your scripts ran tsc, put that back. Otherwise uninstall ${NATIVE_ALIAS}, unless you use it yourself.`,
        ]
      : [];
  if (owner.declared('ts-patch') === undefined) return alias;
  return [
    ...alias,
    owner.uses('tspc')
      ? `${place} runs tspc. Unless you have other transformers, run tsc in its place and uninstall ts-patch.`
      : `${place} lists ts-patch. Uninstall it, unless something else needs it.`,
  ];
}

/**
 * Notes in `changes` the edits that safely undo what `init` sets up. Nothing is written.
 *
 * @param folders Those of the packages, the root first.
 * @returns What the user must do by hand.
 */
export function planUndo(
  folders: readonly string[],
  changes: Changes,
  wasCreated: WasCreated = () => true,
): string[] {
  const packages = Package.readAll(folders);
  const files = settingsFiles(folders);
  const textOf = (path: string): string => changes.get(path)?.after ?? readIfThere(path) ?? '';
  // A project's configuration may have any name.
  for (const path of files.filter(isJson))
    if (/"compilerOptions"[^]*"ts-with/.test(textOf(path)))
      changes.of(path).after = removeEntry(textOf(path), path);
  return [
    ...packages.flatMap((owner) => undoPackage(owner, changes, wasCreated)),
    ...files.flatMap((path) => mentionsIn(path, textOf(path))),
    ...packages.flatMap(uninstalls),
  ];
}
