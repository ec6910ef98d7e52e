import type { VerbatimExpression } from "../tree/verbatim-expression.ts";
import type { TapeSlice } from "./tape-slice.ts";
import { END, type Token } from "./token.ts";

const NONE: Token[] = [];

/** Runs shorter than this are cheaper to copy than to share. */
const WORTH_SHARING = 16;

function sizeOf(token: Token): number {
  return token.trees === null ? 1 : 1 + token.trees.size;
}

/**
 * An immutable sequence of token trees: a few of its own, then a view of an array that other
 * sequences share. So a muncher pays nothing for the rest that it passes on, nor an accumulator
 * for what it already holds.
 */
export class TokenStream {
  static readonly EMPTY = new TokenStream(NONE, NONE, 0, 0, 0, false);

  readonly head: readonly Token[];
  readonly offset: number;
  readonly length: number;
  /** The number of tokens, those inside trees included. */
  readonly size: number;
  /** False if none of the trees is opaque. */
  readonly mayHoldOpaque: boolean;
  /** Where in a file they stand, if they are all that a bracket of it holds. */
  tapeSlice: TapeSlice | null = null;
  /** Set if they were captured as an expression that needs no second reading. */
  verbatim: VerbatimExpression | null = null;
  #shared: Token[] | null;

  constructor(
    head: readonly Token[],
    shared: Token[] | null,
    offset: number,
    length: number,
    size: number,
    mayHoldOpaque: boolean,
  ) {
    this.head = head;
    this.#shared = shared;
    this.offset = offset;
    this.length = length;
    this.size = size;
    this.mayHoldOpaque = mayHoldOpaque;
  }

  /** Takes the array over. */
  static of(tokens: Token[]): TokenStream {
    let size = 0;
    let opaque = false;
    for (let i = 0; i < tokens.length; i++) {
      size += sizeOf(tokens[i]);
      if (tokens[i].kind === "opaque") opaque = true;
    }
    return new TokenStream(NONE, tokens, 0, tokens.length, size, opaque);
  }

  /** The tokens are made when one is first asked for. */
  static onDemand(tapeSlice: TapeSlice, length: number, size: number): TokenStream {
    const trees = new TokenStream(NONE, null, 0, length, size, false);
    trees.tapeSlice = tapeSlice;
    return trees;
  }

  /** May grow at its end, but what a sequence sees of it never changes. */
  get shared(): Token[] {
    return (this.#shared ??= this.tapeSlice!.tokens());
  }

  /** The tree at `index`, or `END` where there is none. */
  at(index: number): Token {
    if (index < 0 || index >= this.length) return END;
    const own = this.head.length;
    return index < own ? this.head[index] : this.shared[this.offset + index - own];
  }

  slice(from: number, to: number = this.length): TokenStream {
    const length = to - from;
    if (length === this.length) return this;
    const size =
      length * 2 < this.length
        ? this.#sizeBetween(from, to)
        : this.size - this.#sizeBetween(0, from) - this.#sizeBetween(to, this.length);
    const own = this.head.length;
    const head = from < own ? this.head.slice(from, to) : NONE;
    const offset = this.offset + Math.max(0, from - own);
    return new TokenStream(head, this.shared, offset, length, size, this.mayHoldOpaque);
  }

  toArray(): Token[] {
    const rest = this.shared.slice(this.offset, this.offset + this.length - this.head.length);
    return this.head.length === 0 ? rest : this.head.concat(rest);
  }

  #sizeBetween(from: number, to: number): number {
    let size = 0;
    for (let i = from; i < to; i++) size += sizeOf(this.at(i));
    return size;
  }
}

/** Builds a sequence. The first long run that is appended is shared, not copied. */
export class TokenStreamBuilder {
  /** The number of tokens so far, those inside trees included. */
  size = 0;
  /** The tree that was added last. */
  last: Token | null = null;
  #head: readonly Token[] = NONE;
  #shared: Token[] = [];
  #from = 0;
  #to = 0;
  #isSharing = false;
  #mayHoldOpaque = false;

  /** Returns the number of trees that it had to copy. */
  push(token: Token): number {
    let copied = 1;
    if (this.#shared.length !== this.#to && this.#shared[this.#to] !== token) {
      // Another sequence has extended the shared array in its own way.
      this.#shared = this.#shared.slice(this.#from, this.#to);
      copied += this.#to = this.#shared.length;
      this.#from = 0;
    }
    this.#shared[this.#to++] = token;
    this.size += sizeOf(token);
    this.last = token;
    if (token.kind === "opaque") this.#mayHoldOpaque = true;
    return copied;
  }

  /** Adds the trees from `from` on. Returns the number that it had to copy. */
  append(trees: TokenStream, from: number): number {
    const shareable = Math.max(from, trees.head.length);
    const shares = !this.#isSharing && trees.length - shareable >= WORTH_SHARING;
    let copied = 0;
    for (let i = from; i < (shares ? shareable : trees.length); i++)
      copied += this.push(trees.at(i));
    if (!shares) return copied;

    const run = trees.slice(shareable);
    this.#isSharing = true;
    this.#head = this.#shared;
    this.#shared = run.shared;
    this.#from = run.offset;
    this.#to = run.offset + run.length;
    this.#mayHoldOpaque ||= run.mayHoldOpaque;
    this.size += run.size;
    this.last = run.at(run.length - 1);
    return copied;
  }

  finish(): TokenStream {
    const length = this.#head.length + this.#to - this.#from;
    return new TokenStream(
      this.#head,
      this.#shared,
      this.#from,
      length,
      this.size,
      this.#mayHoldOpaque,
    );
  }
}

/** Calls `visit` with each sequence in `trees`, at any depth, `trees` first. */
export function forEachLevel(trees: TokenStream, visit: (level: TokenStream) => void): void {
  const pending = [trees];
  for (let level = pending.pop(); level !== undefined; level = pending.pop()) {
    visit(level);
    for (let i = level.length - 1; i >= 0; i--) {
      const inner = level.at(i).trees;
      if (inner !== null) pending.push(inner);
    }
  }
}
