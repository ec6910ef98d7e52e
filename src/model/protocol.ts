// What the expander and the thread that runs build-time code say to each other. It is all plain data.
//
// The expander sends a `Request`. The code may ask any number of `MacroQuestion`s, and ends with a `Reply`.
// Each token that is sent to it gets a number, its *place*, counted in the order of the text and on
// through the answers. A token comes back under that number, and so keeps its position and hygiene.

import { RESERVED, type TokenKind } from "../syntax/tokens/token.ts";
import type { Cfg } from "./environment.ts";

export type InputToken = readonly [
  kind: TokenKind,
  text: string,
  spacing: number,
  line: number,
  column: number,
  /** The space and comments that stand before it. */
  leading: string,
  /** As `Token.commented`. */
  commented: InputToken | null,
  inside: readonly InputToken[] | null,
  close: InputToken | null,
];

export type OutputToken = readonly [
  kind: TokenKind,
  text: string,
  spacing: number,
  /** For a new token, `~i` for the `i`th of the provenances. */
  place: number,
  /** What is to be printed before it: a `quote`'s comments, or those before the token at a place. */
  comments: readonly (string | number)[] | null,
  inside: readonly OutputToken[] | null,
  close: OutputToken | null,
];

/** A line and a column, both from 1, in a file. */
export interface CodePosition {
  readonly file: string;
  /** That file's path from the root. */
  readonly name: string;
  readonly line: number;
  readonly column: number;
}

/** Where a token comes from that build-time code has made. */
export type Provenance =
  /** `outer` is the index of the `quote` that this one was put into. */
  | { readonly kind: "quote"; readonly outer: number | null; readonly at: CodePosition | null }
  | { readonly kind: "caller" }
  | { readonly kind: "import"; readonly specifier: string; readonly name: string }
  /** `type` are the places of a type's name. */
  | { readonly kind: "beside"; readonly type: readonly number[]; readonly prefix: string }
  | { readonly kind: "hoist"; readonly value: readonly OutputToken[] };

export interface MadeTokens {
  readonly tokens: readonly OutputToken[];
  /** Those that are new since the call's last output. Their indexes count on from there. */
  readonly provenances: readonly Provenance[];
}

interface CallRequest {
  /** The file whose code is to run. */
  readonly file: string;
  /** The call as a message names it. */
  readonly label: string;
  /** Where the source call stands. */
  readonly caller: CodePosition;
}

export interface MacroRequest extends CallRequest {
  readonly kind: "macro";
  readonly name: string;
  /** The function's arguments before the context. */
  readonly inputs: readonly (readonly InputToken[])[];
  readonly cfg: Cfg;
}

export interface ComptimeRequest extends CallRequest {
  readonly kind: "comptime";
  /** An expanded module, whose default export is a function that gives the value. */
  readonly code: string;
  readonly mappings: string;
}

export type Request = MacroRequest | ComptimeRequest;

export interface MacroQuestion extends MadeTokens {
  readonly kind: "expand" | "resolve-type";
}

export type MacroAnswer =
  | { readonly kind: "tokens"; readonly tokens: readonly InputToken[] }
  | { readonly kind: "data"; readonly data: unknown }
  | { readonly kind: "refusal"; readonly message: string };

/** A point in the text of the token at `place`, whose line breaks count as one character each. */
export interface TokenOffset {
  readonly place: number;
  readonly offset: number;
}

/** What `context.error` and `context.warn` say. */
export interface Remark {
  readonly message: string;
  readonly help: string | undefined;
  /** Of the token that it is about; negative for the call. */
  readonly place: number;
  /** The part of that token, if not all. */
  readonly part: readonly [start: TokenOffset, end: TokenOffset] | null;
}

export interface Asset {
  readonly type: "css";
  readonly content: string;
}

/** What `context.collect` was given, as JSON would have it. */
export interface CollectedData {
  readonly key: string;
  readonly data: unknown;
}

export interface Success extends MadeTokens {
  readonly kind: "tokens";
  readonly warnings: readonly Remark[];
  readonly assets: readonly Asset[];
  readonly collected: readonly CollectedData[];
  /** Those that it asked `context.cfg` for. */
  readonly cfgKeys: readonly string[];
}

/** `what` goes on from the macro's name, as in "threw". */
export interface Crash {
  readonly kind: "failed";
  readonly what: string;
  readonly details: readonly string[];
}

export type Reply =
  | Success
  | Crash
  /** From `context.error`, or for a value that is no data. */
  | ({ readonly kind: "rejected" } & Remark)
  /** The code did not catch the refusal of its question of this index. */
  | { readonly kind: "refused"; readonly question: number };

/** The name that an export is imported under. */
export function localNameFor(exported: string): string {
  return RESERVED.has(exported) ? `_${exported}` : exported;
}
