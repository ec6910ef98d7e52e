// A compiled template. Each element's `token` is where it starts, and gives it its spacing.

import type { Token } from "../../syntax/tokens/token.ts";
import type { RepetitionOperator } from "../dollars.ts";
import type { Metavariable } from "../matcher/compile.ts";

export interface Repetition {
  readonly kind: "repetition";
  readonly token: Token;
  readonly close: Token;
  readonly elements: readonly Element[];
  readonly separator: readonly Element[];
  readonly operator: RepetitionOperator;
  /** The captures whose rounds it follows. */
  readonly drivers: readonly Metavariable[];
}

/** A metafunction that works on the tokens that its arguments give. */
export interface Transformation {
  readonly kind: "concat" | "caller" | "tokens" | "type_args" | "expand";
  readonly token: Token;
  readonly elements: readonly Element[];
}

export type Element =
  | { readonly kind: "token"; readonly token: Token }
  | { readonly kind: "tree"; readonly token: Token; readonly elements: readonly Element[] }
  | { readonly kind: "capture"; readonly token: Token; readonly variable: Metavariable }
  | Repetition
  /** `$(…)*` around no capture that repeats. As in Rust, it is an error only when its rule is used. */
  | { readonly kind: "empty-repetition"; readonly token: Token }
  /** `${ignore($x)}` or `$crate::`. */
  | { readonly kind: "nothing"; readonly token: Token; readonly variable: Metavariable | null }
  /** `outward` says which repetition is meant, from the innermost. */
  | { readonly kind: "index" | "len"; readonly token: Token; readonly outward: number }
  | {
      readonly kind: "count";
      readonly token: Token;
      readonly variable: Metavariable;
      readonly outward: number;
    }
  | Transformation;
