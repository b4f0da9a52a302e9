import type { Problem, Span, Syntax } from '../syntax/block';
import { findBlocks } from '../syntax/findBlocks';
import { Lines } from '../syntax/Lines';
import { helpers, helpersImport } from './helpers';
import { Indented, SameLines } from './layout';
import { chooseNames, type Names } from './names';
import { isForChecker, type ExpansionOptions } from './options';
import { Origin, PositionMap } from './PositionMap';
import { Renderer, type PlacedItem } from './Renderer';
import { Writer } from './Writer';

/** A syntax error to end a file with, so that a compiler fails on a fault that it cannot see. */
export const DELIBERATE_ERROR = ')';

const ENDS_IN_COMMENT = /\/\/|\*\/\s*$/;

/** A file that has blocks, with what they become. This is what every host works from. */
export class Expansion {
  readonly code: string;
  /** Where the user's code ends in `code`, and the helpers begin. */
  readonly helpersStart: number;
  /** Otherwise it is a script, whose top level is global. */
  readonly isModule: boolean;
  readonly names: Names;
  readonly items: readonly PlacedItem[];
  readonly sourceLines: Lines;
  readonly codeLines: Lines;
  readonly positions: PositionMap;

  /** Gives `undefined` for a file without blocks, which a host leaves as it is. */
  static of(source: string, fileName: string, options: ExpansionOptions): Expansion | undefined {
    const syntax = findBlocks(source, fileName);
    if (!syntax) return undefined;
    const refusal = isForChecker(options.shape) && !options.onlyLinted && syntax.tooManyInARow;
    const usable = refusal ? { ...syntax, blocks: [], problems: [refusal] } : syntax;
    return new Expansion(source, fileName, usable, options);
  }

  private constructor(
    readonly source: string,
    readonly fileName: string,
    readonly syntax: Syntax,
    readonly options: ExpansionOptions,
  ) {
    this.sourceLines = new Lines(source);
    this.isModule = syntax.isModule || !!options.format;
    this.names = chooseNames(source, syntax, this.isModule, options.shape === 'readable');
    const writer = new Writer(source);
    const { newline, items } = this.#render(writer);
    this.items = items;
    this.helpersStart = writer.length;
    this.#writeHelpers(writer, newline);
    this.code = writer.text;
    this.codeLines = new Lines(this.code);
    this.positions = new PositionMap(writer.segments);
  }

  get #importsHelpers(): boolean {
    const { isEsModule, blocks, problems } = this.syntax;
    const { helpersFrom, format } = this.options;
    const isSound = blocks.length > 0 && problems.length === 0;
    return helpersFrom !== undefined && (isEsModule || format === 'module') && isSound;
  }

  /** A newer compiler may read what our parser could not, and must not accept blocks whose ends were guessed. */
  get #hasDeliberateError(): boolean {
    const { unread, problems } = this.syntax;
    return !!unread && problems.length === 0 && !!this.options.isNative;
  }

  /** Whether a syntax error at `span` of the code is the one that was put there to stop a compiler. */
  isDeliberateError({ start }: Span): boolean {
    return this.#hasDeliberateError && start >= this.code.length - DELIBERATE_ERROR.length;
  }

  /** Writes the user's code and its blocks, and gives the line end of generated code and the places of the items. */
  #render(writer: Writer): { newline: string; items: readonly PlacedItem[] } {
    const { syntax, options, sourceLines, source } = this;
    const layout = new (options.indented ? Indented : SameLines)(writer, syntax, sourceLines);
    const renderer = new Renderer(writer, layout, syntax, source, options, this.names);
    const split = this.#importsHelpers ? syntax.importsAt : 0;
    if (this.#importsHelpers) {
      renderer.code(0, split);
      // A comment documents the statement after it only if it begins its line.
      const gap = source.startsWith('/**', split) ? '\n' : ' ';
      const statement = helpersImport(syntax, options, this.names) + gap;
      writer.write(statement, Origin.Scaffold, syntax.blocks[0]!.keywords);
    }
    renderer.code(split, source.length);
    return { newline: layout.newline, items: renderer.placed };
  }

  #writeHelpers(writer: Writer, newline: string): void {
    const { syntax, options, source, names } = this;
    if (syntax.blocks.length === 0 || options.shape === 'readable') return;
    const at = (offset: number): Span => ({ start: offset, end: offset });
    const end = at(source.length);
    // A helper serves every block, so its stack frames point at the last character of the file.
    const last = at(source.trimEnd().length - 1);
    writer.write(newline.repeat(source.endsWith('\n') ? 1 : 2), Origin.Helper, end);
    // A compiler drops the comments before a type, which may be all that follows.
    if (
      this.#importsHelpers &&
      ENDS_IN_COMMENT.test(source.slice(source.trimEnd().lastIndexOf('\n') + 1))
    )
      writer.write(`;${newline}`, Origin.Helper, end);
    helpers(syntax, options, names, this.#importsHelpers, newline).forEach((part, index) => {
      if (index % 2) writer.write(part, Origin.Call, last);
      else writer.write(part, Origin.Helper, end);
    });
    if (this.#hasDeliberateError) writer.write(DELIBERATE_ERROR, Origin.Helper, end);
  }

  /** A host reports these in place of the syntax errors of `code`. */
  get problems(): readonly Problem[] {
    return this.syntax.problems;
  }

  /** Whether `span` of the code begins in the helpers, of which a user should never hear. */
  inHelpers({ start }: Span): boolean {
    return start >= this.helpersStart && this.helpersStart < this.code.length;
  }
}
