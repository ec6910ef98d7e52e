// What the expander and the thread that runs build-time code say to each other. It is all plain data.

import { RESERVED, type TokenKind } from "../syntax/tokens/token.ts";

/**
 * `place` is the index of one of the call's own tokens, or else `~i` for the `i`th of the reply's
 * `provenances`.
 */
export type WireToken = readonly [
  kind: TokenKind,
  text: string,
  spacing: number,
  place: number,
  inside?: readonly WireToken[],
  closingSpacing?: number,
];

/** Where a token comes from that build-time code has made. */
export type Provenance =
  /** `outer` is the index of the `quote` that this one was put into. */
  | { readonly kind: "quote"; readonly outer: number | null }
  | { readonly kind: "caller" }
  | { readonly kind: "import"; readonly specifier: string; readonly name: string }
  /** `type` are the places of a type's name. */
  | { readonly kind: "beside"; readonly type: readonly number[]; readonly prefix: string };

export type Request =
  | {
      readonly kind: "macro";
      readonly file: string;
      readonly name: string;
      /** The function's arguments before the context. */
      readonly inputs: readonly (readonly WireToken[])[];
      /** The file of the source call. */
      readonly caller: string;
    }
  | {
      readonly kind: "comptime";
      readonly file: string;
      /** An expanded module, whose default export is a function that gives the value. */
      readonly code: string;
      readonly mappings: string;
    };

export type Reply =
  | {
      readonly kind: "tokens";
      readonly tokens: readonly WireToken[];
      readonly provenances: readonly Provenance[];
    }
  /** From `context.error`, or for a value that is no data. `place` may be negative, for none. */
  | { readonly kind: "rejected"; readonly message: string; readonly place: number }
  /** `what` goes on from the macro's name, as in "threw". */
  | { readonly kind: "failed"; readonly what: string; readonly details: readonly string[] };

/** The name that an export is imported under. */
export function localNameFor(exported: string): string {
  return RESERVED.has(exported) ? `_${exported}` : exported;
}
