import type { Expansion } from "../../syntax/origin.ts";
import type { Trees } from "../../syntax/trees.ts";
import type { CallContext } from "../calls.ts";

/** A macro that the expander runs itself. */
export interface BuiltIn {
  /** Whether the calls in its input are expanded before it sees them. */
  readonly expandsInput: boolean;
  expand(input: Trees, expansion: Expansion, context: CallContext): Trees;
}
