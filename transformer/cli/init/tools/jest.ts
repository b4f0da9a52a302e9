import type ts from 'typescript';
import { SOURCE_PATTERN } from '../../../core/endings';
import {
  isArrayLiteralExpression,
  isObjectLiteralExpression,
  isPropertyAssignment,
  isSpreadAssignment,
  isStringLiteral,
} from '../../../core/syntax/parser';
import type { ConfigCode } from '../../../project/configs/ConfigCode';
import { CannotEdit, keyOf } from '../../../project/configs/ConfigSyntax';
import type { Package } from '../Package';
import { BABEL } from './byName';
import { SETTINGS_FILES, settingsOf } from './settings';
import type { Tool } from './Tool';
import { tooOld } from './versions';

const SOURCES = `${SOURCE_PATTERN}$`;

/** The name in `'ts-jest'` or `['ts-jest', options]`. */
function transformerOf(value: ts.Node): ts.Node | undefined {
  return isArrayLiteralExpression(value) ? value.elements[0] : value;
}

const isString = (node: ts.Node | undefined, value: string): node is ts.StringLiteral =>
  !!node && isStringLiteral(node) && node.text === value;

/** Jest gives JavaScript to Babel, which hoists `jest.mock`, only until a preset or a `transform` is set. */
const BABEL_ENTRY = ['[.]jsx?$', 'babel-jest'] as const;

const isBareTsJestPreset = (code: ConfigCode, member: ts.Node): boolean =>
  isSpreadAssignment(member) &&
  /^create\w+Preset\(\)\.transform$/.test(code.slice(code.plain(member.expression)));

/** Replaces ts-jest, and keeps its options. Gives whether any entry is known to take TypeScript. */
function editTransform(code: ConfigCode, transform: ts.ObjectLiteralExpression): boolean {
  let takesSources = false;
  for (const member of transform.properties) {
    if (isBareTsJestPreset(code, member)) continue;
    const key = keyOf(member);
    if (
      key !== undefined &&
      !['/src/a.ts', '/src/a.tsx'].some((path) => new RegExp(key).test(path))
    )
      continue;
    const name = isPropertyAssignment(member) ? transformerOf(member.initializer) : undefined;
    if (!isString(name, 'ts-jest')) throw new CannotEdit();
    code.replace(name, code.string('ts-with/jest'));
    takesSources = true;
  }
  return takesSources;
}

/** A project's own `transform` comes before a preset's, so that is where ts-jest must be replaced. */
function editJest(code: ConfigCode, config: ts.ObjectLiteralExpression): void {
  // `projects` have configs of their own, and another compiler would take the place of ours.
  if (code.property(config, 'projects') || /\bcompiler["']?\s*:/.test(code.text))
    throw new CannotEdit();
  const [preset, transform] = ['preset', 'transform'].map((name) => code.property(config, name));
  if (preset && !(isStringLiteral(preset) && /^ts-(?:with$|jest(?:$|\/))/.test(preset.text)))
    throw new CannotEdit();
  if (transform && !isObjectLiteralExpression(transform)) throw new CannotEdit();
  const entry = (pattern: string, name: string): string =>
    `${code.string(pattern)}: ${code.string(name)}`;
  const ours = entry(SOURCES, 'ts-with/jest');

  if (isString(preset, 'ts-jest')) code.replace(preset, code.string('ts-with'));
  const hasOurPreset = ['ts-jest', 'ts-with'].some((name) => isString(preset, name));
  if (transform) {
    const isEnough = hasOurPreset && transform.properties.every(isPropertyAssignment);
    if (!editTransform(code, transform) && !isEnough) code.prepend(transform, ours);
  } else if (!preset) {
    const transform = `${code.keyIn(config, 'transform')}: { ${entry(...BABEL_ENTRY)} }`;
    code.addProperty(config, 'preset', `${code.string('ts-with')}, ${transform}`);
  } else if (!hasOurPreset) {
    // ts-jest's other presets set more than ours does.
    code.addProperty(config, 'transform', `{ ${ours} }`);
  }
}

/** The preset alone says nothing, since a `transform` comes before it. */
const isJestSetUp = (text: string): boolean => /ts-with\/jest|ts-patch\/compiler/.test(text);

/** ts-jest takes over also where `init` found no preset, since tests in TypeScript may have come since. */
function undoJest(code: ConfigCode, config: ts.ObjectLiteralExpression): void {
  const [preset, transform] = ['preset', 'transform'].map((name) => code.property(config, name));
  if (isString(preset, 'ts-with')) code.replace(preset, code.string('ts-jest'));
  if (!transform || !isObjectLiteralExpression(transform)) return;
  const hasOwnTsJest =
    (!!preset && /ts-jest\//.test(code.slice(preset))) ||
    transform.properties.some((member) => isBareTsJestPreset(code, member));
  for (const member of transform.properties.filter(isPropertyAssignment)) {
    const name = transformerOf(member.initializer);
    if (!isString(name, 'ts-with/jest')) continue;
    const wasAdded = hasOwnTsJest && keyOf(member) === SOURCES && name === member.initializer;
    if (!wasAdded) code.replace(name, code.string('ts-jest'));
    else if (transform.properties.length > 1) code.remove(transform, member);
    else code.removeProperty(config, 'transform');
  }
}

/** Where it is only installed, Jest does not use it. */
function namesTsJest(owner: Package): boolean {
  return owner.has('ts-jest') && /ts-jest|ts-with|\bpreset\b/.test(settingsOf('jest', owner));
}

const leavesToSwc = (owner: Package): boolean =>
  !owner.has('ts-jest') && (owner.has('@swc/jest') || owner.uses('next'));

/** Without ts-jest, Jest leaves TypeScript to Babel, or to what a framework brings. */
const leavesToBabel = (owner: Package): boolean => !namesTsJest(owner) && BABEL.applies!(owner);

function obstacle(owner: Package): string | undefined {
  if (leavesToSwc(owner))
    return `SWC cannot read blocks. Install ts-jest and ts-patch, and set preset: 'ts-with'.`;
  if (owner.isNative)
    return `ts-jest does not run on TypeScript 7. Use Vitest, or run Jest on the output of 'ts-with build'.`;
  const option = owner.commands
    .flatMap(({ name, args }) => (name === 'jest' ? args : []))
    .find(({ value }) =>
      /^(?:--(?:preset|transform|projects)(?:=|$)|(?:--config=)?\{)/.test(value),
    );
  if (option)
    return `a script gives it settings with ${option.value}, which override its configuration. Move them there.`;
  return tooOld(owner, 'jest');
}

export function needsTsJest(owner: Package): boolean {
  return owner.uses('jest') && !leavesToBabel(owner) && !obstacle(owner);
}

export const JEST: Tool = {
  name: 'Jest',
  id: 'jest',
  files: SETTINGS_FILES.jest,
  manifestKey: 'jest',
  advice: `put 'ts-with/jest' in place of 'ts-jest' in its "transform", and in that of each of its "projects". Where a preset names ts-jest, end the settings with transform: { '${SOURCES}': ['ts-with/jest', { …your options for ts-jest }] }`,
  create: [
    'jest.config.json',
    `{ "preset": "ts-with", "transform": { "${BABEL_ENTRY.join('": "')}" } }\n`,
  ],
  applies: (owner) => !leavesToBabel(owner),
  obstacle,
  isSetUp: isJestSetUp,
  edit: (code, config) => code.objects(config).forEach((object) => editJest(code, object)),
  undo: (code, config) => code.objects(config).forEach((object) => undoJest(code, object)),
};
