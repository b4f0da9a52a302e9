// The expansion of one item, as PEP 343 specifies it. Every host runs this one template.
import type { Names } from './names';

/**
 * Who reads the expansion.
 *
 * - `plain`: people, and tools that only run it.
 * - `typed`: TypeScript 7. It adds a call that does nothing, and whose type ends control flow where
 *   the manager cannot swallow.
 * - `branchless`: TypeScript 5.9 and 6, which report a false missing return if `finally` has a
 *   branch. Like `typed`, with that branch moved into a helper.
 */
export type Dialect = 'plain' | 'typed' | 'branchless';

/** The lines before and after the body. `[[ ]]` marks the code that stack traces pass through. */
export interface Template {
  readonly before: string;
  readonly after: string;
}

/** The user's expression, and the second time their target. */
export const CODE = '%code%';
/** The comments that stand before that code in the head. */
export const COMMENTS = '%comments%';
/** The name of the item's own method check. */
export const CHECK = '%check%';

export const TARGETS = ['none', 'declared', 'assigned'] as const;

interface Variant {
  readonly async: boolean;
  readonly target: (typeof TARGETS)[number];
}

export function template({ async, target }: Variant, dialect: Dialect, names: Names): Template {
  const [mgr, exit, value, exc, error] = ['mgr', 'exit', 'value', 'exc', 'error'].map(
    (name) => names.prefix + name,
  );
  const helper = (name: string): string => names.helper(async ? `${name}Async` : name);
  const wait = async ? 'await ' : '';
  const a = async ? 'a' : '';

  const enter = `${wait}${mgr}.[[__${a}enter__]]()`;
  const entered = async ? `${names.helper('entered')}(${enter})` : enter;
  const exitWith = `${wait}[[${helper('exitWith')}]](${mgr}, ${exit}, ${error})`;
  const swallowed = dialect === 'plain' ? '' : `\n      ${helper('swallowed')}(${mgr});`;
  const finish =
    dialect === 'branchless'
      ? `${wait}[[${names.helper('finish')}]](${exc}, ${mgr}, ${exit});`
      : `if (${exc}) ${wait}${exit}.[[call]](${mgr}, null, null, null);`;
  const bind = `
      ${COMMENTS}
      ${target === 'declared' ? 'const ' : ''}${CODE} [[= ${value};]]`;

  return {
    before: `
  ${COMMENTS}
  [[const ${mgr} = (${CHECK} as ${helper('Check')})(]]${CODE}[[);]]
  const ${exit}: any = ${mgr}.__${a}exit__;
  ${target === 'none' ? enter : `const ${value} = ${entered}`};
  let ${exc} = true;
  try {
    try {${target === 'none' ? '' : bind}`,
    after: `
    } catch (${error}) {
      ${exc} = false;
      if (!${async ? `(${exitWith})` : exitWith}) [[throw]] ${error};${swallowed}
    }
  } finally {
    ${finish}
  }
`,
  };
}
