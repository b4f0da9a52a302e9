import type { Span } from '../syntax/block';
import { Origin, type Segment } from './PositionMap';

/** Takes an expansion from left to right, and notes where each piece comes from. */
export class Writer {
  text = '';
  readonly segments: Segment[] = [];

  constructor(private readonly source: string) {}

  /** How much has been written. */
  get length(): number {
    return this.text.length;
  }

  /** Adds the user's text. */
  copy(start: number, end: number): void {
    this.write(this.source.slice(start, end), Origin.Copy, { start, end });
  }

  /** Adds text that stands for `source`. */
  write(text: string, origin: Origin, source: Span): void {
    this.segments.push({ origin, offset: this.length, source });
    this.text += text;
  }
}
