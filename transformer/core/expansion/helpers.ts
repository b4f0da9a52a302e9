// Picks the helpers that a file needs. They follow the user's code, where hoisting reaches them and
// they move no line.
import type { Syntax } from '../syntax/block';
import type { ExpansionOptions } from './options';
import * as types from './helperTypes';
import type { Names } from './names';
import { FUNCTIONS } from './protocolText';

/**
 * Ends a comment, a template, a statement and many braces. A file that is being typed often ends
 * open, which would swallow the helpers and take the types from every block in it.
 */
const SEAL = `/* \` // */\n;${'}'.repeat(32)}\n`;

export const HELPERS_HEADING = '// Helpers for the with-blocks above.';

export function checkName(ordinal: number, names: Names): string {
  return names.helper(`check${ordinal}`);
}

/**
 * Each item has its own copy of the method check. Engines specialise a function to the classes
 * that it has seen, and a shared one makes a block five times slower once it has seen five.
 *
 * The check lets the look-up throw for `null` and `undefined`, and passes on a getter's error.
 * Any test for them beforehand makes a block with a tiny body 1.2 to 2 times slower, as
 * `bench/programs/tiny.ts` shows.
 */
function checker(async: boolean, { problems }: Syntax, names: Names): (name: string) => string {
  // A compiler emits despite errors, and a guess at what a malformed block meant must never run.
  const refusal = problems[0] && `throw new SyntaxError(${JSON.stringify(problems[0].message)});`;
  if (refusal) return (name) => `function ${name}(m: any): any { void m; ${refusal} }\n`;
  const a = async ? 'a' : '';
  const fits = `${names.helper('areMethods')}(m.__${a}enter__, m.__${a}exit__)`;
  const test = `try { if (${fits}) return m; } catch (error) { if (m) throw error; }`;
  const middle = `(m: any): any { ${test} return ${names.helper(async ? 'adaptAsync' : 'adapt')}(m, `;
  return (name) => `function ${name}${middle}${name}); }\n`;
}

/**
 * Without this around it, a statement would begin at its call of `__enter__`, and a debugger would
 * stop there. V8 begins it here only if the name is not a plain local, so the function names itself.
 */
const PASS_FUNCTION = `
function $pass<T>(value: T): T { void $pass; return value; }
`;

function needsOf({
  blocks,
}: Syntax): Record<'sync' | 'async' | 'asyncTarget' | 'yielding', boolean> {
  return {
    sync: blocks.some(({ async }) => !async),
    async: blocks.some(({ async }) => async),
    asyncTarget: blocks.some(({ async, items }) => async && items.some(({ target }) => target)),
    yielding: blocks.some(({ jumps }) => jumps),
  };
}

/** The functions of the protocol that the file's blocks call. */
function calledBy(syntax: Syntax): string[] {
  const { sync, async, asyncTarget, yielding } = needsOf(syntax);
  return [
    'areMethods',
    ...(sync ? ['adapt', 'exitWith'] : []),
    ...(async ? ['adaptAsync', 'exitWithAsync'] : []),
    ...(asyncTarget ? ['entered'] : []),
    ...(yielding ? ['abandon'] : []),
  ];
}

/** The text of those functions, and of all that they call. */
function carriedBy(syntax: Syntax): string {
  // A set's iterator reaches what is added on the way.
  const needed = new Set(calledBy(syntax));
  for (const name of needed) for (const used of FUNCTIONS[name]!.uses) needed.add(used);
  return [...needed].map((name) => `\n${FUNCTIONS[name]!.text}\n`).join('');
}

/** The statement that takes the functions from `specifier`. */
export function helpersImport(syntax: Syntax, names: Names, specifier: string): string {
  const imported = calledBy(syntax).map((name) => `${name} as ${names.helper(name)}`);
  return `import { ${imported.join(', ')} } from ${JSON.stringify(specifier)}; `;
}

/**
 * @param checks Whether each item is async, in the order of the names of their checks.
 * @param imported Whether {@link helpersImport} brings the functions.
 */
export function helpers(
  syntax: Syntax,
  checks: readonly boolean[],
  { dialect, indented }: ExpansionOptions,
  names: Names,
  imported: boolean,
): string {
  const { sync, async, asyncTarget } = needsOf(syntax);
  const parts = [
    !imported && carriedBy(syntax),
    !indented && PASS_FUNCTION,
    types.SHARED_TYPES,
    sync && types.SYNC_TYPES,
    async && types.ASYNC_TYPES,
    asyncTarget && types.ASYNC_TARGET_TYPES,
    ...(dialect === 'plain'
      ? []
      : [
          types.CHECKER_TYPES,
          sync && types.SYNC_CHECKER,
          async && types.ASYNC_CHECKER,
          asyncTarget && types.ASYNC_TARGET_CHECKER,
          dialect === 'branchless' && types.BRANCHLESS_CHECKER,
        ]),
  ];
  const [global, globalType] = syntax.shadowsGlobalThis
    ? ['(() => {}).constructor("return this")()', '{ Symbol: SymbolConstructor }']
    : ['(globalThis as any)', 'typeof globalThis'];
  const shared = parts
    .filter(Boolean)
    .join('')
    .replace(/\$(\w+)/g, (_, name: string) => names.helper(name))
    .replaceAll('GLOBAL_TYPE', globalType)
    .replaceAll('GLOBAL', global);
  const [plain, awaited] = [checker(false, syntax, names), checker(true, syntax, names)];
  const own = checks.map((isAsync, index) =>
    (isAsync ? awaited : plain)(checkName(index + 1, names)),
  );
  // The checks begin with a reserved word, which no last statement of the user's can take as its own.
  return `${syntax.endsOpen ? SEAL : ''}${HELPERS_HEADING}\n\n${own.join('')}${shared}`;
}
