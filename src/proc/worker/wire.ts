// This thread's side of `expansion/procedural/wire.ts`.

import type { Provenance, Reply, WireToken } from "../../model/protocol.ts";
import { CLOSERS, SPACING, type Token } from "../../syntax/tokens/token.ts";
import { TokenStream } from "../../syntax/tokens/token-stream.ts";
import { Maker } from "../tokens.ts";

/** The tokens of one call. */
export class CallWire {
  readonly #input = new Maker(null);

  decode(tokens: readonly WireToken[]): Token[] {
    return tokens.map(([kind, text, spacing, place, inside, closingSpacing]) => {
      const token = this.#input.token(kind, text, spacing, place);
      if (inside !== undefined) token.trees = TokenStream.of(this.decode(inside));
      if (inside !== undefined && kind !== "opaque")
        token.close = this.#input.token("punct", CLOSERS[text], closingSpacing, place);
      return token;
    });
  }

  /** The index of a token of the input, or -1. */
  placeOf(token: Token | undefined): number {
    return token?.source === this.#input ? token.start : -1;
  }

  encode(output: readonly Token[]): Reply {
    const provenances: Provenance[] = [];
    const indexes = new Map<Maker, number>();
    const indexOf = (maker: Maker): number => {
      if (!indexes.has(maker)) {
        // A token that was kept from an earlier call has no place in this one.
        const own =
          maker.outer === null
            ? (maker.provenance ?? { kind: "caller" as const })
            : { kind: "quote" as const, outer: indexOf(maker.outer) };
        indexes.set(maker, provenances.push(own) - 1);
      }
      return indexes.get(maker)!;
    };
    const encode = (token: Token): WireToken => {
      const { kind, text, flags, source, trees, close } = token;
      const isInput = source === this.#input && kind !== "opaque";
      const place = isInput ? token.start : ~indexOf(source as Maker);
      if (trees === null) return [kind, text, flags & SPACING, place];
      return [
        kind,
        text,
        flags & SPACING,
        place,
        trees.toArray().map(encode),
        (close?.flags ?? 0) & SPACING,
      ];
    };
    return { kind: "tokens", tokens: output.map(encode), provenances };
  }
}
