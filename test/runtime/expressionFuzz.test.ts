// Mutated and truncated expressions, against an oracle built on TypeScript's parser.
import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { compile, elementwise, ExpressionError, operators, symbolic } from 'ts-with/operators';
import ts from 'typescript';

const f = (...args: unknown[]) => args.reduce<number>((sum, n) => sum * 3 + Number(n), 1);
const context = operators({ f });
const PARAMETERS = ['x', 'v'] as const;
const ARGUMENTS = [1.75, [2, 0.5, -3]] as const;

const { valid } = fc.letrec<{ valid: string }>((tie) => ({
  valid: fc.oneof(
    { maxDepth: 4, depthSize: 'large' },
    fc.constantFrom('x', 'v[0]', 'v[1]', '2', '10', '0.5', '.25', '3.', '1e-1'),
    ...[
      ['+', ' - '],
      ['*', '/', ' % '],
      ['**', ' ** '],
    ].map((symbols) =>
      fc
        .tuple(tie('valid'), fc.constantFrom(...symbols), tie('valid'))
        .map((parts) => parts.join('')),
    ),
    tie('valid').map((inner) => `-${inner}`),
    tie('valid').map((inner) => `(${inner})`),
    fc.array(tie('valid'), { maxLength: 3 }).map((args) => `f(${args.join(', ')})`),
  ),
}));

const edit = fc.tuple(
  fc.nat(),
  fc.constantFrom(0, 1, 1, 2, Infinity),
  fc.constantFrom('', '', '', ...'()[],.+-*/% xvfe01;=^?"\\`\n\0é🙂', '/*', '**'),
);
const mutated = fc
  .tuple(valid, fc.array(edit, { minLength: 1, maxLength: 2 }))
  .map(([text, edits]) =>
    edits.reduce((current, [place, removed, inserted]) => {
      const at = place % (current.length + 1);
      return current.slice(0, at) + inserted + current.slice(at + removed);
    }, text),
  );

class Refusal extends Error {}

function refuse(): never {
  throw new Refusal();
}

const BINARY: Record<string, (a: any, b: any) => unknown> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '**': (a, b) => a ** b,
};

function evaluate(node: ts.Node): any {
  if (ts.isParenthesizedExpression(node)) return evaluate(node.expression);
  if (ts.isNumericLiteral(node)) {
    const value = Number(node.text);
    return /^0[\dx]/.test(node.getText()) || value === Infinity ? refuse() : value;
  }
  if (ts.isIdentifier(node))
    return ARGUMENTS[PARAMETERS.indexOf(node.getText() as 'x')] ?? refuse();
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken) {
    return -evaluate(node.operand);
  }
  if (ts.isElementAccessExpression(node) && !node.questionDotToken) {
    let target: ts.Node = node.expression;
    while (ts.isParenthesizedExpression(target)) target = target.expression;
    if (ts.isNumericLiteral(target)) refuse();
    return Object(evaluate(target))[+evaluate(node.argumentExpression)];
  }
  if (ts.isCallExpression(node) && !node.questionDotToken && !node.arguments.hasTrailingComma) {
    return node.expression.getText() === 'f' ? f(...node.arguments.map(evaluate)) : refuse();
  }
  if (!ts.isBinaryExpression(node)) refuse();
  const symbol = node.operatorToken.getText();
  // JavaScript forbids -a ** b. TypeScript reads it as (-a) ** b, and we mean -(a ** b).
  const power = (base: ts.Node): any =>
    ts.isPrefixUnaryExpression(base) && base.operator === ts.SyntaxKind.MinusToken
      ? -power(base.operand)
      : evaluate(base) ** evaluate(node.right);
  if (symbol === '**') return power(node.left);
  return (BINARY[symbol] ?? refuse())(evaluate(node.left), evaluate(node.right));
}

const UNARY_BEFORE_POWER = 17006;

/** `[value]` if `text` is an expression of the language, and otherwise `[]`. */
function oracle(text: string): unknown[] {
  if (/\/[/*]/.test(text)) return [];
  const source = `(${text.replaceAll('-', '- ').replace(/([\d.]e-) /g, '$1')})`;
  const file = ts.createSourceFile('e.ts', source, ts.ScriptTarget.Latest, true);
  const faults: ts.Diagnostic[] = (file as any).parseDiagnostics;
  if (faults.some(({ code }) => code !== UNARY_BEFORE_POWER) || file.statements.length !== 1)
    return [];
  const { expression } = file.statements[0] as ts.ExpressionStatement;
  try {
    return ts.isParenthesizedExpression(expression) ? [evaluate(expression)] : [];
  } catch (error) {
    if (error instanceof Refusal) return [];
    throw error;
  }
}

function ours(text: string): unknown[] {
  let compiled;
  try {
    compiled = compile(text, context, PARAMETERS);
  } catch (error) {
    if (error instanceof ExpressionError && error.position <= text.length) return [];
    throw error;
  }
  return [compiled(...ARGUMENTS)];
}

const expressions = fc.sample(valid, { seed: 343, numRuns: 400 });

test('valid expressions have the value that the oracle gives', () => {
  for (const text of expressions) expect([text, ours(text)]).toEqual([text, [oracle(text)[0]]]);
});

test('a mutation is refused, or means what the oracle says', () => {
  const samples = fc.sample(mutated, { seed: 492, numRuns: 4000 });
  for (const text of samples) expect([text, ours(text)]).toEqual([text, oracle(text)]);
  const accepted = samples.filter((text) => ours(text).length).length;
  expect(Math.min(accepted, samples.length - accepted)).toBeGreaterThan(200);
});

test('symbolic text compiles back to the same value', () => {
  const printing = operators({ f: (...args) => `f(${args.join(', ')})` }, symbolic);
  for (const text of expressions) {
    const printed = compile(text, printing, PARAMETERS)(...PARAMETERS);
    expect([text, ours(printed)]).toEqual([text, ours(text)]);
  }
});

test('each element of an element-wise result is the numeric result', () => {
  for (const text of expressions.filter((text) => text.includes('x') && !text.includes('f'))) {
    const result = compile(text, elementwise, PARAMETERS)([ARGUMENTS[0]], ARGUMENTS[1]);
    expect([text, result]).toEqual([text, ours(text)]);
  }
});

test('where code generation is forbidden, closures give the same values', () => {
  const texts = [...expressions, `${'f(0, 0, -'.repeat(500)}x${')'.repeat(500)}`];
  const script = `
    const { compile, operators } = require('ts-with/operators');
    const context = operators({ f: ${f} });
    const texts = JSON.parse(require('fs').readFileSync(0, 'utf8'));
    const run = (text) => compile(text, context, ['x', 'v'])(...${JSON.stringify(ARGUMENTS)});
    const property = compile('x[0][x[1]]')([[], 'length']);
    console.log(JSON.stringify([property, ...texts.map(run)].map(String)));`;
  const flags = ['--disallow-code-generation-from-strings', '-e', script];
  const output = execFileSync(process.execPath, flags, {
    cwd: __dirname,
    input: JSON.stringify(texts),
  });
  expect(JSON.parse(String(output))).toEqual([undefined, ...texts.flatMap(ours)].map(String));
});
