import type { Problem, Span, Syntax } from '../syntax/block';
import { findBlocks } from '../syntax/findBlocks';
import { Lines } from '../syntax/Lines';
import { Indented, SameLines } from './layout';
import { chooseNames, type Names } from './names';
import { Origin, PositionMap } from './PositionMap';
import { Renderer } from './Renderer';
import type { Dialect } from './template';
import { Writer } from './Writer';

export interface ExpansionOptions {
  readonly dialect: Dialect;
  /** Lays the code out for people. Otherwise the user's text stays on its own lines. */
  readonly indented?: boolean;
}

/** A file that has blocks, with what they become. This is what every host works from. */
export class Expansion {
  readonly code: string;
  readonly positions: PositionMap;
  readonly names: Names;
  readonly sourceLines: Lines;
  readonly codeLines: Lines;

  /** Gives `undefined` for a file without blocks, which a host leaves as it is. */
  static of(source: string, fileName: string, options: ExpansionOptions): Expansion | undefined {
    const syntax = findBlocks(source, fileName);
    return syntax && new Expansion(source, fileName, syntax, options);
  }

  private constructor(
    readonly source: string,
    readonly fileName: string,
    readonly syntax: Syntax,
    { dialect, indented }: ExpansionOptions,
  ) {
    this.sourceLines = new Lines(source);
    this.names = chooseNames(source, syntax);
    const writer = new Writer(source);
    const layout = indented
      ? new Indented(writer, syntax, this.sourceLines)
      : new SameLines(writer, syntax);
    new Renderer(writer, layout, syntax, dialect, this.names).file();
    this.code = writer.text;
    this.codeLines = new Lines(this.code);
    this.positions = new PositionMap(writer.segments);
  }

  /** A host reports these in place of the syntax errors of `code`. */
  get problems(): readonly Problem[] {
    return this.syntax.problems;
  }

  /** Whether `span` of the code begins in the helpers, of which a user should never hear. */
  inHelpers({ start }: Span): boolean {
    return this.positions.segmentAt(start).origin === Origin.Helper;
  }
}
