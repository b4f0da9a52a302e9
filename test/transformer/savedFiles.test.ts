// One program, saved in the ways that people save files, through each host that reads a file itself.
import { expand } from 'ts-with/transformer';
import { errorsIn, positionOf, Project, tsconfig } from '../support/project';
import { TS5, TS7 } from '../support/toolchain';

const CLEAN = `const box = { __enter__: () => 'in', __exit__() {} };
export function f() {
  with (box as a, box as b) <
    const less = a < b
    console.log(a, b, less)
  >
  with (box) { return new Error(box.nope) }
}
console.log(f().stack!.split('\\n')[1]);
`;

const same = (text) => text;
const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');
let line = 0;

/** How the text differs, and how it becomes bytes. */
const VARIANTS = {
  clean: [CLEAN, same],
  'utf8 mark': [CLEAN.replace('\n', ' with (box) {}'), (text) => `\uFEFF${text}`],
  'utf16 le': [CLEAN, utf16],
  'utf16 be': [CLEAN, (text) => utf16(text).swap16()],
  crlf: [CLEAN.replaceAll('\n', '\r\n'), same],
  'mixed ends': [CLEAN.replaceAll('\n', () => ['\n', '\r\n', '\r'][line++ % 3]), same],
  tabs: [CLEAN.replaceAll('  ', '\t'), same],
  'no final newline': [`${CLEAN}with (box) {} // end`, same],
  shebang: [`#!/usr/bin/env node\n${CLEAN}`, same],
  'shebang and mark': [`#!/usr/bin/env node\n${CLEAN}`, (text) => `\uFEFF${text}`],
  directives: [
    `/// <reference lib="es2022" />\n"use client"\nwith ({ __enter__() {}, __exit__() {} }) {}\n${CLEAN}`,
    same,
  ],
  'émoji 😀': [CLEAN.replaceAll('box', 'boîte𝒳').replaceAll('  with', "  '😀😀'; with"), same],
  comments: [
    CLEAN.replace(
      'with (box as a, box as b) <',
      'with/*>*/(//)\nbox/* as z */as//\na/**/,/*,*/box /*\n*/ as b//\n)/*{*/<',
    ),
    same,
  ],
};

const sources = Object.entries(VARIANTS).map(([name, [text, encode]]: any) => ({
  name,
  text,
  path: `src/${name}.ts`,
  bytes: encode(text),
}));
const FILES = Object.fromEntries(sources.map(({ path, bytes }) => [path, bytes]));

/** Runs every variant in one process, and checks what each prints and where its error was made. */
function expectSameRuns(project, flags, pathOf) {
  const script = sources.map(({ name }) => `require(${JSON.stringify(pathOf(name))});`).join('');
  const lines = decodeURI(project.succeed('node', [...flags, '-e', script]))
    .trimEnd()
    .split('\n');
  expect(lines.map((text) => text.replace(/.*\/src\/(.*)\)$/, '$1'))).toEqual(
    sources.flatMap(({ name, text }) => [
      'in in false',
      `${name}.ts:${positionOf(text, 'new Error')}`,
    ]),
  );
}

test.each([
  ['tspc', TS5, ['tspc']],
  ['ts-with build on TypeScript 7', TS7, ['ts-with', 'build']],
])('%s', (_name, tools, [command, ...args]) => {
  const project = new Project(tools, { 'tsconfig.json': tsconfig({ sourceMap: true }), ...FILES });
  expect(errorsIn(project.run(command, args).output).sort()).toEqual(
    sources.map(({ path, text }) => `${path}:${positionOf(text, 'nope')} TS2339`).sort(),
  );
  expectSameRuns(project, ['--enable-source-maps'], (name) => `./dist/${name}.js`);
  expect(project.read('dist/shebang.js')).toMatch(/^#!\/usr\/bin\/env node\n/);
  expect(project.read('dist/directives.js')).toMatch(/^[^{]*"use client";/);
});

test('ts-with/register', () => {
  expectSameRuns(
    new Project(TS5, FILES),
    ['--import', 'ts-with/register'],
    (name) => `./src/${name}.ts`,
  );
});

test('ts-with expand', () => {
  const project = new Project({}, FILES);
  project.succeed('ts-with', ['expand', 'src', '--out-dir', 'out put']);
  for (const { name, text } of sources)
    expect(project.read(`out put/${name}.ts`)).toBe(expand(text).code);
});
