// The syntax tree. It holds every token, in order, so printing it gives the code back, and it is
// only as deep as someone has asked for: the inside of a bracket is parsed when it is opened.

import { internalError } from "../internal-error.ts";
import type { Expansion } from "../tokens/origin.ts";
import { END, Token } from "../tokens/token.ts";
import type { NodeKind, Role } from "./kinds.ts";
import type { Binding, Scope } from "./scopes.ts";

export type Part = Node | Token;

export const NO_PARTS: Part[] = [];

export class Node {
  kind: NodeKind;
  parts: Part[];
  parent: Node | null;
  /**
   * A name's identifier, a bracket's tree, or the first token of what an embedded or generated
   * node replaces.
   */
  token: Token;
  /** The last token of what the node replaces. */
  last: Token;
  /** What a bracket, call or embedded node holds. */
  role: Role | null;
  /** Whether the trees in `token` have yet to be parsed into `parts`. */
  isUnparsed: boolean;
  /** The scope that a name stands in, or that a block makes. */
  scope: Scope | null;
  binding: Binding | null;
  /** For an embedded node that a call has become. */
  expansion: Expansion | null;
  /** Whether its text must be printed anew, or that of some node inside it. */
  change: "none" | "inside" | "replaced";

  constructor(kind: NodeKind, parts: Part[], token: Token = END) {
    this.kind = kind;
    this.parts = parts;
    this.parent = null;
    this.token = token;
    this.last = token;
    this.role = null;
    this.isUnparsed = false;
    this.scope = null;
    this.binding = null;
    this.expansion = null;
    this.change = "none";
    this.setParts(parts);
  }

  setParts(parts: Part[]): void {
    this.parts = parts;
    for (let i = 0; i < parts.length; i++) {
      const part = parts[i];
      if (part instanceof Node) part.parent = this;
    }
  }

  /** `parent`, for a node that is known not to be the root. */
  get container(): Node {
    return this.parent ?? internalError(`a ${this.kind} is not in a tree`);
  }

  /** `scope`, for a node that is known to have been collected with one. */
  get ownScope(): Scope {
    return this.scope ?? internalError(`a ${this.kind} has no scope`);
  }

  /** The parts that are nodes. */
  children(): Node[] {
    return this.parts.filter(isNode);
  }

  child(kind: NodeKind): Node | undefined {
    for (const part of this.parts) if (part.kind === kind && part instanceof Node) return part;
    return undefined;
  }

  /** The child that the grammar always gives a node of this kind. */
  need(kind: NodeKind): Node {
    return this.child(kind) ?? internalError(`a ${this.kind} has no ${kind}`);
  }

  /** Whether a token with this text is among its own parts. */
  has(text: string): boolean {
    for (const part of this.parts) if (part instanceof Token && part.text === text) return true;
    return false;
  }

  /** The text of the token at `index` of its parts, or "" if that is a node. */
  textAt(index: number): string {
    const part = this.parts.at(index);
    return part instanceof Token ? part.text : "";
  }
}

export function isNode(part: Part | undefined): part is Node {
  return part instanceof Node;
}

/** The first token of the text that `part` was read from. */
export function firstToken(part: Part): Token {
  while (part instanceof Node) {
    if (part.token !== END || part.parts.length === 0) return part.token;
    part = part.parts[0];
  }
  return part;
}

/** The last token or tree of the text that `part` was read from. */
export function lastToken(part: Part): Token {
  while (part instanceof Node) {
    const inner: Part | undefined = part.parts.findLast(({ kind }) => kind !== "semicolon");
    if (part.last !== END || inner === undefined) return part.last;
    part = inner;
  }
  return part;
}

/** What an embedded node comes down to, if that is one node. */
export function unwrap(node: Node): Node {
  while (node.kind === "embedded" && node.parts.length === 1 && isNode(node.parts[0])) {
    node = node.parts[0];
  }
  return node;
}

/** The outermost of the embedded nodes that hold nothing but `node`, or `node` itself. */
export function outermost(node: Node): Node {
  while (node.parent?.kind === "embedded" && node.parent.parts.length === 1) node = node.parent;
  return node;
}

/** The roots and every node within them, in the order of the text. */
export function descendants(roots: readonly Node[]): Set<Node> {
  const nodes = new Set<Node>();
  const pending = roots.toReversed();
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    nodes.add(node);
    for (let i = node.parts.length - 1; i >= 0; i--) {
      const part = node.parts[i];
      if (part instanceof Node) pending.push(part);
    }
  }
  return nodes;
}
