// Makes tokens of a tape, one level of brackets at a time.

import { type EntryKind, GROUP, type Tape } from "./tape.ts";
import { MAY_HOLD_MACRO, RESERVED, Token, type TokenKind } from "./token.ts";
import { TokenStream } from "./token-stream.ts";

/** By `EntryKind`. */
const TOKEN_KINDS: readonly TokenKind[] = [
  "ident",
  "ident",
  "punct",
  "number",
  "string",
  "regex",
  "text",
  "punct",
  "group",
  "template",
  "jsx",
];

const SEMICOLON = 59;

/** A word's first and last letters and its length tell nearly all from the reserved ones, without hashing it. */
function shapeOf(word: string): number {
  return (
    ((word.charCodeAt(0) & 31) << 9) |
    ((word.charCodeAt(word.length - 1) & 31) << 4) |
    (word.length & 15)
  );
}

const MAY_BE_RESERVED = new Uint8Array(1 << 14);
for (const word of RESERVED.keys()) MAY_BE_RESERVED[shapeOf(word)] = 1;

/** The trees from one entry of a tape up to another. */
export function treesBetween(tape: Tape, from: number, to: number): TokenStream {
  if (from === to) return TokenStream.EMPTY;
  let length = 0;
  for (let index = from; index < to; index = tape.after(index)) length++;
  return TokenStream.onDemand(new TapeSlice(tape, from, to), length, tape.sizeBetween(from, to));
}

/** Whole trees that stand side by side on a tape. */
export class TapeSlice {
  readonly tape: Tape;
  readonly from: number;
  readonly to: number;

  constructor(tape: Tape, from: number, to: number) {
    this.tape = tape;
    this.from = from;
    this.to = to;
  }

  tokens(): Token[] {
    return addTokens([], this.tape, this.from, this.to);
  }

  /** The `length` trees from `first` on. */
  part(first: Token, length: number): TapeSlice {
    const { tape } = this;
    const from = tape.indexAt(first.start, this.from, this.to);
    let to = from;
    for (let i = 0; i < length; i++) to = tape.after(to);
    return new TapeSlice(tape, from, to);
  }

  /**
   * For statements or members: the tokens, with each run that holds no macro and ends at a `;` or
   * at the end folded into one capture, so that nothing has to read it.
   */
  folded(fragment: ":stmt" | ":member"): Token[] {
    const tape = this.tape;
    const tokens: Token[] = [];
    let done = this.from;
    let boundary = done;
    let holdsMacro = false;
    for (let index = done; index < this.to; index = tape.after(index)) {
      if ((tape.flagsAt(index) & MAY_HOLD_MACRO) !== 0) {
        if (done < boundary) tokens.push(captureOf(fragment, tape, done, boundary));
        done = boundary;
        holdsMacro = true;
      } else if (endsStatement(tape, index)) {
        boundary = index + 1;
        if (!holdsMacro) continue;
        addTokens(tokens, tape, done, boundary);
        done = boundary;
        holdsMacro = false;
      }
    }
    if (holdsMacro) addTokens(tokens, tape, done, this.to);
    else if (done < this.to) tokens.push(captureOf(fragment, tape, done, this.to));
    return tokens;
  }
}

/** It errs toward no: a `while` may be that of a `do`, and a second `;` that of a capture. */
function endsStatement(tape: Tape, index: number): boolean {
  if (tape.characterAt(index) !== SEMICOLON) return false;
  const next = tape.textAt(index + 1);
  return next !== "else" && next !== "while" && next !== ";";
}

function captureOf(fragment: string, tape: Tape, from: number, to: number): Token {
  const capture = tokenOf("opaque", fragment, tape, from);
  capture.end = tape.endAt(to - 1);
  capture.trees = treesBetween(tape, from, to);
  return capture;
}

function addTokens(tokens: Token[], tape: Tape, from: number, to: number): Token[] {
  for (let index = from; index < to; index = tape.after(index)) {
    const kind = tape.kindAt(index);
    tokens.push(kind < GROUP ? leafAt(tape, index, kind) : treeAt(tape, index, kind));
  }
  return tokens;
}

function leafAt(tape: Tape, index: number, entryKind: EntryKind): Token {
  const kind = TOKEN_KINDS[entryKind];
  const text = tape.textAt(index);
  const mayBeReserved = kind === "ident" && MAY_BE_RESERVED[shapeOf(text)] === 1;
  const reserved = mayBeReserved ? RESERVED.get(text) : undefined;
  return tokenOf(reserved === undefined ? kind : "keyword", reserved ?? text, tape, index);
}

function treeAt(tape: Tape, index: number, entryKind: EntryKind): Token {
  const closer = tape.partnerOf(index);
  const tree = tokenOf(TOKEN_KINDS[entryKind], tape.textAt(index), tape, index);
  tree.close = tokenOf("punct", tape.textAt(closer), tape, closer);
  tree.end = tree.close.end;
  tree.trees = treesBetween(tape, index + 1, closer);
  return tree;
}

function tokenOf(kind: TokenKind, text: string, tape: Tape, index: number): Token {
  return new Token(
    kind,
    text,
    tape.flagsAt(index),
    tape.source,
    tape.gapAt(index),
    tape.startAt(index),
    tape.endAt(index),
  );
}
