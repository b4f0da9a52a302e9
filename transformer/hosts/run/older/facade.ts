// Node gives CommonJS that comes from a hook of `module.register` a lesser `require`, and a cache
// of its own. So the hook gives an ES module that requires the file.
import { createRequire } from 'node:module';
import { parse } from 'cjs-module-lexer';
import { isExpandable } from '../../../core/endings';
import { readText } from '../../../project/files';
import { compile } from '../../../typescript/transpile/compile';
import { resolveRequire } from '../sources';

/** The names that Node would find in the built file. */
function namesOf(path: string, seen = new Set<string>()): string[] {
  if (seen.has(path)) return [];
  seen.add(path);
  const code = isExpandable(path) ? compile(path, 'commonjs').code : readText(path);
  const { exports, reexports } = parse(code);
  const reexported = reexports.flatMap((specifier) => {
    try {
      return namesOf(resolveRequire(specifier, path, createRequire(path).resolve), seen);
    } catch {
      // It is built in, or is no CommonJS, or `require` will say what is wrong.
      return [];
    }
  });
  return [...exports, ...reexported];
}

/** @param isModule Whether the file is an ES module that `require` has loaded. */
export function facade(path: string, isModule: boolean): string {
  const names = [...new Set(namesOf(path))]
    .filter((name) => name !== (isModule ? '__esModule' : 'default'))
    .map((name) => JSON.stringify(name));
  return [
    `import { createRequire } from 'node:module';`,
    `const all = createRequire(import.meta.url)(${JSON.stringify(path)});`,
    isModule ? '' : 'export default all;',
    ...names.map((name, i) => `const _${i} = all[${name}]; export { _${i} as ${name} };`),
  ].join('\n');
}
