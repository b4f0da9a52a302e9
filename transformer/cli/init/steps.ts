// What a package needs besides installs. A step that has a file is one that `--apply` can take.
import { existsSync, readdirSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { isCode } from '../../core/endings';
import { CannotEdit } from '../../project/configs/ConfigSyntax';
import { findUp, readText } from '../../project/files';
import { isOurs, pluginsOf } from '../../project/pluginEntry';
import { readConfig } from '../../project/configs/readConfig';
import { withoutComments } from '../../core/syntax/comments';
import { isNative } from '../../project/supported';
import type { Change, Changes } from './Change';
import { ConfigCode } from '../../project/configs/ConfigCode';
import { typeScriptOf } from './install';
import { notesOn } from './notes';
import type { Package } from './Package';
import { rewriteScript } from './scripts/judge';
import { TOOLS, type Tool } from './tools';

export interface Step {
  readonly text: string;
  readonly isAutomatic?: boolean;
}

function hasTransformers({ folder }: Package): boolean {
  const path = findUp(folder, 'tsconfig.json');
  const plugins = path ? pluginsOf(readConfig(path).compilerOptions ?? {}) : [];
  return plugins.some((entry) => entry?.transform && !isOurs(entry));
}

function scriptSteps(owner: Package, changes: Changes, native: boolean): Step[] {
  const compiler = { isNative: native, hasTransformers: hasTransformers(owner) };
  return Object.entries(owner.manifest.scripts ?? {}).flatMap(([name, script]) => {
    const rewritten = JSON.stringify(rewriteScript(script, compiler));
    if (rewritten === JSON.stringify(script)) return [];
    const change = changes.of(owner.manifestPath);
    const code = new ConfigCode(change.after, true);
    const scripts = code.property(code.objects()[0]!, 'scripts');
    code.setProperty(code.objects(scripts)[0]!, name, rewritten);
    change.after = code.toString();
    const text = `In ${relative('.', change.path)}, make the script "${name}": ${rewritten}`;
    return { text, isAutomatic: true };
  });
}

/** YAML that has no list of plugins can take one at its end. */
function editYaml({ id }: Tool, text: string): string {
  if (id !== 'prettier' || /plugins|^(?:---|\.\.\.)/m.test(text) || !/^(?:\w+:|\s*$)/m.test(text))
    throw new CannotEdit();
  const newline = text.includes('\r\n') ? '\r\n' : '\n';
  return `${text.replace(/[^\n]$/, `$&${newline}`)}plugins: [ts-with/prettier]${newline}`;
}

function edit(tool: Tool, { path, after: text }: Change, isManifest: boolean): string {
  const isData = !isCode(path);
  if (/\.(?:toml|eslintrc.*)$/.test(path)) throw new CannotEdit();
  if (isData && !/^\s*[{"']/.test(withoutComments(text))) return editYaml(tool, text);
  const code = new ConfigCode(text, isData);
  if (code.hasFaults) throw new CannotEdit();
  tool.edit(code, isManifest ? code.property(code.objects()[0]!, tool.id)! : code.exported);
  // An edit that broke the file would show here.
  if (new ConfigCode(code.toString(), isData).hasFaults) throw new CannotEdit();
  return code.toString();
}

function toolSteps(tool: Tool, owner: Package, changes: Changes): Step[] {
  const paths = owner.configs(tool.files, tool.id);
  if (tool.inManifest && tool.id in owner.manifest) paths.push(owner.manifestPath);
  if (paths.length === 0) {
    if (!tool.create || !owner.uses(tool.id)) return [];
    const [name, text] = tool.create;
    // A new one would hide that of a folder above.
    const inherited = tool.id === 'prettier' && findInherited(dirname(owner.folder), tool);
    if (inherited)
      return readText(inherited).includes('ts-with')
        ? []
        : [{ text: `${tool.name}: ${tool.advice}` }];
    changes.of(join(owner.folder, name)).after = text;
    return [
      {
        text: `${tool.name}: in a new ${relative('.', join(owner.folder, name))}, ${tool.advice}`,
        isAutomatic: true,
      },
    ];
  }
  return paths.flatMap((path) => {
    const change = changes.of(path);
    const isManifest = path === owner.manifestPath;
    const own = isManifest
      ? JSON.stringify(owner.manifest[tool.id])
      : change.after.replace(/^\s*(?:\/\/|#).*/gm, '');
    if (tool.isSetUp?.(own) ?? /ts-with\/\w/.test(own)) return [];
    const text = `${tool.name}: in ${relative('.', path)}, ${tool.advice}`;
    try {
      change.after = edit(tool, change, isManifest);
      return { text, isAutomatic: true };
    } catch (error) {
      if (error instanceof CannotEdit) return { text };
      throw error;
    }
  });
}

function findInherited(folder: string, tool: Tool): string | undefined {
  const found = readdirSync(folder).find((name) => tool.files.test(name));
  if (found) return join(folder, found);
  return dirname(folder) === folder ? undefined : findInherited(dirname(folder), tool);
}

function bunSteps(owner: Package, changes: Changes): Step[] {
  const path = join(owner.folder, 'bunfig.toml');
  const runsOnBun = owner.uses('@types/bun') || owner.uses('bun-types');
  const before = existsSync(path) ? readText(path) : '';
  if (!runsOnBun || before.includes('ts-with/')) return [];
  const line = 'preload = ["ts-with/bun"]\n';
  const text = `Bun: in ${relative('.', path)}, have ${line.trim()} both at the top and under [test].`;
  if (/preload|^\s*test\b/m.test(before)) return [{ text }];
  const withTest = /^\[test\]/m.test(before)
    ? before.replace(/^\[test\].*\n?/m, (head) => `${head.replace(/[^\n]$/, '$&\n')}${line}`)
    : `${before}\n[test]\n${line}`;
  changes.of(path).after = line + withTest;
  return [{ text, isAutomatic: true }];
}

/** Notes in `changes` what the automatic steps do. */
export function stepsFor(owner: Package, changes: Changes): Step[] {
  const native = isNative(typeScriptOf(owner));
  const tools = TOOLS.filter((tool) => tool.applies?.(owner, native) ?? true);
  return [
    ...scriptSteps(owner, changes, native),
    ...tools.flatMap((tool) => toolSteps(tool, owner, changes)),
    ...bunSteps(owner, changes),
    ...notesOn(owner, native).map((text) => ({ text })),
  ];
}
