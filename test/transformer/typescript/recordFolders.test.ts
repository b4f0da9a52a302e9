// A new file that the compiler would take in must lie in a folder whose entries the cache has noted.
import { symlinkSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import ts from 'typescript';
import { ReadRecorder } from '../../../dist/transformer/typescript/transpile/cache/ReadRecorder';
import { recordFolders } from '../../../dist/transformer/typescript/transpile/cache/recordFolders';
import { Project } from '../../support/project';
import { chooser } from '../../support/random';

const NAMES = ['src', 'a.b', '.hidden', 'node_modules'];

function create() {
  const below = (folders: string[]) =>
    folders.flatMap((one) => NAMES.map((name) => `${one}/${name}`));
  const folders = ['.', ...NAMES, ...below(NAMES), ...below(below(NAMES))];
  const project = new Project(null, Object.fromEntries(folders.map((one) => [`${one}/x.ts`, ''])));
  symlinkSync(project.path('src'), project.path('src/src/back'));
  return project;
}

function noted(base: string, includes: string[], excludes: string[]) {
  const recorder = new ReadRecorder();
  recordFolders(recorder, base, includes, excludes);
  return Object.keys(recorder.reads!).map((key) => relative(base, JSON.parse(key)[1]));
}

test('notes every folder in which the compiler finds a file', () => {
  const base = create().path('a.b');
  const pick = chooser(1);
  const pattern = () =>
    [
      pick('.', '.', '..', base),
      ...Array.from({ length: pick(0, 1, 2) }, () => pick(...NAMES, '*', '**', 's?c', '.*')),
      pick('', '', '*', '*.ts', 'x.ts', '**/*'),
    ]
      .filter(Boolean)
      .join('/');
  let found = 0;
  for (let i = 0; i < 500; i++) {
    const [includes, excludes] = [[pattern(), pattern()], pick([], [pattern()])];
    const folders = noted(base, includes, excludes);
    const files = ts.sys.readDirectory(base, ['.ts'], excludes, includes);
    const missed = files.filter((file) => !folders.includes(relative(base, dirname(file))));
    expect({ includes, excludes, missed }).toEqual({ includes, excludes, missed: [] });
    found += files.length;
  }
  expect(found).toBeGreaterThan(1000);
});

test('leaves out packages, hidden folders and those that are excluded by name', () => {
  const { folder } = create();
  expect(noted(folder, ['**/*'], ['src', 'a.b/src/**/*', 'a.b/a.b/**'])).toEqual(['', 'a.b']);
});
