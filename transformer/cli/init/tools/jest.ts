import type ts from 'typescript';
import { SOURCE_PATTERN } from '../../../core/endings';
import {
  isArrayLiteralExpression,
  isObjectLiteralExpression,
  isPropertyAssignment,
  isStringLiteral,
} from '../../../core/syntax/parser';
import type { ConfigCode } from '../../../project/configs/ConfigCode';
import { CannotEdit, keyOf } from '../../../project/configs/ConfigSyntax';
import type { Package } from '../Package';
import { BABEL } from './byName';
import { configFiles, type Tool } from './Tool';
import { tooOld } from './versions';

const SOURCES = `${SOURCE_PATTERN}$`;

/** The name in `'ts-jest'` or `['ts-jest', options]`. */
function transformerOf(value: ts.Node): ts.Node | undefined {
  return isArrayLiteralExpression(value) ? value.elements[0] : value;
}

const isString = (node: ts.Node | undefined, value: string): node is ts.StringLiteral =>
  !!node && isStringLiteral(node) && node.text === value;

/** A project's own `transform` comes before a preset's, so that is where ts-jest must be replaced. */
function editJest(code: ConfigCode, config: ts.ObjectLiteralExpression): void {
  // Options given to one of ts-jest's presets would be lost, and `projects` have configs of their own.
  if (/create\w+Preset\(\s*[^)\s]/.test(code.text) || code.property(config, 'projects'))
    throw new CannotEdit();
  const [preset, transform] = ['preset', 'transform'].map((name) => code.property(config, name));
  if (isString(preset, 'ts-jest')) code.replace(preset, code.string('ts-with'));
  else if (preset && !isString(preset, 'ts-with')) throw new CannotEdit();
  if (!transform)
    return preset ? undefined : code.addProperty(config, 'preset', code.string('ts-with'));
  if (!isObjectLiteralExpression(transform)) throw new CannotEdit();

  const forSources = transform.properties.filter((member) =>
    new RegExp(keyOf(member) ?? '^$').test('/a.ts'),
  );
  for (const member of forSources) {
    const name = isPropertyAssignment(member) ? transformerOf(member.initializer) : undefined;
    if (!isString(name, 'ts-jest') || /\bcompiler\b/.test(code.slice(member)))
      throw new CannotEdit();
    code.replace(name, code.string('ts-with/jest'));
  }
  if (forSources.length === 0)
    code.prepend(transform, `${code.string(SOURCES)}: ${code.string('ts-with/jest')}`);
}

/** The preset does nothing beside a `transform` that gives TypeScript to plain ts-jest. */
function isJestSetUp(text: string): boolean {
  if (/ts-with\/jest|ts-patch\/compiler/.test(text)) return true;
  return text.includes('ts-with') && !/["']ts-jest["']/.test(text);
}

/** ts-jest takes over also where `init` found no preset, since tests in TypeScript may have come since. */
function undoJest(code: ConfigCode, config: ts.ObjectLiteralExpression): void {
  const [preset, transform] = ['preset', 'transform'].map((name) => code.property(config, name));
  if (isString(preset, 'ts-with')) code.replace(preset, code.string('ts-jest'));
  if (!transform || !isObjectLiteralExpression(transform)) return;
  for (const member of transform.properties.filter(isPropertyAssignment)) {
    const name = transformerOf(member.initializer);
    if (isString(name, 'ts-with/jest')) code.replace(name, code.string('ts-jest'));
  }
}

const leavesToSwc = (owner: Package): boolean =>
  !owner.has('ts-jest') && (owner.has('@swc/jest') || owner.uses('next'));

/** Without ts-jest, Jest leaves TypeScript to Babel, or to what a framework brings. */
const leavesToBabel = (owner: Package): boolean => !owner.has('ts-jest') && BABEL.applies!(owner);

function obstacle(owner: Package): string | undefined {
  if (leavesToSwc(owner))
    return `SWC cannot read blocks. Install ts-jest and ts-patch, and set preset: 'ts-with'.`;
  if (owner.isNative)
    return `ts-jest does not run on TypeScript 7. Use Vitest, or run Jest on the output of 'ts-with build'.`;
  return tooOld(owner, 'jest');
}

export function needsTsJest(owner: Package): boolean {
  return owner.uses('jest') && !leavesToBabel(owner) && !obstacle(owner);
}

export const JEST: Tool = {
  name: 'Jest',
  id: 'jest',
  files: configFiles('jest'),
  manifestKey: 'jest',
  advice: `set preset: 'ts-with', and in any "transform" put 'ts-with/jest' in place of 'ts-jest'.`,
  create: ['jest.config.json', '{ "preset": "ts-with" }\n'],
  applies: (owner) => !leavesToBabel(owner),
  obstacle,
  isSetUp: isJestSetUp,
  edit: (code, config) => code.objects(config).forEach((object) => editJest(code, object)),
  undo: (code, config) => code.objects(config).forEach((object) => undoJest(code, object)),
};
