// The expander's side of passing tokens to build-time code and back. A token of the input comes
// back as itself, with its place and its mark; a new one is stamped like a template's.

import { type Expansion, Mark } from "../../syntax/tokens/origin.ts";
import { CLOSERS, QUOTED, SPACING, type Token } from "../../syntax/tokens/token.ts";
import { TokenStream } from "../../syntax/tokens/token-stream.ts";
import { TokenMaker } from "../../syntax/tokens/token-maker.ts";
import type { Provenance, Reply, WireToken } from "../../model/protocol.ts";

/** Gives the mark for a name that stands for an import, or for a function beside a type. */
export type MarkFinder = (
  name: string,
  provenance: Provenance & { kind: "import" | "beside" },
) => Mark | null;

export class Wire {
  /** By place. */
  readonly sent: Token[] = [];

  encode(trees: TokenStream): WireToken[] {
    return trees.toArray().map((token): WireToken => {
      const { kind, text, flags, close } = token;
      const place = this.sent.push(token) - 1;
      if (token.trees === null) return [kind, text, flags & SPACING, place];
      return [
        kind,
        text,
        flags & SPACING,
        place,
        this.encode(token.trees),
        (close?.flags ?? 0) & SPACING,
      ];
    });
  }

  decode(
    { tokens, provenances }: Reply & { kind: "tokens" },
    expansion: Expansion,
    markOf?: MarkFinder,
  ): TokenStream {
    const make = new TokenMaker(expansion);
    const root = new Mark(expansion, null, null);
    const marks = new Map<number, Mark | null>();
    // Each `quote` declares its own names, as each round of a repetition does.
    const markFor = (index: number, name: string): Mark | null => {
      if (marks.has(index)) return marks.get(index)!;
      const provenance = provenances[index];
      if (provenance.kind === "caller") return expansion.call.mark;
      const outer =
        provenance.kind === "quote" && provenance.outer !== null
          ? markFor(provenance.outer, name)
          : root;
      marks.set(
        index,
        provenance.kind === "quote" ? new Mark(expansion, null, outer) : markOf!(name, provenance),
      );
      return marks.get(index)!;
    };
    const decode = ([kind, text, spacing, place, inside, closingSpacing = 0]: WireToken): Token => {
      const token = (place < 0 ? make.token(kind, text) : this.sent[place]).copy();
      Object.assign(token, { kind, text, flags: (token.flags & ~SPACING) | spacing });
      if (inside !== undefined) token.trees = TokenStream.of(inside.map(decode));
      if (place >= 0) return token;
      token.flags |= QUOTED;
      token.mark = markFor(~place, text);
      if (inside !== undefined && kind !== "opaque")
        token.close = make.punct(CLOSERS[text]).withSpacing(closingSpacing);
      return token;
    };
    return TokenStream.of(tokens.map(decode));
  }
}
