// A project of several modules, which prints whatever its module kinds and compiler options could change.
import { chooser } from '../../support/random';

const COUNT = 6;

const body = (i: number) => `
export const value${i} = ${i};
export default function main${i}() { return 'default ${i}'; }
export const enum Constant${i} { One = ${i} + 10 }
export interface Shape${i} { size: number }
class Base { field = 'base'; constructor() { this.field += '!'; } }
class Derived extends Base { override field!: string }
const decorate = (...args: unknown[]): any => console.log('decorated', args.length);
class Decorated { @decorate method() {} }
with ({ __enter__: () => ${i}, __exit__() { console.log('left ${i}'); } } as id) <
  console.log('module', id, new Derived().field, typeof require, typeof this, [...new Set('ab')]);
>
`;

/** Each form of import, as its statement and a value that shows what it gave. */
const FORMS = [
  (j, from) => [`import { value${j}, Shape${j} } from ${from};`, `value${j}`],
  (j, from) => [`import { Constant${j} } from ${from};`, `Constant${j}.One`],
  (j, from) => [`import got${j} from ${from};`, `typeof got${j}`],
  (j, from) => [`import * as all${j} from ${from};`, `[all${j}.value${j}, typeof all${j}.default]`],
  (_j, from) => [`import ${from};`, '0'],
  (j, from) => [`import { Shape${j} } from ${from};`, `null as Shape${j} | null`],
  (_j, from) => [`export * from ${from};`, '0'],
  (j, from, type) => [
    `export { value${j} as again${j}, ${type} Shape${j} as Again${j} } from ${from};`,
    '0',
  ],
];

/** @param requiresModules Whether CommonJS may import an ES module. */
export function generatedProject(seed: number, requiresModules: boolean) {
  const pick = chooser(seed);
  const type = pick('commonjs', 'module', undefined);
  const module = pick('nodenext', 'nodenext', type === 'module' ? 'esnext' : 'commonjs');
  const isMixed = module === 'nodenext' && pick(true, true, false);
  const kinds = Array.from({ length: COUNT }, () => (isMixed ? pick('', 'm', 'c') : ''));
  const isolatedModules = pick(true, undefined, undefined);
  const isModule = (i) => kinds[i] === 'm' || (kinds[i] === '' && type === 'module');
  const from = (j) => `'./m${j}.${kinds[j]}js'`;

  const files = kinds.map((kind, i) => {
    const later = kinds.flatMap((_, j) => (j > i && pick(true, j === i + 1) ? [j] : []));
    const uses = later
      .filter((j) => requiresModules || isModule(i) || !isModule(j))
      .map((j) => pick(...FORMS)(j, from(j), isolatedModules ? 'type' : ''));
    // Node refuses a cycle that has modules of both kinds.
    if (!isMixed && i > 0 && pick(true, false))
      uses.push([`import * as back from ${from(0)};`, `typeof back`]);
    const late = `setTimeout(async () => {
      for (const all of [await import(${from(COUNT - 1)}), await import(${from(2)})]) console.log(Object.keys(all).sort());
    });`;
    const text = [
      ...uses.map(([statement]) => statement),
      body(i),
      `console.log(${uses.map(([, value]) => value).join(', ')});`,
      i === 0 ? late : '',
    ];
    return [`src/m${i}.${kind}ts`, text.join('\n')];
  });

  const compilerOptions = {
    module,
    moduleResolution: module === 'esnext' ? 'bundler' : undefined,
    target: pick('es2017', 'es2021', 'es2022'),
    useDefineForClassFields: pick(true, false, undefined),
    experimentalDecorators: pick(true, undefined),
    isolatedModules,
    types: [],
    lib: ['es2017'],
    rootDir: 'src',
    outDir: 'dist',
  };
  return {
    source: `src/m0.${kinds[0]}ts`,
    output: `dist/m0.${kinds[0]}js`,
    files: {
      'package.json': { type },
      'tsconfig.json': { compilerOptions, include: ['src'] },
      ...Object.fromEntries(files),
    },
  };
}
