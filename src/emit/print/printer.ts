// Prints one node that has replaced some of the source. It adds the parentheses and braces that
// embedded code needs, and writes out every semicolon, so no meaning rests on its line breaks.

import { notAssignable } from "../../expansion/placement/misfits.ts";
import type { Expansion } from "../../syntax/tokens/origin.ts";
import { END, hasBreak, JOINT, openingText, Token } from "../../syntax/tokens/token.ts";
import { expressionOf } from "../../syntax/tree/accessors.ts";
import { generated } from "../../syntax/tree/edit.ts";
import type { NodeKind } from "../../syntax/tree/kinds.ts";
import { firstToken, Node, outermost, type Part, unwrap } from "../../syntax/tree/node.ts";
import { isBody } from "../../syntax/tree/queries.ts";
import { traitsOf } from "../../syntax/tree/traits.ts";
import type { VerbatimExpression } from "../../syntax/tree/verbatim-expression.ts";
import { isInvalidTarget, needsParentheses } from "./parentheses.ts";
import { wouldOpenTypeArguments } from "./type-arguments.ts";
import type { Writer } from "./writer.ts";

/** What is left to do once the inside of a tree or node is written. */
class Ending {
  readonly kind: "close" | "leave" | ")";
  readonly token: Token;

  constructor(kind: Ending["kind"], token: Token) {
    this.kind = kind;
    this.token = token;
  }
}

const CLOSING_PARENTHESIS = new Ending(")", END);
const NO_NODES: ReadonlySet<Node> = new Set();

export function print(root: Node, writer: Writer): void {
  new Printer(writer).print(root);
}

class Printer {
  readonly #writer: Writer;
  readonly #pending: (Part | Ending)[] = [];
  /** The nodes that have been given parentheses. */
  #wrapped: Set<Node> | null = null;
  /** Bodies that no `else` can follow. */
  #endBodies: Set<Node> | null = null;

  constructor(writer: Writer) {
    this.#writer = writer;
  }

  print(root: Node): void {
    const writer = this.#writer;
    for (let next: Part | Ending | undefined = root; next; next = this.#pending.pop()) {
      if (next instanceof Token) this.#token(next);
      else if (next instanceof Node) this.#node(next);
      else if (next.kind === "leave") writer.leave(next.token);
      else if (next.kind === "close") closeTree(next.token, writer);
      else writer.append(next.kind);
    }
  }

  #token(token: Token): void {
    const { trees } = token;
    if (trees === null) return this.#writer.write(token, token.text);
    if (token.kind === "opaque") this.#writer.enter(token);
    else this.#openTree(token);
    for (let i = trees.length - 1; i >= 0; i--) this.#pending.push(trees.at(i));
  }

  #openTree(tree: Token): void {
    this.#writer.write(tree, openingText(tree));
    if (hasBreak(tree.closer)) this.#writer.depth++;
    this.#pending.push(new Ending("close", tree));
  }

  #node(node: Node): void {
    const writer = this.#writer;
    const pending = this.#pending;
    const { kind, token, parts } = node;
    if (kind === "semicolon") return writer.append(endsBraces(node) ? "" : ";");
    const verbatim = node.isUnparsed && parts.length > 0 ? token.inside.verbatim : null;
    if (verbatim !== null) return this.#verbatimCapture(node, verbatim);
    if (this.#opensParenthesis(node)) {
      (this.#wrapped ??= new Set()).add(node);
      pending.push(CLOSING_PARENTHESIS);
    }
    if (node.isUnparsed || (parts.length === 0 && isLeaf(kind))) return this.#token(token);
    if (node.role === kind) {
      this.#openTree(token);
    } else if (token !== END) {
      writer.enter(token);
      pending.push(new Ending("leave", node.last));
      if (kind === "embedded" && this.#needsBraces(node)) {
        const gap = unwrap(node).kind === "embedded" && unwrap(node).parts.length > 0 ? "\n" : " ";
        pending.push(generated(`${gap}}`, token));
        writer.write(generated(`{${gap}`, token, JOINT), `{${gap}`);
      }
    }
    for (let i = parts.length - 1; i >= 0; i--) pending.push(parts[i]);
  }

  #verbatimCapture(node: Node, { tapeSlice }: VerbatimExpression): void {
    const { token, last } = node;
    const writer = this.#writer;
    writer.enter(token);
    const isWrapped = this.#opensParenthesis(expressionOf(node));
    writer.copy(token.inside, tapeSlice);
    if (isWrapped) writer.append(")");
    writer.leave(last);
  }

  #opensParenthesis(node: Node): boolean {
    if (node.parent?.kind === "embedded" && node.kind !== "embedded" && isInvalidTarget(node))
      throw notAssignable(firstToken(node), expansionAround(node));
    if (!needsParentheses(node, this.#wrapped ?? NO_NODES) && !wouldOpenTypeArguments(node))
      return false;
    this.#writer.open("(");
    return true;
  }

  /** Whether embedded statements must be made one, as the body of an `if`, a loop or a label. */
  #needsBraces(node: Node): boolean {
    if (node.role !== "statements" || node.container.kind === "embedded" || !isBody(node))
      return false;
    const { asBody } = traitsOf(unwrap(node).kind);
    if (asBody !== "open") return asBody === "braced";
    const endBodies = (this.#endBodies ??= new Set());
    for (let body = node; isBody(body) && !endBodies.has(body); body = outermost(body.container)) {
      if (body.container.kind === "if" && body.container.parts.at(-1) !== body) return true;
    }
    endBodies.add(node);
    return false;
  }
}

/** Before `}` a semicolon that was left out can stay out. */
function endsBraces(semicolon: Node): boolean {
  const statement = semicolon.container;
  const list = statement.container;
  return list.role === list.kind && list.parts.at(-1) === statement && !hasBreak(list.token.closer);
}

function closeTree({ closer, origin }: Token, writer: Writer): void {
  if (hasBreak(closer)) writer.depth--;
  writer.close(closer, origin);
}

function expansionAround(node: Node | null): Expansion | null {
  while (node !== null && node.expansion === null) node = node.parent;
  return node?.expansion ?? null;
}

/** Without parts, such a node is its token. */
function isLeaf(kind: NodeKind): boolean {
  return kind === "literal" || traitsOf(kind).family === "name";
}
