import type { CompileError } from "../syntax/compile-error.ts";
import type { Expansion, Mark } from "../syntax/tokens/origin.ts";
import type { TokenStream } from "../syntax/tokens/token-stream.ts";
import type { Token } from "../syntax/tokens/token.ts";
import type { Node } from "../syntax/tree/node.ts";
import type { Binding, Scope } from "../syntax/tree/scopes.ts";
import type { Task } from "./run.ts";
import type { Ticket } from "./jobs.ts";
import type { Asset, CollectedData } from "./protocol.ts";

/** An attribute that is left for a macro. */
export interface WrittenAttribute {
  /** `#` and its brackets. */
  readonly tokens: readonly [Token, Token];
  /** The words of `a.b.name`, and the last of them. */
  readonly path: readonly Token[];
  readonly name: Token;
  readonly rest: TokenStream;
}

export interface AddedImport {
  /** Its names are collected, but it is no part of the file's tree. */
  readonly statement: Node;
  readonly mark: Mark | null;
}

/** A constant that `context.hoist` has declared. */
export interface Hoisted {
  readonly statement: Node;
  readonly expansion: Expansion;
  /** Where the call stood. */
  readonly call: Node;
  readonly scope: Scope;
}

/** `file` is the path from the root of the file with the source call. */
export interface Collected extends CollectedData {
  readonly file: string;
  readonly line: number;
}

/** Statements that stand where a value is needed. */
export interface ValueBlock {
  /** Its parts are the statements. */
  readonly node: Node;
  readonly expansion: Expansion;
  /** The expression statements that give its value. */
  readonly tails: readonly Node[];
  /** The statements that end with a `RESULT`: they give its value too, and leave it. They are noted as it is collected. */
  readonly results: Node[];
  /** The `break` after each tail that has one, which a `return` makes needless. */
  readonly breaks: readonly TailBreak[];
  /** Whether it can end without running a tail. Its value is then `undefined`. */
  readonly mayFallThrough: boolean;
  /** Where its generated code maps to. */
  readonly place: Token;
}

export interface TailBreak {
  readonly after: Node;
  readonly jump: Node;
}

/** What expanding one file has come across, for the phases after it. */
export class Findings {
  /** Every use of a name. */
  readonly references: Node[] = [];
  /** The imports that calls have gone through. */
  readonly calledImports = new Set<Binding>();
  /** The calls of imported macros that the author wrote, by their names. */
  readonly importedCalls = new Map<Token, Task>();
  /** The scope that all declarations of one enum or namespace share. */
  readonly memberScopes = new Map<Binding, Scope>();
  readonly valueBlocks = new Map<Node, ValueBlock>();
  /** What could not run in a closure, in value blocks: `return`, `break`, `await`, `var` and so on. */
  readonly exits: Node[] = [];
  /** The calls of functions in value blocks. One may be of a hook, which must not move into a closure. */
  readonly invocations: Node[] = [];
  /** The blocks whose braces are `SPARE`. */
  readonly spareBlocks: Node[] = [];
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
  /** The comment that the `#[doc = "…"]` attributes of an item write. */
  readonly docs = new Map<Node, string>();
  /** The text of each `#[doc = name!(…)]` that has been expanded, by its `doc`. */
  readonly computedDocs = new Map<Token, string>();
  readonly addedImports = new Map<string, AddedImport>();
  /** Checks that have to wait until all is expanded. */
  readonly requirements: (() => CompileError | null)[] = [];
  /** The calls of `comptime!`, and the functions that they have become. */
  readonly comptimeCalls = new Map<Expansion, Ticket>();
  readonly comptimeFunctions = new Set<Node>();
  /** Whether `cfg` has dropped an import or an export. */
  hasDroppedModuleSyntax = false;
  /** The elements that have been collected, with their scopes set. */
  readonly jsxElements: Node[] = [];
  /** In a rehearsal: the calls of `comptime!` that it is for, and the tasks that it has skipped. */
  readonly valuesNeeded = new Set<Ticket>();
  readonly skipped = new Map<Node, CompileError | null>();
  readonly hoisted: Hoisted[] = [];
  readonly assets: Asset[] = [];
  readonly collected: Collected[] = [];
}
