// Finds the warnings of a set of files in this process, with the checkout's own TypeScript.
import ts from 'typescript';
import { Expansion } from '../../../../dist/transformer/core/expansion/Expansion';
import { entryOf, expansionOptions } from '../../../../dist/transformer/project/pluginEntry';
import { findWarnings } from '../../../../dist/transformer/core/warnings';
import { answerNow } from '../../../../dist/transformer/core/warnings/compiler';
import { checkout, inTests } from '../../../support/toolchain';

const OPTIONS = {
  strict: true,
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  lib: ['lib.esnext.d.ts'],
  types: ['node'],
};

/** As under the types of Node 24. */
const GLOBALS = `declare module 'stream' { interface Writable { [Symbol.asyncDispose](): Promise<void> } }`;

const parsed = new Map<string, ts.SourceFile>();

export function compile(sources: Record<string, string>) {
  const [texts, expansions] = [new Map([[inTests('globals.d.ts'), GLOBALS]]), new Map()];
  for (const [name, text] of Object.entries(sources)) {
    const expansion = Expansion.of(text, inTests(name), expansionOptions(OPTIONS, ts.version));
    texts.set(inTests(name), expansion?.code ?? text);
    expansions.set(inTests(name), expansion);
  }
  const host: ts.CompilerHost = {
    ...ts.createCompilerHost(OPTIONS),
    getCurrentDirectory: () => checkout,
    fileExists: (path) => texts.has(path) || ts.sys.fileExists(path),
    directoryExists: undefined,
    getSourceFile(path, options) {
      if (texts.has(path)) return ts.createSourceFile(path, texts.get(path)!, options, true);
      if (!parsed.has(path))
        parsed.set(path, ts.createSourceFile(path, ts.sys.readFile(path)!, options, true));
      return parsed.get(path);
    },
  };
  const program = ts.createProgram([...texts.keys()], OPTIONS, host);
  const checker = program.getTypeChecker();
  const expansionOf = (file) => expansions.get(file.fileName);
  const files = Object.keys(sources).map((name) => {
    const file = program.getSourceFile(inTests(name))!;
    return { name, text: sources[name], file, expansion: expansionOf(file) };
  });

  return {
    checker,
    files,
    errors: () =>
      files.flatMap(({ name, file }) =>
        [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
          ({ messageText }) => `${name}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`,
        ),
      ),
    warnings: () =>
      files.flatMap(({ name, text, file }) =>
        answerNow(
          findWarnings([file], { checker, enums: ts, expansionOf }, entryOf({}).levels),
        )[0].map((warning) => {
          const lines = text.slice(0, warning.start).split('\n');
          return { ...warning, name, line: lines.length, column: lines.at(-1)!.length + 1 };
        }),
      ),
  };
}

export function edited(text: string, edits: { start: number; end: number; text: string }[]) {
  return edits
    .toSorted((a, b) => a.start - b.start)
    .reduceRight((all, edit) => all.slice(0, edit.start) + edit.text + all.slice(edit.end), text);
}
