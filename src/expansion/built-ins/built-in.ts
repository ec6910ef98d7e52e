import type { Expansion } from "../../syntax/tokens/origin.ts";
import type { TokenStream } from "../../syntax/tokens/token-stream.ts";
import type { CallContext } from "../calls.ts";

/** A macro that the expander runs itself. */
export interface BuiltIn {
  /** Whether the calls in its input are expanded before it sees them. */
  readonly expandsInput: boolean;
  expand(input: TokenStream, expansion: Expansion, context: CallContext): TokenStream;
}
