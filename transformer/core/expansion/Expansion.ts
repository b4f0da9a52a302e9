import type { Problem, Span, Syntax } from '../syntax/block';
import { findBlocks } from '../syntax/findBlocks';
import { Lines } from '../syntax/Lines';
import { helpers, helpersImport } from './helpers';
import { Indented, SameLines } from './layout';
import { chooseNames, type Names } from './names';
import type { ExpansionOptions } from './options';
import { Origin, PositionMap, type Segment } from './PositionMap';
import { Renderer } from './Renderer';
import { SegmentWriter, TextWriter, type SegmentVisitor, type Writer } from './Writer';

/**
 * Follows the helpers where the parser could not read the file. A newer compiler may, and must not then
 * accept blocks whose ends were guessed.
 */
const TRIPWIRE = ')';

/** A file that has blocks, with what they become. This is what every host works from. */
export class Expansion {
  readonly code: string;
  /** Where the user's code ends in `code`, and the helpers begin. */
  readonly helpersStart: number;
  readonly names: Names;
  readonly sourceLines: Lines;
  readonly codeLines: Lines;
  #positions: PositionMap | undefined;

  /** Gives `undefined` for a file without blocks, which a host leaves as it is. */
  static of(source: string, fileName: string, options: ExpansionOptions): Expansion | undefined {
    const syntax = findBlocks(source, fileName);
    return syntax && new Expansion(source, fileName, syntax, options);
  }

  private constructor(
    readonly source: string,
    readonly fileName: string,
    readonly syntax: Syntax,
    readonly options: ExpansionOptions,
  ) {
    this.sourceLines = new Lines(source);
    this.names = chooseNames(source, syntax, options.dialect === 'readable');
    const writer = new TextWriter(source);
    const { checks, newline } = this.#render(writer);
    const gap = source.endsWith('\n') ? '\n' : '\n\n';
    const ending =
      checks.length > 0 && options.dialect !== 'readable'
        ? gap +
          helpers(syntax, checks, options, this.names, this.importsHelpers) +
          (this.#hasTripwire ? TRIPWIRE : '')
        : '';
    this.helpersStart = writer.text.length;
    this.code = writer.text + (newline === '\n' ? ending : ending.replaceAll('\n', newline));
    this.codeLines = new Lines(this.code);
  }

  get importsHelpers(): boolean {
    const { importsAt, blocks, problems } = this.syntax;
    const isSound = blocks.length > 0 && problems.length === 0;
    return this.options.helpersFrom !== undefined && importsAt !== undefined && isSound;
  }

  get #hasTripwire(): boolean {
    const { unread, problems } = this.syntax;
    return !!unread && problems.length === 0 && !!this.options.isNative;
  }

  /** Whether a syntax error at `span` of the code is the one that was put there to stop a compiler. */
  isTripwire({ start }: Span): boolean {
    return this.#hasTripwire && start >= this.code.length - TRIPWIRE.length;
  }

  #render(writer: Writer): { checks: readonly boolean[]; newline: string } {
    const { syntax, options, sourceLines, source } = this;
    const layout = new (options.indented ? Indented : SameLines)(writer, syntax, sourceLines);
    const renderer = new Renderer(writer, layout, syntax, source, options, this.names);
    const split = this.importsHelpers ? syntax.importsAt! : 0;
    if (this.importsHelpers) {
      renderer.code(0, split);
      const statement = helpersImport(syntax, this.names, options.helpersFrom!);
      writer.write(statement, Origin.Scaffold, syntax.blocks[0]!.keywords);
    }
    renderer.code(split, source.length);
    return { checks: renderer.checks, newline: layout.newline };
  }

  /** Calls `visit` for each segment of the code, in order. */
  eachSegment(visit: SegmentVisitor): void {
    const writer = new SegmentWriter(visit);
    this.#render(writer);
    const end = this.source.length;
    if (writer.length < this.code.length) visit(Origin.Helper, writer.length, { start: end, end });
  }

  get positions(): PositionMap {
    if (!this.#positions) {
      const segments: Segment[] = [];
      this.eachSegment((origin, offset, source) => segments.push({ origin, offset, source }));
      this.#positions = new PositionMap(segments);
    }
    return this.#positions;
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
