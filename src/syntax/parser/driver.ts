// Runs the grammar: parses the inside of brackets on demand, and checks whole trees without
// recursion, however deep expansions have made them.

import { RULES } from "../grammar/roles.ts";
import type { Budget } from "../limits.ts";
import { CAPTURES } from "../tokens/fragments.ts";
import { Flattener, needsFlattening } from "../tokens/opaque.ts";
import { TokenStream } from "../tokens/token-stream.ts";
import { END, type Token } from "../tokens/token.ts";
import type { Role } from "../tree/kinds.ts";
import { isNode, NO_PARTS, Node, type Part } from "../tree/node.ts";
import { type Failure, type Grammar, Parser } from "./parser.ts";

/** What reading a token costs, against copying one. */
const PARSE_COST = 4;

/** Trees with more tokens than this are worth remembering once checked. */
const LARGE = 64;

export interface ParseOptions {
  /** The trees are the author's own, in place: what does not parse becomes an unknown node. */
  readonly recovers?: boolean;
  /** Statements and members without macros are left unread, as embedded nodes. */
  readonly folds?: boolean;
  readonly startsWithAssertion?: boolean;
}

const STRICT: ParseOptions = {};
const RECOVERING: ParseOptions = { recovers: true };
const FOLDING: ParseOptions = { recovers: true, folds: true };

export class ParserDriver implements Grammar {
  readonly budget: Budget;
  depth = 0;
  /** Why each unknown node could not be read. */
  readonly unknown = new Map<Node, Failure>();
  /** Large trees that were checked already. An accumulator is checked again at every step. */
  readonly #checked = new WeakMap<TokenStream, Role>();

  constructor(budget: Budget) {
    this.budget = budget;
  }

  noteUnknown(node: Node, failure: Failure): void {
    this.unknown.set(node, failure);
  }

  /** Reads `trees` as the parts of `node`, but nothing inside their brackets. */
  parse(
    node: Node,
    trees: TokenStream,
    role: Role,
    options: ParseOptions = STRICT,
  ): Failure | null {
    this.budget.spend(PARSE_COST * (trees.length + 1));
    const p = this.#parserFor(trees, role);
    p.recovers = options.recovers === true;
    p.startsWithAssertion = options.startsWithAssertion === true;
    RULES[role](p, node);
    if (!p.isAtEnd) p.fail("the end");
    if (p.failure === null) node.setParts(p.parts);
    return p.failure;
  }

  /** Parses the inside of a bracket or capture. A failure at its end names the closing bracket. */
  open(node: Node, options: ParseOptions = STRICT): Failure | null {
    if (!node.isUnparsed) return null;
    const trees = options.folds ? folded(node) : node.token.inside;
    const failure = this.parse(node, trees, node.role!, options);
    if (failure === null) node.isUnparsed = false;
    else if (failure.token === END) return { ...failure, token: endOf(node.token) };
    return failure;
  }

  /** Opens a bracket of the source. What the grammar does not understand is kept as it is. */
  openInPlace(node: Node, folds: boolean): void {
    const failure = this.open(node, folds ? FOLDING : RECOVERING);
    if (failure === null) return;
    const unknown = new Node("unknown", node.token.inside.toArray());
    node.setParts([unknown]);
    node.isUnparsed = false;
    this.noteUnknown(unknown, failure);
  }

  /**
   * Opens every bracket among `parts`, at any depth, and returns the first that fails. Captures
   * were checked when they were made, and a call's input is for its macro to judge.
   */
  check(
    parts: readonly Part[],
    from = 0,
  ): { readonly bracket: Node; readonly failure: Failure } | null {
    const pending: Node[] = [];
    const large: Node[] = [];
    pushNodes(pending, parts, from);
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      if (node.isUnparsed) {
        const trees = node.token.inside;
        if (CAPTURES.get(node.token.text)?.fits?.includes(node.role!)) continue;
        if (trees.size > LARGE && this.#checked.get(trees) === node.role) continue;
        const failure = this.open(node);
        if (failure !== null) return { bracket: node, failure };
        if (trees.size > LARGE) large.push(node);
      }
      pushNodes(pending, node.parts, 0);
    }
    for (const { token, role } of large) this.#checked.set(token.inside, role!);
    return null;
  }

  holds(parts: readonly Part[], from: number): boolean {
    return this.check(parts, from) === null;
  }

  /** The trees read as `role`, brackets and all, or `null` if they are no such thing. */
  read(trees: TokenStream, role: Role): Node | null {
    const node = new Node("embedded", NO_PARTS);
    node.role = role;
    return this.parse(node, trees, role) === null && this.holds(node.parts, 0) ? node : null;
  }

  #parserFor(trees: TokenStream, role: Role): Parser {
    if (!trees.mayHoldOpaque || !needsFlattening(trees, role === "for-head")) {
      const isWhole = trees.head.length === 0 && trees.offset === 0;
      return new Parser(this, isWhole ? trees.shared : trees.toArray(), trees.length, null);
    }
    const flattener = new Flattener(role === "for-head");
    for (let i = 0; i < trees.length; i++) flattener.add(trees.at(i));
    return new Parser(this, flattener.tokens, flattener.tokens.length, null);
  }
}

function folded({ role, token }: Node): TokenStream {
  const trees = token.inside;
  const holdsStatements = role === "block" || role === "function-body";
  if (trees.tapeSlice === null || (!holdsStatements && role !== "class-body")) return trees;
  return TokenStream.of(trees.tapeSlice.folded(holdsStatements ? ":stmt" : ":member"));
}

function pushNodes(pending: Node[], parts: readonly Part[], from: number): void {
  for (let i = parts.length - 1; i >= from; i--) {
    const part = parts[i];
    if (isNode(part)) pending.push(part);
  }
}

/** A tree's closing bracket, from the expansion that the tree is from. */
export function endOf(tree: Token): Token {
  if (tree.close === null) return tree;
  const close = tree.close.copy();
  close.origin = tree.origin;
  return close;
}
