// The expansion of one item, as PEP 343 specifies it. Every host runs this one template, and
// warnings/items.ts finds its parts again in a checker's tree.
import type { Names } from './names';
import type { Dialect } from './options';

/**
 * The lines before and after the body. `[[ ]]` marks the code that stack traces pass through. A
 * debugger stops at each statement that begins there, and passes over the others.
 */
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

/** Binding one name cannot fail. An object pattern that is assigned needs parentheses. */
export const TARGETS = ['none', 'named', 'declared', 'assigned', 'parenthesized'] as const;

export interface Variant {
  readonly async: boolean;
  readonly target: (typeof TARGETS)[number];
  /**
   * Whether the manager and its value are assigned after they are declared. In a loop, the type of
   * a constant would depend on itself, through the call that ends control flow.
   */
  readonly assignedLater: boolean;
  /** Whether the expression is kept from the type that the check expects, which would be its `this`. */
  readonly ownThis: boolean;
  /**
   * For a block that yields: the name of its variable that says that it has ended by itself. One that is
   * left without that, and without an error, was in a generator that has been closed.
   */
  readonly ended?: { readonly name: string; readonly declares: boolean };
  /** Whether people will read it, who have no use for what is there for a debugger. */
  readonly indented: boolean;
}

export function template(
  { async, target, assignedLater, ownThis, ended, indented }: Variant,
  dialect: Dialect,
  names: Names,
): Template {
  const [mgr, exit, value, exc, error] = ['mgr', 'exit', 'value', 'exc', 'error'].map(
    names.local,
  ) as [string, string, string, string, string];
  const helper = (name: string): string => names.helper(async ? `${name}Async` : name);
  const isReadable = dialect === 'readable';
  const isChecked = dialect === 'typed' || dialect === 'branchless';
  const cast = (code: string, type: string): string => (isReadable ? code : `(${code} as ${type})`);
  const declare = (name: string, mark = ''): string =>
    assignedLater ? `let ${name}; ${mark}${name}` : `${mark}const ${name}`;
  const wait = async ? 'await ' : '';
  const a = async ? 'a' : '';

  const [open, close] = ownThis && !isReadable ? ['{ m: ', ' }.m'] : ['', ''];
  const enter = `${wait}${mgr}.[[__${a}enter__]]()`;
  const syncEnter = isChecked ? `, ${names.helper('syncOf')}(${mgr})?.__enter__()` : '';
  const unbox = cast(names.helper('entered'), names.helper('Unbox'));
  const passed = indented ? enter : `${names.helper('pass')}(${enter})`;
  const entered = async && !isReadable ? `${unbox}(${enter}${syncEnter})` : passed;
  const exitWith = `${wait}[[${helper('exitWith')}]](${mgr}, ${exit}, ${error})`;
  const swallowed = isChecked ? `\n      ${helper('swallowed')}(${mgr});` : '';
  const finish =
    dialect === 'branchless'
      ? `${wait}[[${names.helper('finish')}]](${exc}, ${mgr}, ${exit});`
      : `if (${exc}) ${wait}${exit}.[[call]](${mgr}, null, null, null);`;
  const bind = {
    none: '',
    named: `const ${CODE} = ${value};`,
    declared: `const ${CODE} [[= ${value};]]`,
    assigned: `${CODE} [[= ${value};]]`,
    parenthesized: `(${CODE} [[= ${value});]]`,
  }[target];

  return {
    before: `
  ${COMMENTS}
  ${declare(mgr, '[[')} = ${isReadable ? helper('checked') : cast(CHECK, helper('Check'))}(${open}]]${CODE}[[${close});]]
  const ${exit}${isReadable ? '' : ': any'} = ${mgr}.__${a}exit__;
  ${bind ? `${declare(value)} = ${entered}` : passed};
  let ${exc} = true;${ended?.declares ? `\n  let ${ended.name} = false;` : ''}
  try {
    try {${bind && `\n      ${COMMENTS}\n      ${bind}`}`,
    after: `
    } catch (${error}) {
      ${exc} = false;
      if (!${async ? `(${exitWith})` : exitWith}) [[throw]] ${error};${swallowed}
    }${ended ? `\n    ${ended.name} = true;` : ''}
  } finally {${ended ? `\n    ${names.helper('abandon')}(${mgr}, ${exc}, ${ended.name});` : ''}
    ${finish}
  }
`,
  };
}
