// In the thread that runs build-time code a token has no file. Its `source` is a `Maker`, which says
// where it is from, and its `start` tells it from the other tokens of that maker.

import { type LineColumn, Source } from "../syntax/source.ts";
import { normalizeLineBreaks } from "../syntax/tokens/literals.ts";
import { COMMENT, SPACING, Token, type TokenKind } from "../syntax/tokens/token.ts";

export type Making =
  /** `frame` is the line of a stack that names the `quote`. */
  | { readonly kind: "quote"; readonly frame?: string }
  | { readonly kind: "input" | "caller" }
  | { readonly kind: "import"; readonly specifier: string; readonly name: string }
  | { readonly kind: "beside"; readonly type: readonly Token[]; readonly prefix: string }
  | { readonly kind: "hoist"; readonly value: readonly Token[] };

/** Where a token stands in the text that it was read from. */
export interface TokenLayout extends LineColumn {
  /** The space and comments before it. */
  readonly leading: string;
}

const NO_TEXT = new Source("", "", "");

export class Maker extends Source {
  readonly making: Making;
  /** The `quote` that this one's tokens were first put into. */
  outer: Maker | null = null;
  readonly #written: Source;

  /** `written` is the text that its tokens are read from. */
  constructor(making: Making, written = NO_TEXT) {
    super("made.tsx", "", "");
    this.making = making;
    this.#written = written;
  }

  token(kind: TokenKind, text: string, spacing: number, start = 0): Token {
    return new Token(kind, text, spacing, this, -1, start, start);
  }

  /** A token of the written text as one of this maker's, without what is inside it. */
  adopt({ kind, text, flags, gap, start, end }: Token): Token {
    return new Token(kind, text, flags & (SPACING | COMMENT), this, gap, start, end);
  }

  layoutOf(token: Token): TokenLayout {
    return { ...this.#written.locate(token.start), leading: this.leadingOf(token) };
  }

  leadingOf({ gap, start }: Token): string {
    return gap < 0 ? "" : normalizeLineBreaks(this.#written.text.slice(gap, start));
  }
}

/** Makes the tokens that the expander sends for one call. Each has its place as its `start`. */
export class InputMaker extends Maker {
  readonly #layouts: TokenLayout[] = [];

  constructor() {
    super({ kind: "input" });
  }

  next(kind: TokenKind, text: string, spacing: number, layout: TokenLayout): Token {
    return this.token(kind, text, spacing, this.#layouts.push(layout) - 1);
  }

  override layoutOf({ start }: Token): TokenLayout {
    return this.#layouts[start];
  }

  override leadingOf({ start }: Token): string {
    return this.#layouts[start].leading;
  }
}

/** Not by `instanceof`: a package may have made the token with its own copy of `macro-rules/proc`. */
export function makerOf(token: Token): Maker {
  return token.source as Maker;
}
