import { relative } from 'node:path';
import { packageFoldersOf } from '../../../dist/transformer/project/workspaces';
import { Project, type Files } from '../../support/project';

const FOLDERS = ['apps/web', 'libs/a', 'libs/a/test/b', 'libs/old', 'libs/a/node_modules/c', 'x'];
const PACKAGES = {
  ...Object.fromEntries(FOLDERS.map((folder, i) => [`${folder}/package.json`, { name: `p${i}` }])),
  'libs/no-manifest/a.ts': '',
};

function foldersOf(files: Files) {
  const { folder } = new Project(null, { ...PACKAGES, ...files });
  return packageFoldersOf(relative('.', folder)).map((one) => one.replace(folder, '.'));
}

test("npm's workspaces are those that npm lists", () => {
  const files = { 'package.json': { workspaces: ['./apps/web/', 'libs/*', '!libs/old'] } };
  const listed = new Project(null, { ...PACKAGES, ...files }).succeed('npm', [
    'pkg',
    'get',
    'name',
    '--workspaces',
    '--json',
  ]);
  const byNpm = Object.keys(JSON.parse(listed)).map((name) => `./${FOLDERS[+name.slice(1)]}`);
  expect(byNpm).toHaveLength(2);
  expect(foldersOf(files)).toEqual(['.', ...byNpm]);
});

test.each([
  ['no workspaces', {}, []],
  [
    "Yarn's object, and workspaces in a workspace",
    {
      'package.json': { workspaces: { packages: ['libs/a'] } },
      'libs/a/package.json': { workspaces: ['test/*'] },
    },
    ['./libs/a', './libs/a/test/b'],
  ],
  [
    "pnpm's file, which overrules package.json",
    {
      'package.json': { workspaces: ['x'] },
      'pnpm-workspace.yaml': `packages:\n  - . # the root\n  - 'libs/**'\n  - "!**/test/**"\n`,
    },
    ['./libs/a', './libs/old'],
  ],
  ["pnpm's file without packages", { 'pnpm-workspace.yaml': '# nothing\n' }, []],
])('%s', (_name, files, expected) => expect(foldersOf(files)).toEqual(['.', ...expected]));

test('a broken file is named', () => {
  expect(() => foldersOf({ 'pnpm-workspace.yaml': 'packages: [' })).toThrow('workspace.yaml: ');
});
