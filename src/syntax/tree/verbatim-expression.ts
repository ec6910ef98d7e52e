// Most captures are short expressions of the author's that declare nothing and call no macro. Such an
// expression is parsed once, when it is matched, and is copied from the source wherever it lands.

import type { TapeSlice } from "../tokens/tape-slice.ts";
import type { TokenStream } from "../tokens/token-stream.ts";
import { NO_PARTS, Node } from "./node.ts";
import { traitsOf } from "./traits.ts";

/** It bounds the recursion below. */
const MAX_TOKENS = 256;

export class VerbatimExpression {
  readonly tapeSlice: TapeSlice;
  /** The variables that it mentions. */
  readonly names: readonly string[];
  readonly #node: Node;

  private constructor(tapeSlice: TapeSlice, names: readonly string[], node: Node) {
    this.tapeSlice = tapeSlice;
    this.names = names;
    this.#node = node;
  }

  /** `node` is what `trees` were read as, and `around` holds them. */
  static of(node: Node, trees: TokenStream, around: TapeSlice): VerbatimExpression | null {
    const first = trees.at(0);
    const names: string[] = [];
    if (trees.size > MAX_TOKENS || first.text === "{" || !isVerbatim(node, names)) return null;
    return new VerbatimExpression(around.part(first, trees.length), names, node);
  }

  /** A node of the expression's shape, for one place. Its parts are shared, so nothing may change them. */
  standIn(): Node {
    const { kind, parts, token, role } = this.#node;
    const node = new Node(kind, NO_PARTS, token);
    node.parts = parts;
    node.role = role;
    return node;
  }
}

function isVerbatim(node: Node, names: string[]): boolean {
  if (node.kind === "reference") names.push(node.token.text);
  else if (node.isUnparsed || !meansSameEverywhere(node)) return false;
  const { parts } = node;
  for (let i = 0; i < parts.length; i++) {
    const part = parts[i];
    if (part instanceof Node && !isVerbatim(part, names)) return false;
  }
  return true;
}

function meansSameEverywhere(node: Node): boolean {
  switch (node.kind) {
    case "binary":
      // These may need parentheses of their own, in a `for` head or before a `>`.
      return !node.has("in") && !node.has("<");
    case "unary":
      return !node.has("await");
    default:
      return traitsOf(node.kind).verbatim;
  }
}
