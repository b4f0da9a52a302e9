// Sources that change at random, in every way that a watcher tells apart.
import { renameSync, rmSync } from 'node:fs';
import type { Project } from './project';
import { chooser } from './random';

const NAMES = ['a', 'b', 'c', 'd', 'e', 'f'];

/** The first choice of each is sound. */
const PARTS = {
  top: ['', '\n\n', '// é𝒳\n', '\uFEFF\n'],
  type: ['number', 'number', 'string', 'Promise<number>'],
  level: ['1', '2', '3'],
  head: ['held as value', 'held\n    as value', 'held  as value'],
  form: ['{}', '<>', ''],
  body: [
    'console.log(value);',
    'console.log(value, 1);',
    'console.log(value, 2);',
    'console.log(value, shared);',
    'console.log(value.nope);',
    'console.log(value;',
    'with () {}',
    'using gone = null;',
    'if (value) return Promise.reject();',
  ],
};
type Module = Record<keyof typeof PARTS, string> & { imports: string };

function textOf({ top, type, level, head, form, body, imports }: Module) {
  const inside = `\n    ${body}\n    return made(value);\n  `;
  const block = form
    ? `with (${head}) ${form[0]}${inside}${form[1]}`
    : `{ const value = 0;${inside}}`;
  return `${top}import * as other from './${imports}.js';
export const enum Level { Own = ${level} }
export interface Needs { size: ${type} }
export declare function own(value: number): ${type};
export const passed = other.own;
const made = other.own;
const held = { __enter__: () => other.Level.Own as number, __exit__() {} };
export const needs: other.Needs = { size: 1 };
export function work(): unknown {
  ${block}
}
`;
}

/** Writes the first sources into `folder`, and gives a function that makes one change. */
export function changingSources(project: Project, folder: string, seed: number) {
  const choose = chooser(seed);
  const pathOf = (name: string) => `${folder}/${name}.ts`;
  const sound = Object.fromEntries(Object.entries(PARTS).map(([part, [first]]) => [part, first]));
  const first = (name: string) =>
    ({ ...sound, imports: NAMES[Math.max(NAMES.indexOf(name) - 1, 0)] }) as Module;
  const modules = new Map<string, Module>();
  const put = (name: string, module: Module) => {
    modules.set(name, module);
    project.write({ [pathOf(name)]: textOf(module) });
  };
  const reset = () => {
    for (const name of NAMES) put(name, first(name));
    project.write({ [pathOf('global')]: 'declare const shared: number;' });
  };
  reset();

  const edit = (name: string, ...parts: (keyof Module)[]) => {
    const old = modules.get(name)!;
    let [part, edited] = [parts[0], old];
    while (textOf(edited) === textOf(old)) {
      part = choose(...parts);
      edited = { ...old, [part]: choose(...(part === 'imports' ? NAMES : PARTS[part])) };
    }
    put(name, edited);
    return `${part} of ${name}`;
  };
  let serial = 0;
  const changes = {
    inside: (name: string) => edit(name, 'top', 'head', 'form', 'body'),
    outside: (name: string) => edit(name, 'type', 'level', 'level', 'imports'),
    several: () =>
      [...modules.keys()]
        .slice(-2)
        .map((name) => edit(name, 'level', 'top'))
        .join(),
    global() {
      const name = choose('shared', 'shared', 'lost');
      project.write({ [pathOf('global')]: `declare const ${name}: ${++serial};` });
      return 'global';
    },
    move(name: string) {
      const free = NAMES.find((one) => !modules.has(one));
      if (free) renameSync(project.path(pathOf(name)), project.path(pathOf(free)));
      else rmSync(project.path(pathOf(name)));
      if (free) modules.set(free, modules.get(name)!);
      modules.delete(name);
      return `${name} to ${free}`;
    },
    fix(name: string) {
      const faulty = NAMES.filter(
        (one) => !modules.has(one) || textOf(modules.get(one)!) !== textOf(first(one)),
      );
      for (const one of faulty) put(one, first(one));
      return faulty.length > 0 ? `back: ${faulty.join()}` : changes.inside(name);
    },
  };
  const { inside, outside, several, global, move, fix } = changes;
  const kinds = [
    inside,
    inside,
    inside,
    inside,
    outside,
    outside,
    outside,
    several,
    global,
    move,
    fix,
    fix,
  ];
  return { reset, change: () => choose(...kinds)(choose(...modules.keys())) };
}
