// What a file compiles to may rest on files that it does not import, and on projects that are not built.
import { nodeBinary, TS5, TS6, TS7 } from '../../support/toolchain';
import { config } from './buildSupport';
import { Twins } from './Twins';

const OPTIONS = {
  moduleDetection: 'legacy',
  lib: ['es2020'],
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
};
const HOST = 'declare const console: { log(...args: unknown[]): void };';

const printing = (imports: string, type: string, value: string) => `${imports}
Object.assign(Reflect, { metadata: (_key: string, type: any) => () => console.log(type.name) });
const field = (..._args: unknown[]): void => {};
export class Model { @field id!: ${type} }
with ({ __enter__: () => ${value}, __exit__() {} } as value) console.log(value);`;

const library = (type: string, level: number) => ({
  'lib/src/first.ts': `const enum First { Level = ${level} }`,
  'lib/src/id.ts': `export const make = (id: ${type}) => id;`,
  'lib/src/index.ts': `import type { make } from '~/id.js';
    export const id = (null as typeof make | null)?.(null!)!;
    export type Id = typeof id;
    export const enum Level { Own = First.Level }
    export const edition = ${level};`,
});

function workspace(tools, major, isReferenced: boolean) {
  const twins = new Twins(
    tools,
    {
      ...library('string', 1),
      'lib/package.json': { name: 'lib', main: 'dist/index.js' },
      'lib/tsconfig.json': config({ ...OPTIONS, composite: true, paths: { '~/*': ['./src/*'] } }),
      'app/tsconfig.json': config(OPTIONS, {
        references: isReferenced ? [{ path: '../lib' }] : [],
      }),
      'app/src/host.d.ts': HOST,
      'app/src/main.ts': printing(
        `import { edition, Level, Id } from 'lib';`,
        'Id',
        '[Level.Own, edition]',
      ),
    },
    { node: nodeBinary(major) },
  );
  twins.link('lib', 'lib');
  const compare = () => twins.expectAlike('app/src/main.ts', 'app/dist/main.js');
  return { twins, compare };
}

describe.each([
  ['5.9', 24, TS5],
  ['7', 20, TS7],
] as const)('TypeScript %s on Node %i', (_version, major, tools) => {
  test('types and constant enums come from global files that nothing imports', () => {
    const twins = new Twins(
      tools,
      {
        'tsconfig.json': config(OPTIONS),
        'src/script.ts': `${HOST}\nconst enum Level { Own = 1 }`,
        'src/module.ts': 'export {};\ndeclare global { type Id = string }',
        'src/main.ts': printing('', 'Id', 'Level.Own'),
      },
      { node: nodeBinary(major) },
    );
    twins.build('.');
    expect(twins.expectAlike('src/main.ts', 'dist/main.js')).toBe('String\n1\n');
  });

  test('a package that nothing references runs from its sources, until it is built', () => {
    const { twins, compare } = workspace(tools, major, false);
    twins.build('lib', 'app');
    expect(compare()).toBe('String\n[ 1, 1 ]\n');
    twins.shareOutput('lib');
    twins.write(library('number', 2));
    expect(compare()).toBe('String\n[ 1, 1 ]\n');
  });

  test('a referenced project runs from its sources, though it was built earlier', () => {
    const { twins, compare } = workspace(tools, major, true);
    twins.build('app');
    twins.shareOutput('lib');
    expect(compare()).toBe('String\n[ 1, 1 ]\n');
    twins.write(library('number', 2));
    twins.build('app');
    expect(compare()).toBe('Number\n[ 2, 2 ]\n');
  });
});

test('a referenced project that leaves its JavaScript to another tool runs what that wrote', () => {
  const { twins, compare } = workspace(TS7, 24, true);
  const options = { composite: true, emitDeclarationOnly: true, paths: { '~/*': ['./src/*'] } };
  twins.write({
    'lib/tsconfig.json': config({ ...OPTIONS, ...options }),
    'lib/dist/index.js': `exports.edition = 'bundled';`,
  });
  twins.build('app');
  expect(compare()).toBe("String\n[ 1, 'bundled' ]\n");
});

test('an ES module gets the names that CommonJS passes on from a referenced project', () => {
  for (const major of [20, 24] as const) {
    const { twins } = workspace(TS7, major, true);
    twins.write({
      'app/src/passes.cts': `export * from 'lib';`,
      'app/src/entry.mts': `import { edition } from './passes.cjs';\nconsole.log(edition);`,
    });
    twins.build('app');
    expect(twins.expectAlike('app/src/entry.mts', 'app/dist/entry.mjs')).toBe('1\n');
  }
});

test('a module of a referenced project runs once, whoever imports it first', () => {
  const { twins, compare } = workspace(TS7, 20, true);
  twins.write({
    'lib/src/once.ts': `export const token = {};`,
    'node_modules/plugin/index.js': `exports.token = require('lib/dist/once').token;`,
    'app/src/main.ts': `declare const require: any;
      console.log(require('plugin').token === require('lib/dist/once').token);
      export {};`,
  });
  twins.build('app');
  expect(compare()).toBe('true\n');
  twins.shareOutput('lib');
  expect(compare()).toBe('true\n');
});

test('JSON that a referenced project copies is read from its sources', () => {
  const { twins } = workspace(TS7, 24, true);
  const options = { ...OPTIONS, composite: true, paths: { '~/*': ['./src/*'] } };
  twins.write({
    'lib/tsconfig.json': config(options, { include: ['src', 'src/*.json'] }),
    'lib/src/data.json': { edition: 1 },
    'app/src/data.ts': `declare const require: any;\nconsole.log(require('lib/dist/data.json'));`,
  });
  twins.build('app');
  twins.shareOutput('lib');
  twins.write({ 'lib/src/data.json': { edition: 2 } });
  twins.build('app');
  expect(twins.expectAlike('app/src/data.ts', 'app/dist/data.js')).toBe('{ edition: 2 }\n');
});

test.each([
  ['6', TS6],
  ['7', TS7],
])(
  'on TypeScript %s, errors in declarations and a circle of packages stop nothing',
  (_v, tools) => {
    const { twins } = workspace(tools, 24, false);
    twins.link('app', 'app');
    twins.write({
      'app/package.json': { name: 'app', main: 'dist/main.js' },
      'lib/src/index.ts': `import type { Model } from 'app';
      export const unnameable = new (class { private model?: Model })();
      export type Id = string;
      export const enum Level { Own = 1 }
      export const edition = 1;`,
    });
    expect(twins.project.succeed('ts-with', ['run', 'app/src/main.ts'])).toBe('String\n[ 1, 1 ]\n');
  },
);
