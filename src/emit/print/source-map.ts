// The map has a segment for every token. magic-string can map an edit only as a whole, and the
// general encoders take several times as long as the rest of an expansion, so it is written here.

import { findLineStarts, type Source } from "../../syntax/source.ts";
import type { Tape } from "../../syntax/tokens/tape.ts";
import type { Edit } from "./edits.ts";
import type { TemplatePlaces } from "./template-places.ts";

export interface SourceMap {
  version: 3;
  /** Absolute paths: the file's own, and with `mapTemplates` those of the templates that it uses. */
  sources: [string, ...string[]];
  sourcesContent: [string, ...string[]];
  names: string[];
  mappings: string;
}

const BASE64 = new TextEncoder().encode(
  "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
);
const COMMA = 44;
const SEMICOLON = 59;
const ZERO = BASE64[0];
/** The greatest number that takes one digit. */
const ONE_DIGIT = 15;
/** A separator and four numbers of up to seven digits. */
const MAX_SEGMENT_LENGTH = 29;
const decoder = new TextDecoder();
/** Enough for most files, and slow to allocate. */
const scratch = new Uint8Array(1 << 17);

export function emptyMapOf({ path, text }: Source): SourceMap {
  return { version: 3, sources: [path], sourcesContent: [text], names: [], mappings: "" };
}

/** `output` is the tape's source with `edits` made. */
export function sourceMapOf(
  tape: Tape,
  edits: readonly Edit[],
  output: string,
  templates: TemplatePlaces | null = null,
): SourceMap {
  const { source } = tape;
  const encoder = new Encoder(tape, findLineStarts(output), templates);
  let shift = 0;
  let next = 0;
  for (const { start, end, text, mappings } of edits) {
    next = encoder.addCopied(next, start, shift);
    for (let i = 0; i < mappings.length; i += 2)
      encoder.add(start + shift + mappings[i], mappings[i + 1]);
    while (tape.startAt(next) < end) next++;
    shift += text.length - (end - start);
  }
  encoder.addCopied(next, source.text.length, shift);
  const others = templates?.sources.slice(1) ?? [];
  return {
    version: 3,
    sources: [source.path, ...others.map(({ path }) => path)],
    sourcesContent: [source.text, ...others.map(({ text }) => text)],
    names: [],
    mappings: encoder.finish(),
  };
}

/** For text that is printed from parts of the tape's source, and copies none of it. */
export function mappingsOfExcerpt(
  tape: Tape,
  { text, mappings }: Pick<Edit, "text" | "mappings">,
): string {
  const encoder = new Encoder(tape, findLineStarts(text), null);
  for (let i = 0; i < mappings.length; i += 2) encoder.add(mappings[i], mappings[i + 1]);
  return encoder.finish();
}

class Encoder {
  readonly #tape: Tape;
  readonly #outputLines: readonly number[];
  readonly #templates: TemplatePlaces | null;
  /** The source of the last segment. */
  #source: Source;
  #sourceIndex = 0;
  #sourceLines: readonly number[];
  #bytes: Uint8Array = scratch;
  #length = 0;
  #outputLine = 0;
  /** The offset of the last segment, or of its line's start if the line has none yet. */
  #outputOffset = 0;
  #isLineEmpty = true;
  #sourceLine = 0;
  #sourceColumn = 0;

  constructor(tape: Tape, outputLines: readonly number[], templates: TemplatePlaces | null) {
    this.#templates = templates;
    this.#tape = tape;
    this.#source = tape.source;
    this.#sourceLines = tape.source.lineStarts;
    this.#outputLines = outputLines;
  }

  /** Adds the tape's tokens from `index` up to the offset `end`. Returns the index after them. */
  addCopied(index: number, end: number, shift: number): number {
    const tape = this.#tape;
    for (let start = tape.startAt(index); start < end; start = tape.startAt(index)) {
      this.add(start + shift, start);
      const lines = this.#sourceLines;
      const lineEnd = this.#sourceLine + 1 < lines.length ? lines[this.#sourceLine + 1] : end;
      index = this.#addNeighbours(index + 1, start, Math.min(lineEnd, end));
    }
    return index;
  }

  /** Output offsets must come in order. */
  add(outputOffset: number, place: number): void {
    const outputLines = this.#outputLines;
    while (
      this.#length + outputLines.length - this.#outputLine + MAX_SEGMENT_LENGTH >
      this.#bytes.length
    )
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
    const lastIndex = this.#sourceIndex;
    const sourceOffset =
      this.#templates === null ? place : this.#enterSourceOf(place, this.#templates);
    const line = this.#lineOf(sourceOffset);
    const column = sourceOffset - this.#sourceLines[line];
    const bytes = this.#bytes;
    let length = writeNumber(bytes, this.#length, outputOffset - this.#outputOffset);
    length = writeNumber(bytes, length, this.#sourceIndex - lastIndex);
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

  /** Most tokens are a few columns on from the last, in the output as in the source. */
  #addNeighbours(index: number, from: number, end: number): number {
    const tape = this.#tape;
    const bytes = this.#bytes;
    let length = this.#length;
    let previous = from;
    for (; length + MAX_SEGMENT_LENGTH < bytes.length; index++) {
      const start = tape.startAt(index);
      if (start >= end || start - previous > ONE_DIGIT) break;
      bytes[length] = COMMA;
      bytes[length + 1] = bytes[length + 4] = BASE64[(start - previous) << 1];
      bytes[length + 2] = bytes[length + 3] = ZERO;
      length += 5;
      previous = start;
    }
    this.#length = length;
    this.#outputOffset += previous - from;
    this.#sourceColumn += previous - from;
    return index;
  }

  /** Gives the place's offset in that source. */
  #enterSourceOf(place: number, templates: TemplatePlaces): number {
    this.#sourceIndex = templates.indexAt(place);
    this.#source = templates.sources[this.#sourceIndex];
    this.#sourceLines = this.#source.lineStarts;
    return place - templates.starts[this.#sourceIndex];
  }

  /** Nearly every token is on the line of the one before it, or on the next. */
  #lineOf(offset: number): number {
    const lines = this.#sourceLines;
    const line = this.#sourceLine;
    const isOnLine =
      lines[line] <= offset && (line + 1 === lines.length || offset < lines[line + 1]);
    if (isOnLine) return line;
    const isOnNext =
      line + 2 < lines.length && lines[line + 1] <= offset && offset < lines[line + 2];
    return isOnNext ? line + 1 : this.#source.lineIndexAt(offset);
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
