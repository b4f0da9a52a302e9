// The source maps that the compiler makes of an expansion, pointed at the user's text.
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import ts from 'typescript';
import { Expansion } from '../../../../dist/transformer/core/expansion/Expansion';
import { restoreOutput } from '../../../../dist/transformer/core/mapping/outputMaps';
import { positionOf } from '../../../support/project';

const SOURCE = `// é
export function f() {
  with (opening(path) as file) < read(file); > after();
}
`;

function compile(options: ts.CompilerOptions) {
  const expansion = Expansion.of(SOURCE, 'a.ts', { shape: 'plain' })!;
  const compilerOptions = { target: ts.ScriptTarget.ES2022, inlineSources: true, ...options };
  return { expansion, ...ts.transpileModule(expansion.code, { compilerOptions }) };
}

/** The user's text from the place that `needle` in the script is mapped to. */
function behind(map: string, script: string, needle: string) {
  const [line, column] = positionOf(script, needle).split(':').map(Number);
  const found = originalPositionFor(new TraceMap(map), { line, column: column - 1 });
  return found.line && SOURCE.split('\n')[found.line - 1].slice(found.column);
}

function expectRestored(map: string, script: string) {
  expect(JSON.parse(map).sourcesContent).toEqual([SOURCE]);
  for (const text of ['opening', 'path', 'read', 'after'])
    expect(behind(map, script, text)).toMatch(new RegExp(`^${text}`));
  expect(behind(map, script, '__enter__()')).toMatch(/^opening/);
  expect(behind(map, script, 'let _with_exc')).toBeNull();
}

test('in a file of its own', () => {
  const { expansion, outputText, sourceMapText } = compile({ sourceMap: true });
  expectRestored(
    restoreOutput('a.js.map', sourceMapText, () => [expansion]),
    outputText,
  );
  expect(restoreOutput('a.js', outputText, () => [expansion])).toBe(outputText);
});

test('at the end of the script', () => {
  const { expansion, outputText } = compile({ inlineSourceMap: true });
  const split = (text) => text.split('//# sourceMappingURL=data:application/json;base64,');
  const [script, data] = split(restoreOutput('a.js', outputText, () => [expansion]));
  expect(script).toBe(split(outputText)[0]);
  expectRestored(Buffer.from(data, 'base64').toString(), script);

  const mention = `const a = '${outputText.slice(script.length)}';`;
  expect(restoreOutput('a.js', mention, () => [expansion])).toBe(mention);
});

test('after lines of the script were dropped or moved', () => {
  const { expansion, outputText, sourceMapText } = compile({ sourceMap: true });
  const lines = outputText.split('\n');
  const moved = lines.findIndex((line) => line.includes('read('));
  const script = lines
    .map((line, i) => (i === moved ? `moved ${line}` : line))
    .slice(1)
    .join('\n');
  const changes = new Map<number, unknown>([
    [0, 'dropped'],
    [moved, (column) => column + 'moved '.length],
  ]);
  expectRestored(
    restoreOutput('a.js.map', sourceMapText, () => [expansion], changes),
    script,
  );
});

test('that of a source without blocks stays as it is', () => {
  const { sourceMapText } = compile({ sourceMap: true });
  expect(restoreOutput('a.js.map', sourceMapText, () => [undefined])).toBe(sourceMapText);
});
