// ts-with reads a tsconfig.json by itself where no compiler is loaded. The compiler's reading is the right one.
import { resolve } from 'node:path';
import { createFilesMatcher, createPathsMatcher } from 'get-tsconfig';
import ts from 'typescript';
import { readConfig } from '../../../dist/transformer/project/configs/readConfig';
import { Project, type Files } from '../../support/project';

const SOURCES = ['a.ts', 'src/b.ts', 'src/c.js', 'src/deep/d.ts', 'configs/src/e.ts', 'out/f.ts'];
const utf16 = (value) => Buffer.from(`\uFEFF${JSON.stringify(value)}`, 'utf16le');
const options = (compilerOptions, rest = {}) => ({ compilerOptions, ...rest });
const STRICT = options({ strict: true, plugins: [{ name: 'x' }] });
const shared = (specifier, files) => ({
  'tsconfig.json': { extends: specifier },
  'node_modules/shared/package.json': { main: 'index.js' },
  'node_modules/shared/index.js': '',
  ...Object.fromEntries(
    Object.entries(files).map(([name, file]) => [`node_modules/shared/${name}`, file]),
  ),
});

const CASES: Record<string, Files> = {
  'an empty file': { 'tsconfig.json': '// nothing' },
  'comments, commas and a mark': { 'tsconfig.json': '\uFEFF{ /* a */ "include": ["src",], }' },
  'UTF-16, in a base too': {
    'tsconfig.json': utf16({ extends: './base' }),
    'base.json': utf16(STRICT).swap16(),
  },
  'a base in another folder': {
    'tsconfig.json': { extends: './configs/base.json' },
    'configs/base.json': options(
      {
        outDir: '../out',
        declarationDir: '../types',
        rootDir: '..',
        paths: { '@/*': ['../src/*'] },
      },
      { include: ['src', '../src/*'], references: [{ path: '../other' }] },
    ),
  },
  backslashes: {
    'tsconfig.json': { extends: '.\\configs\\base', include: ['src\\deep'] },
    'configs/base.json': options({ outDir: '..\\out' }),
  },
  '${configDir}': {
    'tsconfig.json': { extends: './configs/base.json' },
    'configs/base.json': options(
      { outDir: '${configDir}/out', paths: { '@/*': ['${configDir}/src/*'] } },
      { exclude: ['${configDir}/src/deep'] },
    ),
  },
  'paths from a base, and baseUrl from the project': {
    'tsconfig.json': options({ baseUrl: 'src' }, { extends: './configs/base.json' }),
    'configs/base.json': options({ paths: { '@/*': ['*'] } }),
  },
  'several bases, of which one comes twice': {
    'tsconfig.json': options(
      { outDir: null },
      { extends: ['./one', './two'], references: [{ path: './lib' }] },
    ),
    'one.json': options({ strict: false, outDir: 'out' }, { extends: './base', files: ['a.ts'] }),
    'two.json': options({ checkJs: true }, { extends: './base', include: ['src'] }),
    'base.json': STRICT,
  },
  'a package': shared('shared', { 'tsconfig.json': STRICT }),
  "a package's file": shared('shared/strict.json', { 'strict.json': STRICT }),
  "a package's file, without its ending": shared('shared/strict', { 'strict.json': STRICT }),
  "a package's folder": shared('shared/strict', { 'strict/tsconfig.json': STRICT }),
  "a package's tsconfig field": shared('shared', {
    'package.json': { tsconfig: 'a.json' },
    'a.json': STRICT,
    'tsconfig.json': {},
  }),
  "a package's exports": shared('shared/strict', {
    'package.json': { exports: { './*': './all/*.json' } },
    'all/strict.json': STRICT,
  }),
  "a package's main export": shared('shared', {
    'package.json': { exports: './a.json' },
    'a.json': STRICT,
  }),
};

const READ = ['strict', 'plugins', 'outDir', 'declarationDir', 'rootDir', 'baseUrl'];
const pick = (all) => READ.map((name) => all[name] ?? undefined);

test.each(Object.entries(CASES))('%s', (_name, files) => {
  const project = new Project(null, {
    ...Object.fromEntries(SOURCES.map((name) => [name, ''])),
    ...files,
  });
  const path = project.path('tsconfig.json');
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} };
  const right = ts.getParsedCommandLineOfConfigFile(path, {}, host)!;
  expect(right.errors).toEqual([]);

  const config = readConfig(path);
  expect(pick(config.compilerOptions)).toEqual(pick(right.options));
  expect(config.references?.map((one) => resolve(project.folder, one.path))).toEqual(
    right.projectReferences?.map((one) => one.path),
  );
  expect(
    SOURCES.map((name) => project.path(name))
      .filter(createFilesMatcher({ path, config }))
      .sort(),
  ).toEqual(right.fileNames.toSorted());
  const found = ts.resolveModuleName('@/b', project.path('a.ts'), right.options, ts.sys);
  expect(createPathsMatcher({ path, config })?.('@/b').map((one) => `${one}.ts`)[0]).toBe(
    found.resolvedModule?.resolvedFileName,
  );
});

test.each([
  ['./missing', "File './missing' not found."],
  ['./tsconfig.json', "'./tsconfig.json' extends itself."],
])('names the file that extends %s', (name, message) => {
  const path = new Project(null, { 'tsconfig.json': { extends: name } }).path('tsconfig.json');
  expect(() => readConfig(path)).toThrow(`${path}: ${message}`);
});
