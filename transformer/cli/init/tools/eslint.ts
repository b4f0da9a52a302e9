import type ts from 'typescript';
import { isArrayLiteralExpression, isCallExpression } from '../../../core/syntax/parser';
import type { ConfigCode } from '../../../project/configs/ConfigCode';
import { CannotEdit } from '../../../project/configs/ConfigSyntax';
import type { Tool } from './Tool';
import { tooOld } from './versions';

const OURS = '...tsWith.configs.recommended';

function listOf(code: ConfigCode, config: ts.Node): ts.ArrayLiteralExpression | ts.CallExpression {
  const list = code.plain(config);
  if (isArrayLiteralExpression(list)) return list;
  if (
    !isCallExpression(list) ||
    !/^(?:defineConfig|\w+\.config)$/.test(code.slice(list.expression))
  )
    throw new CannotEdit();
  const last = list.arguments.at(-1);
  return last && isArrayLiteralExpression(last) ? last : list;
}

export const ESLINT: Tool = {
  name: 'ESLint',
  id: 'eslint',
  files: /^(?:eslint\.config\.[cm]?[jt]s|\.eslintrc(?:\.\w+)?)$/,
  manifestKey: 'eslintConfig',
  inherits: () => true,
  rewrites: 'eslint --fix',
  advice: `in eslint.config.mjs, with ESLint 9 or later, add import tsWith from 'ts-with/eslint'; and end the list with ${OURS}`,
  applies: (owner) =>
    ['typescript-eslint', '@typescript-eslint/parser', 'eslint-config-next'].some(
      (name) => owner.has(name) || owner.installed(name),
    ),
  obstacle: (owner) =>
    owner.isNative
      ? `typescript-eslint does not run on TypeScript 7. Use 'ts-with oxlint'.`
      : (tooOld(owner, 'eslint') ?? tooOld(owner, '@typescript-eslint/parser')),
  edit(code, config) {
    code.append(listOf(code, config), OURS);
    code.addImport('ts-with/eslint');
  },
  undo(code, config) {
    const list = listOf(code, config);
    const items = isCallExpression(list) ? list.arguments : list.elements;
    const item = items.find((node) => code.slice(node) === OURS);
    if (item) code.remove(list, item);
    code.removeImport();
  },
};
