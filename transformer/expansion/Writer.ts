import type { Span } from '../syntax/block';
import { Origin, type Segment } from './PositionMap';

/** Builds the expansion from left to right, noting where each piece comes from. */
export class Writer {
  text = '';
  readonly segments: Segment[] = [];

  constructor(readonly source: string) {}

  copy(start: number, end: number): void {
    this.segments.push({ origin: Origin.Copy, offset: this.text.length, source: { start, end } });
    this.text += this.source.slice(start, end);
  }

  /** Adds generated text that stands for `source`. */
  write(text: string, origin: Origin, source: Span): void {
    const last = this.segments[this.segments.length - 1];
    if (last?.origin !== origin || last.source !== source) {
      this.segments.push({ origin, offset: this.text.length, source });
    }
    this.text += text;
  }
}
