// The expansion of one item, as PEP 343 specifies it. Every host runs this one template.
import type { Block } from '../syntax/block';
import type { Names } from './names';
import { isForChecker, type Shape, type ExpansionOptions } from './options';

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

export interface Variant {
  readonly async: boolean;
  /** Binding one name cannot fail. An object pattern that is assigned needs parentheses. */
  readonly target: 'none' | 'named' | 'declared' | 'assigned' | 'parenthesized';
  readonly isLiteral: boolean;
  readonly flow: Flow;
  /**
   * Whether the body has assignments, and a `catch` further out may get its error. A checker shows them to
   * that `catch` only if each try statement between has a `finally`, so it is given an idle one.
   */
  readonly isCaught: boolean;
  /**
   * For a block that yields: the name of its variable that says that it has ended by itself. One that is
   * left without that, and without an error, was in a generator that has been closed.
   */
  readonly ended?: { readonly name: string; readonly declares: boolean };
}

/**
 * How a checker is told that nothing follows the `catch` of a manager that cannot swallow.
 *
 * - `call`: by a call whose type is `never`. To follow any variable past it, the checker needs the manager's
 *   type. In a loop, that type may in turn need the variable's, which is error 7022 for a constant.
 * - `switch`: by a switch that covers every case. The checker asks whether it does only for a variable that
 *   has another type at the end of the body than in the `catch`, so there must be an end to reach.
 * - `callAndLet`: by the call, with variables in place of constants, whose types may go round a loop.
 */
export type Flow = 'call' | 'switch' | 'callAndLet';

export function flowOf(
  { loop, isSteady, hidesLoop }: Block,
  { noImplicitAny }: ExpansionOptions,
): Flow {
  // In a loop that follows such a call, the checker gives every variable the type `never`.
  if (isSteady || hidesLoop) return 'switch';
  // Without that option, a variable that is declared with no value has no type.
  return loop && noImplicitAny ? 'callAndLet' : 'call';
}

/** Finds the statements that only a checker needs, in an expansion and in the JavaScript that is made of it. */
export function idleCode({ local, helper }: Names): RegExp {
  const exit = local('exit');
  const forms = [
    String.raw`${helper('swallowed')}\(${exit}\b[^;]*;`,
    String.raw`switch \(${exit}\b[^}]*}`,
    String.raw`finally {\s*${exit};\s*}`,
  ];
  return new RegExp(forms.join('|'), 'g');
}

export function template(
  { async, target, isLiteral, flow, isCaught, ended }: Variant,
  shape: Shape,
  names: Names,
): Template {
  const [given, mgr, exit, value, exc, error] = [
    'given',
    'mgr',
    'exit',
    'value',
    'exc',
    'error',
  ].map(names.local) as [string, string, string, string, string, string];
  const helper = (name: string): string => names.helper(async ? `${name}Async` : name);
  const isChecked = isForChecker(shape);
  const hasTypes = shape !== 'readable';
  const cast = (code: string, type: string): string => (hasTypes ? `(${code} as ${type})` : code);
  const declare = (name: string, mark = ''): string =>
    flow === 'callAndLet' ? `let ${name}; ${mark}${name}` : `${mark}const ${name}`;
  // An engine places the frame of a function that waits at its `await`.
  const wait = async ? '[[await]] ' : '';
  const a = async ? 'a' : '';

  const [open, close] =
    isLiteral && hasTypes ? ['(', `) satisfies ${names.helper('Literal')}`] : ['', ''];
  // Engines specialise code to the classes that it has seen, so each item looks the methods up for itself.
  const methods = ['enter', 'exit'].map((step) => `${cast(given, 'any')}.[[__${a}${step}__]]`);
  const fits = `${names.helper('areMethods')}(${methods.join(', ')})`;
  const adapt = `${cast(`[[${helper('adapt')}]]`, helper('Adapt'))}[[(${given}]])`;
  const enter = `${wait}${mgr}.[[__${a}enter__]]()`;
  const entered = async
    ? `${cast(names.helper('entered'), names.helper('Unbox'))}(${enter})`
    : enter;
  const exitWith = `${wait}[[${helper('exitWith')}(]]${mgr}, ${exit}, ${error})`;
  const swallows = `${exit} as ${helper('Swallows')}<typeof ${given}> | false`;
  const flowStatement =
    flow === 'switch'
      ? `switch (${swallows}) { case false: throw ${error}; }`
      : `${names.helper('swallowed')}(${swallows});`;
  // In a loop whose body reads a module's constant, V8 loses track of `exit` and does not inline this call,
  // which costs a few nanoseconds. It would if the method were looked up again here, but PEP 343 forbids that.
  const finish =
    shape === 'branchless'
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
  ${declare(given, '[[')} = ${open}]]${CODE}[[${close};]]
  ${declare(mgr)} = ${fits} ? ${cast(given, 'never')} : ${adapt};
  const ${exit}${hasTypes ? ': any' : ''} = ${mgr}.__${a}exit__;
  ${bind ? `${declare(value)} = ${entered}` : enter};
  let ${exc} = true;${ended?.declares ? `\n  let ${ended.name} = false;` : ''}
  try {
    try {${bind && `\n      ${COMMENTS}\n      ${bind}`}`,
    after: `
    } catch (${error}) {
      ${exc} = false;
      if (!${async ? `(${exitWith})` : exitWith}) [[throw]] ${error};${isChecked ? `\n      ${flowStatement}` : ''}
    }${isChecked && isCaught ? ` finally { ${exit}; }` : ''}${ended ? `\n    ${ended.name} = true;` : ''}
  } finally {${ended ? `\n    ${names.helper('abandon')}(${mgr}, ${exc}, ${ended.name});` : ''}
    ${finish}
  }
`,
  };
}
