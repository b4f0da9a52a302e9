// What `expand` costs, in this process.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expand } from 'ts-with/transformer';
import ts from 'typescript';
import { inTurns, median, medianTimes, report, timeOf } from './measure';

const FORMS = { brace: ['{', '}'], angle: ['<', '>'] };

function repeat(count: number, piece: (index: number) => string) {
  return Array.from({ length: count }, (_, index) => piece(index)).join('');
}

/** Every function is one block. */
function fullOfBlocks([open, close]: string[], count: number) {
  return repeat(
    count,
    (i) => `export function load${i}(path: string, limit: number): string[] {
  with (opening(path) as file) ${open}
    const lines = file.read().split('\\n');
    if (lines.length > limit) throw new RangeError(\`too long: \${path}\`);
    return lines.filter((line) => line.length > ${i});
  ${close}
}
`,
  );
}

const parse = (text) => ts.createSourceFile('a.ts', text, ts.ScriptTarget.Latest);

function expandWhole(source: string) {
  const result = expand(source);
  if (result.diagnostics.length > 0) throw new Error(result.diagnostics[0].message);
  // Reading a character makes the engine join the pieces of the text.
  result.code.charCodeAt(result.code.length >> 1);
  return result;
}

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');

/** The median time of one call. Batches after a collection make each pay for its own garbage. */
async function timesOfCalls(actions: (() => unknown)[]) {
  const BATCH = 15;
  const batchOf = (action) => () => {
    collect();
    return timeOf(() => {
      for (let call = 0; call < BATCH; call++) action();
    });
  };
  const samples = await inTurns(8, actions.map(batchOf));
  return samples.map((times) => median(times.slice(1)) / BATCH);
}

export async function expansion() {
  // Stock TypeScript cannot parse the angle form, so both are set beside a parse of the brace form.
  const braces = fullOfBlocks(FORMS.brace, 1000);
  for (const form of ['brace', 'angle'] as const) {
    const source = fullOfBlocks(FORMS[form], 1000);
    const [parsed, code, withMap] = await timesOfCalls([
      () => parse(braces),
      () => expandWhole(source),
      () => expandWhole(source).map,
    ]);
    report(`expand, ${form} form / one parse`, code, parsed, 'ms');
    report(`the same, and reading its source map`, withMap, parsed, 'ms');
  }
  const plain = braces.replaceAll('with (opening(path) as file)', '');
  const [parsed, skipped] = await timesOfCalls([() => parse(plain), () => expand(plain)]);
  report('expand, no blocks / one parse', skipped, parsed, 'ms');
}

/** The megabytes that a result with its map keeps alive. */
function retainedBy(source: string) {
  const sample = () => {
    collect();
    const before = process.memoryUsage().heapUsed;
    const results = Array.from({ length: 5 }, () => ({ ...expandWhole(source) }));
    collect();
    return (process.memoryUsage().heapUsed - before) / results.length / 2 ** 20;
  };
  return median([sample(), sample(), sample()]);
}

const SHAPES = {
  'file length': ([open, close], n) =>
    `with (m) ${open}\n${repeat(n * 400, (i) => `  total += f(${i}) > 1;\n`)}${close}`,
  'block count': (form, n) => fullOfBlocks(form, n * 40),
  'blocks on one line': ([open, close], n) =>
    `with (m as x) ${open} f(x); ${close}; `.repeat(n * 100),
  nesting: ([open, close], n) =>
    (`with (m as x) ${open}\nf(x);\n`.repeat(n) + `${close}\n`.repeat(n)).repeat(50),
};

/** Linear growth is a ratio of ten. */
export async function scaling() {
  for (const [shape, make] of Object.entries(SHAPES)) {
    for (const [form, delimiters] of Object.entries(FORMS)) {
      const [small, large] = [10, 100].map((n) => make(delimiters as [string, string], n));
      // Ten small files, so that both sides make as much garbage and meet the collector alike.
      const [tenSmall, oneLarge] = await medianTimes(2, 7, [
        () => Array.from({ length: 10 }, () => ({ ...expandWhole(small) })),
        () => ({ ...expandWhole(large) }),
      ]);
      report(`${shape} ×10, ${form} form: time`, oneLarge, tenSmall / 10, 'ms');
      report(`${shape} ×10, ${form} form: memory`, retainedBy(large), retainedBy(small), 'MB');
    }
  }
}
