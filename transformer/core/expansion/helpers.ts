// Picks the helpers that a file needs. They follow the user's code, where hoisting reaches them and
// they move no line.
import type { Syntax } from '../syntax/block';
import type { Names } from './names';
import { isForChecker, type ExpansionOptions } from './options';
import { FUNCTIONS, TYPES, TYPES_MODULE, type HelperTexts } from './protocolText';
import { flowOf } from './template';

/**
 * Ends a comment, a template, a statement and many braces. A file that is being typed often ends
 * open, which would swallow the helpers and take the types from every block in it.
 */
const SEAL = `/* \` // */\n;${'}'.repeat(32)}\n`;

export const HELPERS_HEADING = '// Helpers for the with-blocks above.';

// Only a checker needs these two, so a build leaves them and their calls out of its output.
const SWALLOWED = `function $swallowed(can: false): never;
function $swallowed(can: boolean): void;
function $swallowed(): void {}`;
const FINISH = `function $finish(exc: boolean, manager: unknown, exit: any): any {
  return exc && exit.call(manager, null, null, null);
}`;

const PLACEHOLDER = /\$(\w+)|\b(?:GLOBAL|GLOBAL_TYPE|TYPES_MODULE|MESSAGE)\b/g;

/** The names that a file's blocks use. */
interface Needs {
  readonly functions: Set<string>;
  readonly types: Set<string>;
}

function needsOf({ blocks }: Syntax, options: ExpansionOptions): Needs {
  const [functions, types] = [new Set<string>(), new Set<string>()];
  for (const { async, items, jumps } of blocks) {
    const ending = async ? 'Async' : '';
    functions.add('areMethods').add(`adapt${ending}`).add(`exitWith${ending}`);
    types.add(`Adapt${ending}`);
    if (async && items.some(({ target }) => target)) {
      functions.add('entered');
      types.add('Unbox');
    }
    if (jumps) functions.add('abandon');
    if (items.some(({ isLiteral }) => isLiteral)) types.add('Literal');
    if (isForChecker(options.shape)) types.add(`Swallows${ending}`);
  }
  return { functions, types };
}

/** The texts of those declarations, and of all that they use. */
function copiesOf(wanted: Iterable<string>, declarations: HelperTexts): string[] {
  // A set's iterator reaches what is added on the way.
  const needed = new Set(wanted);
  for (const name of needed) for (const used of declarations[name]!.uses) needed.add(used);
  return [...needed].map((name) => declarations[name]!.text);
}

/** An import in a type leaves a script a script, and nothing in the output. */
function importOfType(name: string): string {
  const parameter = name.startsWith('Swallows') ? '<M>' : '';
  return `type $${name}${parameter} = import(TYPES_MODULE).${name}${parameter};`;
}

/** A compiler emits despite errors, and a guess at what a malformed block meant must never run. */
const REFUSAL = 'function $areMethods(..._: any[]): any { throw new SyntaxError(MESSAGE); }';

/** The statement that takes the functions from `options.helpersFrom`. */
export function helpersImport(syntax: Syntax, options: ExpansionOptions, names: Names): string {
  const { functions } = needsOf(syntax, options);
  const imported = [...functions].map((name) => `${name} as ${names.helper(name)}`);
  return `import { ${imported.join(', ')} } from ${JSON.stringify(options.helpersFrom)};`;
}

/**
 * All that follows the user's code. Every second part is a call that a stack trace may pass through.
 *
 * @param imported Whether {@link helpersImport} brings the functions.
 */
export function helpers(
  syntax: Syntax,
  options: ExpansionOptions,
  names: Names,
  imported: boolean,
  newline: string,
): string[] {
  const { functions, types } = needsOf(syntax, options);
  const endsFlowByCall =
    isForChecker(options.shape) &&
    syntax.blocks.some((block) => flowOf(block, options) !== 'switch');
  const [problem] = syntax.problems;
  if (problem) functions.delete('areMethods');
  const declarations = [
    ...(problem ? [REFUSAL] : []),
    ...(imported ? [] : copiesOf(functions, FUNCTIONS)),
    ...(endsFlowByCall ? [SWALLOWED] : []),
    ...(options.shape === 'branchless' ? [FINISH] : []),
    ...(options.indented ? copiesOf(types, TYPES) : [...types].map(importOfType)),
  ];
  const { shadowsGlobalThis, endsOpen } = syntax;
  const values: Record<string, string> = {
    GLOBAL: shadowsGlobalThis ? '(() => {}).constructor("return this")()' : '(globalThis as any)',
    GLOBAL_TYPE: shadowsGlobalThis ? '{ Symbol: SymbolConstructor }' : 'typeof globalThis',
    TYPES_MODULE: JSON.stringify(TYPES_MODULE),
    MESSAGE: JSON.stringify(problem?.message),
  };
  const fill = (part: string): string =>
    part
      .replaceAll('\n', newline)
      .replace(PLACEHOLDER, (word, name?: string) => (name ? names.helper(name) : values[word]!));

  const marked = `${endsOpen ? SEAL : ''}${HELPERS_HEADING}\n${declarations.join('\n')}\n`;
  return marked.split(/[«»]/).map(fill);
}
