// Picks the helpers that a file needs. They follow the user's code, where hoisting reaches them and
// they move no line.
import type { Syntax } from '../syntax/block';
import type { ExpansionOptions } from './Expansion';
import * as functions from './helperFunctions';
import * as types from './helperTypes';
import type { Names } from './names';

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
 */
function checker(async: boolean, { problems }: Syntax, names: Names): (name: string) => string {
  // A compiler emits despite errors, and a guess at what a malformed block meant must never run.
  const refusal = problems[0] && `throw new SyntaxError(${JSON.stringify(problems[0].message)});`;
  if (refusal) return (name) => `function ${name}(m: any): any { void m; ${refusal} }\n`;
  const a = async ? 'a' : '';
  const fits = `typeof m?.__${a}enter__ === "function" && typeof m.__${a}exit__ === "function"`;
  const middle = `(m: any): any { return ${fits} ? m : ${names.helper(async ? 'adaptAsync' : 'adapt')}(m, `;
  return (name) => `function ${name}${middle}${name}); }\n`;
}

function needsOf({ blocks }: Syntax): Record<keyof typeof functions.IMPORTED, boolean> {
  return {
    sync: blocks.some(({ async }) => !async),
    async: blocks.some(({ async }) => async),
    asyncTarget: blocks.some(({ async, items }) => async && items.some(({ target }) => target)),
  };
}

/** The statement that takes the functions from `specifier`. */
export function helpersImport(syntax: Syntax, names: Names, specifier: string): string {
  const needs = needsOf(syntax);
  const imported = Object.entries(functions.IMPORTED).flatMap(([need, list]) =>
    needs[need as keyof typeof needs] ? list.map((name) => `${name} as ${names.helper(name)}`) : [],
  );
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
    ...(imported
      ? []
      : [
          functions.SHARED_FUNCTIONS,
          sync && functions.SYNC_FUNCTIONS,
          async && functions.ASYNC_FUNCTIONS,
          asyncTarget && functions.ASYNC_TARGET_FUNCTIONS,
        ]),
    !indented && functions.PASS_FUNCTION,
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
