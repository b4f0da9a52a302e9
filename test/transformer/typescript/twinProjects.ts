// A generated project with blocks, and its twin with the same blocks written out by hand on the same lines.
import { rmSync, symlinkSync, utimesSync } from 'node:fs';
import { Project } from '../../support/project';
import { chooser } from '../../support/random';
import type { Tools } from '../../support/toolchain';

const LONG_AGO = new Date('2001-01-01');

/** What the text of a module is made from. */
interface Module {
  level: number;
  note: number;
  head: string;
  fault: string;
}

const FAULTS = ['value.nope;', 'const wrong: string = value; void wrong;', 'missing();'];

function block({ head, note, fault }: Module, hasBlocks: boolean) {
  const body = `\n    console.log('body', value, ${note});\n    ${fault}\n  `;
  return hasBlocks
    ? `with (${head}) {${body}}`
    : `{ const value = held.__enter__(); try {${body}} finally { held.__exit__(); } }`;
}

const textOf = (
  name: string,
  module: Module,
  hasBlocks: boolean,
) => `// A comment, which a flag may remove.
export const enum Level_${name} { Own = ${module.level} }
export class Service_${name} { size = ${module.level} as const }
const held = { __enter__: () => Level_${name}.Own as number, __exit__() { console.log('left ${name}'); } };
export function work_${name}() {
  ${block(module, hasBlocks)}
}
`;

const main = (from: string) => `import { Level_a, Service_a, work_a } from '${from}';
import { work_b } from './b.js';
import { Size } from 'sizes';
function noted(..._: unknown[]): any {}
Object.assign(Reflect, { metadata: (key: string, value: unknown) => (console.log(key, value), noted) });
class User { @noted use(_service: Service_a, _id: SharedId) {} }
const one: 1 | 2 = new Service_a().size;
console.log(Level_a.Own, Size.Large, Shared.Own, one, User.name);
work_a();
work_b();
`;

export function twinProjects(tools: Tools, seed: number) {
  const pick = chooser(seed);
  const layouts = ['references', 'alone', 'workspace'] as const;
  const layout = layouts[seed % layouts.length];
  const type = pick('module', 'commonjs');
  const decorators = pick('legacy', 'metadata', 'standard');
  const options = () => ({
    target: 'es2022',
    lib: ['es2022'],
    module: 'nodenext',
    strict: true,
    types: [],
    skipLibCheck: true,
    rootDir: 'src',
    outDir: 'dist',
    experimentalDecorators: decorators !== 'standard',
    emitDecoratorMetadata: decorators === 'metadata',
    noEmitOnError: pick(true, false, false),
    ...pick({}, { sourceMap: true }, { declaration: true, declarationMap: true }),
  });
  const home = layout === 'alone' ? 'app' : 'lib';
  const from = { alone: './a.js', references: '../../lib/dist/a.js', workspace: 'lib' }[layout];
  const pair = [new Project(tools, {}), new Project(tools, {})] as const;
  const write = (files: (hasBlocks: boolean) => Record<string, string | object>, date?: Date) => {
    for (const [index, project] of pair.entries()) {
      project.write(files(index === 0));
      for (const name of date ? Object.keys(files(true)) : [])
        utimesSync(project.path(name), date!, date!);
    }
  };

  const fixed = {
    'package.json': { type },
    'app/tsconfig.json': {
      compilerOptions: { ...options(), ...pick({}, { incremental: true }, { composite: true }) },
      include: ['src'],
      references: layout === 'alone' ? undefined : [{ path: '../lib' }],
    },
    'app/src/main.ts': main(from),
    'app/src/console.d.ts': 'declare const console: { log(...values: unknown[]): void };',
    ...(layout !== 'alone' && {
      'lib/package.json': { name: 'lib', type, main: 'dist/a.js' },
      'lib/tsconfig.json': { compilerOptions: { ...options(), composite: true }, include: ['src'] },
      'lib/src/console.d.ts': 'declare const console: { log(...values: unknown[]): void };',
    }),
    'node_modules/sizes/package.json': { name: 'sizes', version: '1.0.0', types: 'index.d.ts' },
  };
  write(() => fixed);
  for (const project of layout === 'workspace' ? pair : [])
    symlinkSync(project.path('lib'), project.path('node_modules/lib'), 'junction');

  const sound: Module = { level: 1, note: 0, head: 'held as value', fault: '' };
  const modules = { a: sound, b: sound };
  const put = (name: 'a' | 'b', edits: Partial<Module>, date?: Date) => {
    modules[name] = { ...modules[name], ...edits };
    const path = `${name === 'a' ? home : 'app'}/src/${name}.ts`;
    write((hasBlocks) => ({ [path]: textOf(name, modules[name], hasBlocks) }), date);
  };
  let serial = 0;
  const changes: Record<string, () => void> = {
    nothing() {},
    'an edit in a block': () => put(pick('a', 'b'), { note: ++serial }),
    'an edit of an export': () => put('a', { level: (modules.a.level % 3) + 1 }),
    'a head laid out anew': () =>
      put(pick('a', 'b'), { head: `held${' '.repeat(++serial)} as value` }),
    'a type error': () => put(pick('a', 'b'), { fault: pick(...FAULTS) }),
    'errors fixed': () => (put('a', { fault: '', level: 1 }), put('b', { fault: '' })),
    'a file with an old date': () => put(pick('a', 'b'), { note: ++serial }, LONG_AGO),
    'a changed global'() {
      const id = pick('string', 'number');
      const text = `declare global { const enum Shared { Own = ${++serial} } type SharedId = ${id} }\nexport {};`;
      write(() => ({ 'app/src/global.ts': text }));
    },
    'a changed package': () => {
      const text = `export declare const enum Size { Large = ${++serial} }`;
      write(() => ({ 'node_modules/sizes/index.d.ts': text }), LONG_AGO);
    },
    'a file that comes or goes'() {
      if (!pair[0].has('app/src/extra.ts'))
        return write(() => ({ 'app/src/extra.ts': 'export {};' }));
      for (const project of pair) rmSync(project.path('app/src/extra.ts'));
    },
  };
  for (const first of ['errors fixed', 'a changed global', 'a changed package']) changes[first]();

  return {
    ours: pair[0],
    twin: pair[1],
    hasReference: layout !== 'alone',
    /** Makes one change in both, and gives its name. */
    change() {
      const name = pick(...Object.keys(changes), 'errors fixed');
      changes[name]();
      return name;
    },
  };
}
