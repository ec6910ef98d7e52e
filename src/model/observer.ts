import type { CompileError } from "../syntax/compile-error.ts";
import type { Expansion } from "../syntax/tokens/origin.ts";
import type { TokenStream } from "../syntax/tokens/token-stream.ts";
import type { Token } from "../syntax/tokens/token.ts";
import type { Node } from "../syntax/tree/node.ts";
import type { Binding } from "../syntax/tree/scopes.ts";
import type { Callee } from "./macro.ts";
import type { Task } from "./run.ts";

/**
 * Is told how one file's expansion goes, and has no say in it. A suspended step is taken again and would be told twice,
 * so the loader must answer at once.
 */
export interface Observer {
  /** The walk has come to a task, whose node is still as it was read. */
  reached(task: Task): void;
  /** `input` is the call's brackets. */
  began(expansion: Expansion, callee: Callee, input: Token): void;
  /** `trees` is what the call gives, with the calls in it still to be expanded. */
  ended(expansion: Expansion, trees: TokenStream): void;
  failed(error: CompileError): void;
  asked?(question: SettingQuestion): void;
}

/** A key of `cfg` or an environment variable that the output depends on. */
export interface SettingQuestion {
  readonly kind: "cfg" | "variable";
  readonly name: string;
  /** In the file. */
  readonly at: Token;
  /** Where a predicate has the key, which may be in a template. */
  readonly written?: Token;
  /** The `value` of the predicate `key = "value"`. */
  readonly wanted?: string | undefined;
}

/** What a type checker is told besides the output. */
export interface TypeCheckHooks {
  /** All names are chosen. A bundle would do without the declarations of `unneeded`. */
  named(bindings: readonly Binding[], unneeded: readonly Binding[]): void;
  /** The function of a `comptime!` or of a procedural macro is about to be replaced. */
  replacing(code: Node): void;
}
