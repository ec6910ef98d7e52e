import type { Fault } from "../syntax/fault.ts";
import type { Node } from "../syntax/node.ts";
import type { Expansion } from "../syntax/origin.ts";
import type { Binding } from "../syntax/scopes.ts";
import type { Token } from "../syntax/token.ts";
import type { Trees } from "../syntax/trees.ts";
import type { BuiltIn } from "./built-ins/built-in.ts";
import type { Macro } from "./macro.ts";
import type { Task } from "./module.ts";

/**
 * Is told how one file's expansion goes. A suspended step is taken again and would be told twice,
 * so the host must answer at once.
 */
export interface Observer {
  /** The walk has come to a task, whose node is still as it was read. */
  reached(task: Task): void;
  /** `input` is the call's brackets. */
  began(expansion: Expansion, macro: Macro | BuiltIn, input: Token): void;
  /** `trees` is what the call gives, with the calls in it still to be expanded. */
  ended(expansion: Expansion, trees: Trees): void;
  failed(fault: Fault): void;
  readonly keeper?: Keeper;
}

/**
 * A type checker also wants what a bundle is spared. With a keeper, the imports of macros and all
 * build-time code stay in the output.
 */
export interface Keeper {
  /** All names are chosen. A bundle would do without the declarations of `unneeded`. */
  named(bindings: readonly Binding[], unneeded: readonly Binding[]): void;
  /** The function of a `comptime!` or of a procedural macro is about to be replaced. */
  replacing(code: Node): void;
}
