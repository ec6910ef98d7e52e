// The expander's side of passing tokens to build-time code and back. A token of the input comes
// back as itself, with its place and its mark; a new one is stamped like a template's.

import type {
  CodePosition,
  InputToken,
  MadeTokens,
  OutputToken,
  Provenance,
} from "../../model/protocol.ts";
import { internalError } from "../../syntax/internal-error.ts";
import { getOrInsert } from "../../syntax/maps.ts";
import { Source } from "../../syntax/source.ts";
import { normalizeLineBreaks } from "../../syntax/tokens/literals.ts";
import { type Expansion, Mark } from "../../syntax/tokens/origin.ts";
import { TokenMaker } from "../../syntax/tokens/token-maker.ts";
import { TokenStream } from "../../syntax/tokens/token-stream.ts";
import { COMMENT, QUOTED, SPACING, Token, withCommentsBefore } from "../../syntax/tokens/token.ts";

/** Gives the mark for a name that stands for an import, a declaration beside a type or a hoisted value. */
export type MarkFinder = (
  name: string,
  provenance: Exclude<Provenance, { kind: "quote" | "caller" }>,
) => Mark | null;

/** The tokens of one call. */
export class Wire {
  /** By place. */
  readonly sent: Token[] = [];
  /** Where the `quote` stands that made the tokens with a mark. */
  readonly quotes = new Map<Mark | null, CodePosition>();
  readonly #expansion: Expansion;
  readonly #markOf: MarkFinder;
  readonly #make: TokenMaker;
  readonly #rootMark: Mark;
  #provenances: readonly Provenance[] = [];
  readonly #marks = new Map<number, { readonly mark: Mark | null }>();

  constructor(expansion: Expansion, markOf: MarkFinder = () => internalError("data has no names")) {
    this.#expansion = expansion;
    this.#markOf = markOf;
    this.#make = new TokenMaker(expansion);
    this.#rootMark = new Mark(expansion, null, null);
  }

  /** `above` are comments that belong to the first token, though they stand elsewhere. */
  encode(trees: TokenStream, above = ""): InputToken[] {
    return trees
      .toArray()
      .map((token, i) => this.#encode(token, token.origin, i === 0 ? above : ""));
  }

  decode({ tokens, provenances }: MadeTokens): TokenStream {
    this.#provenances = this.#provenances.concat(provenances);
    return TokenStream.of(tokens.map((token) => this.#decode(token)));
  }

  #encode(token: Token, origin: Expansion | null, above = ""): InputToken {
    const { kind, text, flags, commented, trees, close } = token;
    const { source, start } = origin?.sourceCall ?? token;
    const { line, column } = source.locate(start);
    this.sent.push(token);
    return [
      kind,
      text,
      flags & SPACING,
      line,
      column,
      normalizeLineBreaks(above + leadingOf(token)),
      commented && this.#encode(commented.respell("punct", ""), origin),
      trees && this.encode(trees),
      close && this.#encode(close, origin),
    ];
  }

  #decode([kind, text, spacing, place, comments, inside, close]: OutputToken): Token {
    let token = place < 0 ? this.#make.token(kind, text) : this.sent[place].copy();
    Object.assign(token, {
      kind,
      text,
      flags: (token.flags & ~SPACING) | spacing,
      commented: null,
    });
    if (inside !== null) token.trees = TokenStream.of(inside.map((each) => this.#decode(each)));
    if (close !== null) token.close = this.#decode(close);
    for (const comment of comments?.toReversed() ?? [])
      token = withCommentsBefore(token, this.#holderOf(comment));
    if (place >= 0) return token;
    token.flags |= QUOTED;
    token.mark = this.#markFor(~place, text);
    return token;
  }

  /** The printer takes comments from the gap before a token. */
  #holderOf(comments: string | number): Token {
    if (typeof comments === "number") {
      const holder = this.sent[comments].copy();
      holder.commented = null;
      return holder;
    }
    const { length } = comments;
    const holder = new Token("punct", "", COMMENT, new Source("", "", comments), 0, length, length);
    holder.origin = this.#expansion;
    return holder;
  }

  #markFor(index: number, name: string): Mark | null {
    return getOrInsert(this.#marks, index, () => ({ mark: this.#newMark(index, name) })).mark;
  }

  #newMark(index: number, name: string): Mark | null {
    const provenance = this.#provenances[index];
    if (provenance.kind === "caller") return this.#expansion.call.mark;
    if (provenance.kind !== "quote") return this.#markOf(name, provenance);
    // Each `quote` declares its own names, as each round of a repetition does.
    const { outer, at } = provenance;
    const mark = new Mark(
      this.#expansion,
      null,
      outer === null ? this.#rootMark : this.#markFor(outer, name),
    );
    const position = at ?? this.quotes.get(mark.outerRound);
    if (position !== undefined) this.quotes.set(mark, position);
    return mark;
  }
}

/** The space and comments before a token where it was written. */
export function leadingOf({ source, gap, start }: Token): string {
  return gap < 0 ? "" : source.text.slice(gap, start);
}
