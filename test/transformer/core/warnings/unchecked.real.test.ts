import { errorsIn, Project, tsconfig } from '../../../support/project';
import { TS5, TS6, TS7 } from '../../../support/toolchain';

/** How a file may begin. */
const OPENINGS = [
  '',
  ...['//', '// ', '//\t', '/// ', '//// ', '//\u00a0', '//\f', '// No '].map(
    (before) => `${before}@ts-nocheck`,
  ),
  ...[': why', ' why', '\r', '-x', 's', '.', ', why', '1', '_x', '(why)', 'é', '\u00a0why'].map(
    (after) => `// @ts-nocheck${after}`,
  ),
  ...[
    '/* a */ ',
    '// a\n\n',
    '  ',
    '\uFEFF',
    '#!/usr/bin/env node\n',
    '\uFEFF#!/usr/bin/env node\n',
    '// @ts-check\n',
    "'use strict';\n",
    "import 'node:fs';\n",
  ].map((before) => `${before}// @ts-nocheck`),
  '// @TS-NoCheck',
  '// @ ts-nocheck',
  '/* @ts-nocheck */',
  '/** @ts-nocheck */',
  '/*\n// @ts-nocheck\n*/',
  'export const text = `\n// @ts-nocheck\n`;',
  '// @ts-nocheck\n// @ts-check',
  '// @ts-nocheck\n// @ts-check.',
  '// @ts-nocheck\n/* @ts-check */',
];

const filesOf = (code: string) =>
  Object.fromEntries(OPENINGS.map((opening, i) => [`src/${i}.ts`, `${opening}\n${code}\n`]));

const openingsOf = (paths: string[]) =>
  OPENINGS.filter((_, i) => paths.some((path) => path.startsWith(`src/${i}.ts`)));

test.each([TS5, TS6, TS7])(
  'TypeScript $typescript warns of just the files that its tsc checks',
  (tools) => {
    const config = tsconfig({ types: [], noUncheckedSideEffectImports: false });
    const project = new Project(tools, {
      'tsconfig.json': config,
      ...filesOf("export const wrong: number = '';"),
    });
    const checked = openingsOf(errorsIn(project.run('tsc', ['--noEmit']).output));
    expect(checked).toContain('');
    expect(checked).not.toContain('// @ts-nocheck');

    project.write(filesOf('export function f(m: any) { with (m) return Promise.reject(); }'));
    const output = project.succeed('ts-with', ['check']);
    expect(openingsOf(output.match(/^.*warning TS343040/gm) ?? [])).toEqual(checked);
  },
);
