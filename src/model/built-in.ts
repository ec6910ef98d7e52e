import type { Expansion } from "../syntax/tokens/origin.ts";
import type { TokenStream } from "../syntax/tokens/token-stream.ts";
import type { CallContext } from "./run.ts";

/** A macro that the expander runs itself. `expansion/built-ins/table.ts` lists them. */
export interface BuiltIn {
  readonly name: string;
  /** `prelude`: it needs no import. Each also has a `#[built_in]` definition in `macro-rules/std`. */
  readonly scope: "prelude" | "std" | "private";
  /** Whether the calls in its input are expanded before it sees them. */
  readonly input: "expanded" | "raw";
  /** Set if it may give another literal in the next build. `optional`: or else `undefined`. */
  readonly varies?: "value" | "optional";
  /** Set if it is expanded only after all other calls of the file, which may declare what it needs. */
  readonly isLast?: boolean;
  readonly expand: BuiltInFunction;
}

export type BuiltInFunction = (
  input: TokenStream,
  expansion: Expansion,
  context: CallContext,
) => TokenStream;
