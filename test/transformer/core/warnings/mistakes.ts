// The files in mistakes/, as a project. `‹42›` stands before each thing that must get warning 343042, and
// nothing else may get one. `⟦old→new⟧` is what a quick fix changes.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { positionOf } from '../../../support/project';
import { configWith } from './warningCases';

const MARK = /‹(\d\d)›/g;
const CHANGE = /⟦([^→]*)→([^⟧]*)⟧/g;

export const before = (marked: string) => marked.replace(CHANGE, '$1').replace(MARK, '');
export const after = (marked: string) => marked.replace(CHANGE, '$2').replace(MARK, '');

const folder = join(__dirname, 'mistakes');
const MARKED = readdirSync(folder).map((name) => [
  `src/${name.replace('.txt', '.ts')}`,
  readFileSync(join(folder, name), 'utf8'),
]);

export const SOURCES = Object.fromEntries(MARKED.map(([name, text]) => [name, before(text)]));
export const FIXED = Object.fromEntries(MARKED.map(([name, text]) => [name, after(text)]));

/** Each as `file:line:column code`, sorted. */
export const EXPECTED = MARKED.flatMap(([name, marked]) => {
  const text = marked.replace(CHANGE, '$1');
  return [...text.matchAll(MARK)].map(
    ({ 1: code, index }) =>
      `${name}:${positionOf(`${before(text.slice(0, index))}‸`, '‸')} 3430${code}`,
  );
}).sort();

/** Under these types a writable stream is disposable. */
export const NODE_24 = { '@types/node': '24.19.3' };

const OPTIONS = { types: ['node'], lib: ['esnext'] };

export const project = (entry = {}, options = {}) => ({
  ...SOURCES,
  'tsconfig.json': configWith(entry, { ...OPTIONS, ...options }),
});

/** Those of one category in a compiler's output, in the form of `EXPECTED`. */
export const reported = (output: string, category: string) =>
  [
    ...output.matchAll(
      new RegExp(`(src/\\w+\\.ts)[(:](\\d+)[,:](\\d+)(?:\\):| -) ${category} TS(\\d+)`, 'g'),
    ),
  ]
    .map(([, file, line, column, code]) => `${file}:${line}:${column} ${code}`)
    .sort();
