// TypeScript's language service on the expansion of one file, in this process.
import ts from 'typescript';
import { Expansion } from '../../../../dist/transformer/core/expansion/Expansion';
import { FileMap } from '../../../../dist/transformer/core/mapping/FileMap';
import { expansionOptions } from '../../../../dist/transformer/project/pluginEntry';
import { restoreDiagnostics } from '../../../../dist/transformer/typescript/classic/diagnostics';
import { checkout, inTests } from '../../../support/toolchain';

const OPTIONS: ts.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.Preserve,
  lib: ['lib.es2018.d.ts', 'lib.esnext.disposable.d.ts'],
  types: [],
};

export const GLOBALS = `declare class Guard { __enter__(): number; __exit__(): void }
declare const lock: Guard, maybe: Guard | undefined, promised: Promise<Guard>, make: () => Guard;
declare const later: { __aenter__(): Promise<void>; __aexit__(): Promise<void> };
declare function use(...values: unknown[]): void;`;

const registry = ts.createDocumentRegistry();

export const FORMAT = {
  ...ts.getDefaultFormatCodeSettings('\n'),
  indentSize: 2,
  tabSize: 2,
};

/** A service on one text, which it takes as it is. */
export function serviceOn(path: string, text: string, options = OPTIONS) {
  const texts = new Map([
    [path, text],
    [inTests('globals.d.ts'), GLOBALS],
  ]);
  const readFile = (name) => texts.get(name) ?? ts.sys.readFile(name);
  const host: ts.LanguageServiceHost = {
    readFile,
    fileExists: (name) => texts.has(name) || ts.sys.fileExists(name),
    getScriptFileNames: () => [...texts.keys()],
    getScriptVersion: (name) => texts.get(name) ?? '',
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(readFile(name) ?? ''),
    getCompilationSettings: () => options,
    getCurrentDirectory: () => checkout,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  };
  return ts.createLanguageService(host, registry);
}

export function open(source: string, given: ts.CompilerOptions = {}, name = 'a.ts') {
  const [path, options] = [inTests(name), { ...OPTIONS, ...given }];
  const expansion = Expansion.of(source, path, expansionOptions(options, ts.version))!;
  const service = serviceOn(path, expansion.code, options);

  /** The compiler's diagnostics of some kinds, as the user gets them. */
  function diagnostics(...kinds: ('syntactic' | 'semantic' | 'suggestion')[]) {
    const file = service.getProgram()!.getSourceFile(path)!;
    const find = (one) => (one === file ? { expansion, original: file } : undefined);
    const ask = {
      syntactic: service.getSyntacticDiagnostics,
      semantic: service.getSemanticDiagnostics,
      suggestion: service.getSuggestionDiagnostics,
    };
    return kinds
      .flatMap((kind) =>
        restoreDiagnostics(ask[kind](path), find, kind, kind === 'syntactic' ? [file] : []),
      )
      .map(({ code, messageText, start, length, relatedInformation = [] }) => ({
        code,
        message: ts.flattenDiagnosticMessageText(messageText, '\n'),
        start,
        end: start + length,
        related: relatedInformation.map((one) => source.slice(one.start, one.start + one.length)),
      }));
  }

  return { path, expansion, service, map: new FileMap(expansion), diagnostics };
}

/** A text without its one or two `¦`, and the span that those mark. */
export function unmarked(marked: string) {
  const [before, inside, after] = marked.split('¦');
  const start = before.length;
  const span = { start, end: start + (after === undefined ? 0 : inside.length) };
  return { text: marked.replaceAll('¦', ''), span };
}

/** TypeScript's changes as edits. */
export const editsOf = (changes: readonly ts.TextChange[]) =>
  changes.map(({ span, newText }) => ({
    start: span.start,
    end: span.start + span.length,
    text: newText,
  }));
