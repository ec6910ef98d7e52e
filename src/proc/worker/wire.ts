// This thread's side of `expansion/procedural/wire.ts`.

import type {
  CodePosition,
  InputToken,
  MadeTokens,
  OutputToken,
  Provenance,
  Remark,
  TokenOffset,
} from "../../model/protocol.ts";
import { getOrInsert } from "../../syntax/maps.ts";
import { TokenStream } from "../../syntax/tokens/token-stream.ts";
import { BLOCK, COMMENT, SPACING, type Token } from "../../syntax/tokens/token.ts";
import { InputMaker, type Maker, makerOf } from "../maker.ts";
import type { Rejection } from "../rejection.ts";
import { pointIn } from "../source-text.ts";
import { coreOf, isToken } from "../tokens.ts";

/** The tokens of one call. */
export class CallWire {
  readonly #input = new InputMaker();
  readonly #positionOf: (frame: string) => CodePosition | null;
  readonly #indexes = new Map<Maker, number>();
  /** Those that the expander has yet to be told. */
  readonly #provenances: Provenance[] = [];

  /** `positionOf` gives the place in the source for a line of a stack. */
  constructor(positionOf: (frame: string) => CodePosition | null) {
    this.#positionOf = positionOf;
  }

  decode(tokens: readonly InputToken[]): Token[] {
    return tokens.map((token) => this.#decode(token));
  }

  encode(tokens: readonly Token[]): MadeTokens {
    return { tokens: this.#encodeAll(tokens), provenances: this.#provenances.splice(0) };
  }

  remarkOf({ at, message, options }: Rejection): Remark {
    const { offset, length = 1, help } = options;
    const tokens = coreOf(at.filter(isToken).slice(0, 1));
    const pointAt = (where: number, side: "start" | "end"): TokenOffset => {
      const point = pointIn(tokens, where, side);
      return { place: this.#placeOf(point.token), offset: point.offset };
    };
    // The -1 of an `indexOf` that found nothing means the whole token.
    const part =
      tokens.length > 0 && offset !== undefined && offset >= 0
        ? ([pointAt(offset, "start"), pointAt(offset + Math.max(1, length), "end")] as const)
        : null;
    return {
      message,
      help: help === undefined ? help : String(help),
      place: this.#placeOf(tokens[0]),
      part: part?.every(({ place }) => place >= 0) ? part : null,
    };
  }

  #decode([
    kind,
    text,
    spacing,
    line,
    column,
    leading,
    commented,
    inside,
    close,
  ]: InputToken): Token {
    const token = this.#input.next(kind, text, spacing, { line, column, leading });
    token.commented = commented && this.#decode(commented);
    token.trees = inside && TokenStream.of(this.decode(inside));
    token.close = close && this.#decode(close);
    return token;
  }

  /** The place of a token of the input, or -1. */
  #placeOf(token: Token | undefined): number {
    return token?.source === this.#input ? token.start : -1;
  }

  #encodeAll(tokens: readonly Token[]): OutputToken[] {
    return tokens.map((token) => this.#encode(token));
  }

  #encode(token: Token): OutputToken {
    const { kind, text, flags, trees, close } = token;
    // A parser makes a capture in the place of its first token.
    const place = kind === "opaque" ? -1 : this.#placeOf(token);
    const comments = this.#commentsOf(token.commented);
    if (kind !== "opaque" && (flags & COMMENT) !== 0)
      comments.push(makerOf(token).leadingOf(token));
    return [
      kind,
      text,
      flags & (SPACING | BLOCK),
      place >= 0 ? place : ~this.#indexOf(makerOf(token)),
      comments.length === 0 ? null : comments,
      trees && this.#encodeAll(trees.toArray()),
      close && this.#encode(close),
    ];
  }

  #commentsOf(holder: Token | null): (string | number)[] {
    if (holder === null) return [];
    const place = this.#placeOf(holder);
    return [
      ...this.#commentsOf(holder.commented),
      place >= 0 ? place : makerOf(holder).leadingOf(holder),
    ];
  }

  #indexOf(maker: Maker): number {
    return getOrInsert(this.#indexes, maker, () => {
      this.#provenances.push(this.#provenanceOf(maker));
      return this.#indexes.size;
    });
  }

  #provenanceOf({ making, outer }: Maker): Provenance {
    switch (making.kind) {
      case "quote":
        return {
          kind: "quote",
          outer: outer && this.#indexOf(outer),
          at: making.frame === undefined ? null : this.#positionOf(making.frame),
        };
      // A token that was kept from an earlier call has no place in this one.
      case "input":
      case "caller":
        return { kind: "caller" };
      case "import":
        return making;
      case "beside":
        return { ...making, type: making.type.map((token) => this.#placeOf(token)) };
      case "hoist":
        return { kind: "hoist", value: this.#encodeAll(making.value) };
    }
  }
}
