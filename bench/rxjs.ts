import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PLUGIN, Project, tsconfig } from '../test/support/project';
import { install, TS7 } from '../test/support/toolchain';
import { HOLDERS, wrapped } from '../test/support/wrapped';

const EDITED = 'src/internal/operators/map.ts';

/** The sources of rxjs as published; or with a few blocks in each tenth file, and in the edited one. */
export function rxjs(withBlocks: boolean) {
  const root = join(install({ rxjs: '7.8.2' }), 'node_modules/rxjs');
  const names = readdirSync(join(root, 'src'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => `src/${name}`)
    .sort();
  const files: Record<string, string> = {};
  let changed = 0;
  for (const [index, name] of names.entries()) {
    // The one line that today's DOM types refuse.
    const text = readFileSync(join(root, name), 'utf8').replace(
      'serializer!(x!))',
      'serializer!(x!) as never)',
    );
    const { blocks, count } = wrapped(name, text, 343 + index * 7919, name === EDITED ? 1 : 0.3);
    const takes = withBlocks && count > 0 && (changed < index / 10 || name === EDITED);
    changed += Number(takes);
    files[name] = takes
      ? blocks.replace(/\(holding.*? as (bound\d+)\) {.*?;/g, '(holding(0) as $1) { touch($1);')
      : text;
  }
  const options = { types: [], lib: ['esnext', 'dom'], sourceMap: true, declaration: true };
  const project = new Project(TS7, {
    ...files,
    'src/holders.d.ts': HOLDERS,
    'tsconfig.json': tsconfig({ ...options, plugins: [{ ...PLUGIN, strict: true }] }),
  });
  let edits = 0;
  /** Saves a text with a new number in it, and gives a test of whether the output has that. */
  const save = (textWith: (mark: number) => string) => () => {
    const mark = 1_000_000 + ++edits;
    project.write({ [EDITED]: textWith(mark) });
    return () => project.read('dist/internal/operators/map.js').includes(`${mark}`);
  };
  return {
    project,
    editBody: save((mark) => files[EDITED].replace('let index = 0', `let index = ${mark}`)),
    editExport: save((mark) => `${files[EDITED]}export const added = ${mark};\n`),
  };
}
