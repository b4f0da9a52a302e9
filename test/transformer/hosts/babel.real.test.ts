import { MANAGERS, PROGRAM, PROGRAM_OUTPUT } from '../../support/fixtures';
import { positionOf, Project } from '../../support/project';
import { nodeBinary } from '../../support/toolchain';
import { coverageOf, JEST } from './jestSupport';

const CONFIG = { plugins: ['ts-with/babel'], presets: ['@babel/preset-typescript'] };
const BABEL_7 = { '@babel/core': '7.29.21', '@babel/preset-typescript': '7.29.17' };
const BABEL_8 = { '@babel/core': '8.1.9', '@babel/preset-typescript': '8' };
const SOURCES = {
  'src/managers.ts': MANAGERS,
  'src/program.ts': PROGRAM.replace(' Named', ' type Named'),
};

const BUILD = `import { writeFileSync } from 'node:fs';
import { transformFileSync } from '@babel/core';
for (const name of process.argv.slice(2))
  writeFileSync(\`src/\${name}.js\`, transformFileSync(\`src/\${name}.ts\`, { sourceMaps: 'inline' }).code);`;

test.each([
  [7, BABEL_7],
  [8, BABEL_8],
])("Babel %i compiles blocks, with maps and errors at the user's text", (_major, tools) => {
  const files = {
    'package.json': { type: 'module' },
    'babel.config.json': CONFIG,
    'build.js': BUILD,
    'main.js': `(await import('./src/program.js')).main(!!process.argv[2]);`,
    'src/bad.ts': '\nwith (m) <\n',
    ...SOURCES,
  };
  const project = new Project(tools, files, { node: nodeBinary(24) });
  project.succeed('node', ['build.js', 'managers', 'program']);
  expect(project.succeed('node', ['main.js'])).toBe(PROGRAM_OUTPUT);
  expect(project.run('node', ['--enable-source-maps', 'main.js', 'fail']).stderr).toContain(
    `program.ts:${positionOf(PROGRAM, 'new Error')}`,
  );
  expect(project.run('node', ['build.js', 'bad']).stderr).toContain('bad.ts(2,10): error TS343001');
});

test('babel-jest covers only what the user wrote', () => {
  const project = new Project(
    { ...BABEL_7, jest: JEST.jest, '@babel/plugin-transform-modules-commonjs': '7' },
    {
      'babel.config.json': {
        ...CONFIG,
        plugins: [...CONFIG.plugins, '@babel/plugin-transform-modules-commonjs'],
      },
      'src/managers.ts': MANAGERS,
      'src/covered.ts': SOURCES['src/program.ts'].replace('.js', ''),
      'src/a.test.ts': `import { main } from './covered';
        test('both', async () => { await main(false); await expect(main(true)).rejects.toThrow(); });`,
    },
  );
  expect(coverageOf(project).covered).toMatchObject({
    branches: { total: 2, pct: 100 },
    functions: { total: 1, pct: 100 },
    statements: { pct: 100 },
  });
});
