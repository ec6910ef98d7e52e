// The map has a segment for every token. magic-string can map an edit only as a whole, and the
// general encoders take several times as long as the rest of an expansion, so it is written here.

import { findLineStarts, type Source } from "../syntax/source.ts";
import type { Edit } from "./edits.ts";

export interface SourceMap {
  version: 3;
  /** The file's absolute path. */
  sources: [string];
  sourcesContent: [string];
  names: string[];
  mappings: string;
}

const BASE64 = new TextEncoder().encode(
  "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
);
const COMMA = 44;
const SEMICOLON = 59;
/** A separator and four numbers of up to seven digits. */
const LONGEST_SEGMENT = 29;
const decoder = new TextDecoder();
/** Enough for most files, and slow to allocate. */
const scratch = new Uint8Array(1 << 17);

/** `starts` are the offsets of the source's tokens, and `output` is the source with `edits` made. */
export function sourceMapOf(
  source: Source,
  starts: readonly number[],
  edits: readonly Edit[],
  output: string,
): SourceMap {
  const encoder = new Encoder(source, findLineStarts(output), starts.length);
  let shift = 0;
  let next = 0;
  for (const { start, end, text, mappings } of edits) {
    for (; next < starts.length && starts[next] < start; next++)
      encoder.add(starts[next] + shift, starts[next]);
    for (let i = 0; i < mappings.length; i += 2)
      encoder.add(start + shift + mappings[i], mappings[i + 1]);
    while (next < starts.length && starts[next] < end) next++;
    shift += text.length - (end - start);
  }
  for (; next < starts.length; next++) encoder.add(starts[next] + shift, starts[next]);
  return {
    version: 3,
    sources: [source.path],
    sourcesContent: [source.text],
    names: [],
    mappings: encoder.finish(),
  };
}

class Encoder {
  readonly #source: Source;
  readonly #sourceLines: readonly number[];
  readonly #outputLines: readonly number[];
  #bytes: Uint8Array;
  #length = 0;
  #outputLine = 0;
  /** The offset of the last segment, or of its line's start if the line has none yet. */
  #outputOffset = 0;
  #isLineEmpty = true;
  #sourceLine = 0;
  #sourceColumn = 0;

  constructor(source: Source, outputLines: readonly number[], segments: number) {
    this.#source = source;
    this.#sourceLines = source.lineStarts;
    this.#outputLines = outputLines;
    const size = 6 * segments + outputLines.length + LONGEST_SEGMENT;
    this.#bytes = size <= scratch.length ? scratch : new Uint8Array(size);
  }

  /** Output offsets must come in order. */
  add(outputOffset: number, sourceOffset: number): void {
    const outputLines = this.#outputLines;
    if (this.#length + outputLines.length - this.#outputLine + LONGEST_SEGMENT > this.#bytes.length)
      this.#grow();
    while (
      this.#outputLine + 1 < outputLines.length &&
      outputLines[this.#outputLine + 1] <= outputOffset
    ) {
      this.#bytes[this.#length++] = SEMICOLON;
      this.#outputOffset = outputLines[++this.#outputLine];
      this.#isLineEmpty = true;
    }
    if (!this.#isLineEmpty) this.#bytes[this.#length++] = COMMA;
    const line = this.#lineOf(sourceOffset);
    const column = sourceOffset - this.#sourceLines[line];
    const bytes = this.#bytes;
    let length = writeNumber(bytes, this.#length, outputOffset - this.#outputOffset);
    length = writeNumber(bytes, length, 0);
    length = writeNumber(bytes, length, line - this.#sourceLine);
    this.#length = writeNumber(bytes, length, column - this.#sourceColumn);
    this.#outputOffset = outputOffset;
    this.#isLineEmpty = false;
    this.#sourceLine = line;
    this.#sourceColumn = column;
  }

  finish(): string {
    return decoder.decode(this.#bytes.subarray(0, this.#length));
  }

  /** Nearly every token is on the line of the one before it. */
  #lineOf(offset: number): number {
    const lines = this.#sourceLines;
    const line = this.#sourceLine;
    const isOnLine =
      lines[line] <= offset && (line + 1 === lines.length || offset < lines[line + 1]);
    return isOnLine ? line : this.#source.lineIndexAt(offset);
  }

  #grow(): void {
    const bytes = new Uint8Array(2 * this.#bytes.length);
    bytes.set(this.#bytes);
    this.#bytes = bytes;
  }
}

/** Returns where the number ends. */
function writeNumber(bytes: Uint8Array, at: number, value: number): number {
  let rest = value < 0 ? (-value << 1) | 1 : value << 1;
  for (; rest > 31; rest >>>= 5) bytes[at++] = BASE64[(rest & 31) | 32];
  bytes[at] = BASE64[rest];
  return at + 1;
}
