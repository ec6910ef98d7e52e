import type { CompileError } from "../syntax/compile-error.ts";
import type { Node } from "../syntax/tree/node.ts";
import type { Expansion } from "../syntax/tokens/origin.ts";
import type { AddedImport } from "./procedural/added-imports.ts";
import type { WrittenAttribute } from "./attributes/built-in.ts";
import type { ValueBlock } from "./placement/value-blocks.ts";

/** What expanding one file has come across, for the phases after it. */
export class Findings {
  /** Every use of a name. */
  readonly references: Node[] = [];
  readonly valueBlocks = new Map<Node, ValueBlock>();
  /** What could not run in a closure, in value blocks: `return`, `break`, `await`, `var` and so on. */
  readonly exits: Node[] = [];
  /** The expansions that stand for any number of items in a list. */
  readonly lists: Node[] = [];
  /** Where the source leaves out a semicolon before another statement or member. */
  readonly insertedSemicolons = new Set<number>();
  /** The identifiers in code that the grammar did not understand. Any may be a use of a name. */
  readonly unreadNames = new Set<string>();
  /** The calls that stand for clauses of a `switch` that gives a block its value. */
  readonly awaitedCases = new Map<Node, () => void>();
  /** The attributes of the source whose items stay. They are no longer part of the tree. */
  readonly removedAttributes: Node[] = [];
  /** The items with attributes that call macros, and those attributes. */
  readonly attributeCalls = new Map<Node, WrittenAttribute[]>();
  readonly addedImports = new Map<string, AddedImport>();
  /** Checks that have to wait until all is expanded. */
  readonly requirements: (() => CompileError | null)[] = [];
  /** The calls of `comptime!`, and the functions that they have become. */
  readonly comptimeCalls = new Set<Expansion>();
  readonly comptimeFunctions = new Set<Node>();
  /** Whether an expansion holds an element. */
  landsJsx = false;
}
