import { encode, type SourceMapSegment } from '@jridgewell/sourcemap-codec';

const LINES_PER_CHUNK = 200;

/**
 * The `mappings` of a source map, given from left to right. They are encoded a few lines at a time,
 * because keeping every segment alive until the end costs more than all the rest of `expand`.
 */
export class Mappings {
  #encoded = '';
  #line = 0;
  /** Fields count from the segment before, so a chunk begins with a line that repeats that one. */
  #chunk: SourceMapSegment[][] = [[], []];
  #last: SourceMapSegment | undefined;

  add(line: number, segment: SourceMapSegment): void {
    for (; this.#line < line; this.#line++) {
      if (this.#chunk.length > LINES_PER_CHUNK) this.#encoded += `${this.#takeChunk()};`;
      else this.#chunk.push([]);
    }
    this.#chunk[this.#chunk.length - 1]!.push(segment);
    if (segment.length > 1) this.#last = segment;
  }

  #takeChunk(): string {
    const text = encode(this.#chunk);
    this.#chunk = [this.#last ? [this.#last] : [], []];
    return text.slice(text.indexOf(';') + 1);
  }

  finish(): string {
    return this.#encoded + this.#takeChunk();
  }
}
