// The tokens of a file as numbers, in the order of the text. Most are never looked at again but by
// the source map, so they become objects only on demand: see `TapeSlice`.

import { decodeEscapes } from "./literals.ts";
import type { Source } from "../source.ts";

export const WORD = 0;
/** A word with a `\u` in it. */
export const ESCAPED_WORD = 1;
export const PUNCT = 2;
export const NUMBER = 3;
export const STRING = 4;
export const REGEX = 5;
export const TEXT = 6;
/** What ends a tree, or the file. */
export const CLOSER = 7;
export const GROUP = 8;
export const TEMPLATE = 9;
export const JSX = 10;

/** One of the constants above. */
export type EntryKind = number;

/** The index that stands for no entry. */
export const NONE = -1;

const START = 0;
const END = 1;
/** The kind, and above it the token's flags. */
const TAG = 2;
/** The other bracket of a tree. */
const PARTNER = 3;
const CLOSERS_BEFORE = 4;
const FIELDS = 5;

const KIND_BITS = 4;
const KIND_MASK = (1 << KIND_BITS) - 1;
const CHARACTERS_PER_TOKEN = 3;
const MAX_INITIAL_ENTRIES = 50_000;

export class Tape {
  readonly source: Source;
  length = 0;
  /** Where the gap before the first token starts: after a `#!` line. */
  firstGap = 0;
  #fields: Int32Array;
  #closers = 0;

  constructor(source: Source) {
    this.source = source;
    const guess = Math.min(
      Math.ceil(source.text.length / CHARACTERS_PER_TOKEN),
      MAX_INITIAL_ENTRIES,
    );
    this.#fields = new Int32Array(FIELDS * (guess + 1));
  }

  /** Returns the new entry's index. */
  add(kind: EntryKind, flags: number, start: number, end: number): number {
    const at = this.length * FIELDS;
    const fields = at < this.#fields.length ? this.#fields : this.#grow();
    fields[at + START] = start;
    fields[at + END] = end;
    fields[at + TAG] = kind | (flags << KIND_BITS);
    fields[at + CLOSERS_BEFORE] = this.#closers;
    return this.length++;
  }

  /** Makes one tree of the entries from `opener` to the closer that was added last. */
  closeTree(opener: number): void {
    const closer = this.length - 1;
    this.#fields[opener * FIELDS + PARTNER] = closer;
    this.#fields[closer * FIELDS + PARTNER] = opener;
    this.#closers++;
  }

  addFlags(index: number, flags: number): void {
    this.#fields[index * FIELDS + TAG] |= flags << KIND_BITS;
  }

  /** Forgets the entries from `index` on. */
  truncate(index: number): void {
    this.#closers = this.#fields[index * FIELDS + CLOSERS_BEFORE];
    this.length = index;
  }

  kindAt(index: number): EntryKind {
    return this.#fields[index * FIELDS + TAG] & KIND_MASK;
  }

  flagsAt(index: number): number {
    return this.#fields[index * FIELDS + TAG] >> KIND_BITS;
  }

  startAt(index: number): number {
    return this.#fields[index * FIELDS + START];
  }

  /** For a tree, the end of its opening bracket. */
  endAt(index: number): number {
    return this.#fields[index * FIELDS + END];
  }

  /** Where the entry before it ends. */
  gapAt(index: number): number {
    return index === 0 ? this.firstGap : this.endAt(index - 1);
  }

  /** The entry's text as its token will have it, or "" for `NONE`. */
  textAt(index: number): string {
    if (index === NONE) return "";
    const kind = this.kindAt(index);
    if (kind === JSX) return "<>";
    const start = this.startAt(index);
    const end = this.endAt(index);
    const { text } = this.source;
    if (end === start + 1) return text[start];
    return kind === ESCAPED_WORD ? decodeEscapes(text.slice(start, end)) : text.slice(start, end);
  }

  /** The code of the entry's character if it has just one, else 0. It is faster than the text. */
  characterAt(index: number): number {
    if (index === NONE) return 0;
    const start = this.startAt(index);
    return this.endAt(index) === start + 1 ? this.source.text.charCodeAt(start) : 0;
  }

  isWordAt(index: number): boolean {
    return index !== NONE && this.kindAt(index) <= ESCAPED_WORD;
  }

  isTreeAt(index: number): boolean {
    return this.kindAt(index) >= GROUP;
  }

  partnerOf(index: number): number {
    return this.#fields[index * FIELDS + PARTNER];
  }

  /** The token or tree before `index` in the same brackets, or `NONE`. */
  before(index: number): number {
    if (index <= 0 || this.isTreeAt(index - 1)) return NONE;
    return this.kindAt(index - 1) === CLOSER ? this.partnerOf(index - 1) : index - 1;
  }

  /** The entry after the token or whole tree at `index`. */
  after(index: number): number {
    return (this.isTreeAt(index) ? this.partnerOf(index) : index) + 1;
  }

  /** The token or tree that was read last in the innermost open bracket, or `NONE`. */
  get last(): number {
    return this.before(this.length);
  }

  /** The first entry from `low` up to `high` that starts at `offset` or later. */
  indexAt(offset: number, low: number, high: number): number {
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.startAt(middle) < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The number of tokens from `from` up to `to`. A pair of brackets counts as one. */
  sizeBetween(from: number, to: number): number {
    const fields = this.#fields;
    const closers = fields[to * FIELDS + CLOSERS_BEFORE] - fields[from * FIELDS + CLOSERS_BEFORE];
    return to - from - closers;
  }

  #grow(): Int32Array {
    const fields = new Int32Array(2 * this.#fields.length);
    fields.set(this.#fields);
    return (this.#fields = fields);
  }
}
