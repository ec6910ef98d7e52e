import type { Fault } from "../syntax/fault.ts";
import type { Expansion } from "../syntax/origin.ts";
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
}
