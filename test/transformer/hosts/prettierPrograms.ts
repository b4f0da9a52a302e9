// Random programs full of what a formatter could get wrong, and a way to tell that two are the same.
import fc from 'fast-check';
import { expand } from 'ts-with/transformer';
import ts from 'typescript';

const MANAGERS = [
  'm',
  'opening(somewhereFarAway, { mode: "r" })',
  '(m as Lock)',
  '(m as A as B)',
  '((m as Lock) satisfies Other)',
  '(m satisfies Lock)',
  '(() => m as Lock)',
  '(c ? a : (b as Lock))',
  '(c ? a : () => b as Lock)',
  '(a ?? (b as Lock))',
  '(m as Lock)!',
  '((a, b))',
  '(a = b as Lock)',
  'a ?? b',
  'firstCondition ? firstManager : secondManager',
  'await f()',
  '(await (m as Lock))',
  '(yield m as Lock)',
  'make<FirstArgument, SecondArgument>()',
  '({ __enter__() {}, __exit__() {} })',
  'f(() => { with (inner as x) < use(x); > })',
];
const TARGETS = [
  '',
  '',
  'x',
  'this.file',
  'slots[0]',
  '(x)',
  '[o.a, ...o.b]',
  '{ a: o.a = 1 }',
  '{ x, y }',
  '{ x = 1, y: { z } = {}, [key]: w, ...rest }',
  '[p, , q = (1, 2), ...[r]]',
  '{ a = b as C }',
];
const STATEMENTS = [
  'f(x)',
  'ok = someLeftOperand > someRightOperand',
  'ok = someLeftOperand >> someRightOperand >>> another',
  'ok = someLeftOperand > (aRightOperand || anotherOperand)',
  'ok = someLeftOperand > /* why */ someRightOperand',
  'ok = (someLeftOperand > // why\n someRightOperand)',
  'ok = someLeftOperand < someRightOperand',
  'const made = make<FirstArgument, Second<Argument>>',
  'const map = new Map<FirstArgument, SecondArgument>()',
  'let typed: Record<FirstArgument, SecondArgument>',
  'type T = Record<FirstArgument, SecondArgument>',
  'v = w as Record<FirstArgument, SecondArgument>',
  'class C extends Base<FirstArgument, SecondArgument> implements I {}',
  '[a, b].forEach(f)',
  '(a || b).c()',
  '`a\n  b`.length',
  '-x',
  '/x/.test(y)',
  'return',
  'yield',
  'if (a) b; else c',
  '',
];
const BY_EXTENSION = {
  ts: ['(<Lock>m)', '(<T>(x: T) => x)'],
  tsx: ['(<Component first="attribute" second="attribute">text</Component>)', '(<a />).key'],
};
const COMMENTS = [
  ' /* c# */ ',
  ' // c#\n',
  '\n// c#\n',
  '\n/* c# */\n',
  ' /* c# */\n',
  '\n/**\n * c#\n */\n',
];

function programs(extension: 'ts' | 'tsx') {
  const gap = fc.oneof(
    { weight: 14, arbitrary: fc.constantFrom(' ', ' ', '\n') },
    { weight: 1, arbitrary: fc.constantFrom(...COMMENTS) },
  );
  const item = fc
    .tuple(gap, fc.constantFrom(...MANAGERS), fc.constantFrom(...TARGETS), gap, gap)
    // No line may break before an `as`.
    .map(([a, manager, target, b, c]) => a + manager + (target && ` as${b}${target}`) + c);
  const head = fc
    .tuple(fc.boolean(), gap, fc.array(item, { minLength: 1, maxLength: 3 }), fc.boolean(), gap)
    .map(
      ([async, a, items, comma, b]) =>
        `${async ? 'async ' : ''}with${a}(${items}${comma ? ',' : ''})${b}`,
    );
  const simple = fc
    .constantFrom(...STATEMENTS, ...BY_EXTENSION[extension])
    .map((text) => `${text};`);
  const { block } = fc.letrec<{ block: string; statement: string; list: string }>((tie) => ({
    statement: fc.oneof(
      { maxDepth: 3 },
      simple,
      simple,
      tie('block'),
      fc.tuple(tie('block'), tie('block')).map(([a, b]) => `if (c) ${a}\nelse ${b}`),
    ),
    list: fc
      .tuple(fc.array(fc.tuple(gap, tie('statement')), { maxLength: 2 }), gap)
      .map(([statements, end]) => statements.flat().join('') + end),
    block: fc
      .tuple(
        head,
        fc.oneof(
          tie('list').map((list) => `<\n${list}>\n`),
          tie('list').map((list) => `<${list}>\n`),
          tie('list').map((list) => `{${list}}`),
          tie('statement').filter((text) => !/^(const|let|type|class) /.test(text)),
        ),
      )
      .map((parts) => parts.join('')),
  }));
  return block.map((text) => {
    let count = 0;
    const numbered = text.replaceAll('#', () => `${count++}`);
    return {
      filepath: `file.${extension}`,
      text: `export async function* f() {\n${numbered}\n}\n`,
    };
  });
}

export function samples(seed: number, numRuns: number) {
  const options = fc.record({
    printWidth: fc.constantFrom(1, 20, 40, 80),
    semi: fc.boolean(),
    useTabs: fc.boolean(),
    trailingComma: fc.constantFrom('all', 'none'),
    experimentalOperatorPosition: fc.constantFrom('start', 'end'),
  });
  return fc
    .sample(fc.tuple(fc.oneof(programs('ts'), programs('tsx')), options), { seed, numRuns })
    .map(([{ text, filepath }, rest]) => ({ text, options: { filepath, ...rest } }));
}

/** The syntax tree of the expansion, without what a formatter may change. */
export function meaningOf(text: string, fileName: string) {
  const { code, diagnostics } = expand(text, { fileName });
  if (diagnostics[0])
    throw new Error(`${diagnostics[0].message} at line ${diagnostics[0].line} of\n${text}`);
  const describe = (node: ts.Node): string => {
    if (ts.isParenthesizedExpression(node)) return describe(node.expression);
    if (ts.isEmptyStatement(node) || (ts.isJsxText(node) && !node.text.trim())) return '';
    const { text = '', operator = '' } = ts.isSourceFile(node)
      ? {}
      : (node as { text?; operator? });
    let children = '';
    ts.forEachChild(node, (child) => void (children += describe(child)));
    return `(${node.kind} ${operator}${ts.isJsxText(node) ? text.trim() : text}${children})`;
  };
  const withoutHelpers = code.replace(/\/\/ Helpers for the with-blocks[^]*/, '');
  return describe(ts.createSourceFile(fileName, withoutHelpers, ts.ScriptTarget.Latest));
}
