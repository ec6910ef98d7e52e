// Prints one node that has replaced some of the source. It adds the parentheses and braces that
// embedded code needs, and writes out every semicolon, so no meaning rests on its line breaks.

import { notAssignable } from "../expansion/positions.ts";
import { generated } from "../syntax/edit.ts";
import {
  firstToken,
  type NameKind,
  Node,
  type NodeKind,
  outermost,
  type Part,
  unwrap,
} from "../syntax/node.ts";
import type { Expansion } from "../syntax/origin.ts";
import { isBody } from "../syntax/queries.ts";
import { END, GLUED, hasBreak, openingText, Token } from "../syntax/token.ts";
import { isInvalidTarget, needsParentheses } from "./parentheses.ts";
import type { Writer } from "./writer.ts";

/** Statements that may be a body as they are, since no `else` can attach to their end. */
const CLOSED_STATEMENTS: ReadonlySet<NodeKind> = new Set<NodeKind>([
  "expression-statement",
  "return",
  "throw",
  "jump",
  "empty",
  "debugger",
  "block",
  "try",
  "switch",
  "do",
]);
const OPEN_STATEMENTS: ReadonlySet<NodeKind> = new Set<NodeKind>([
  "if",
  "for",
  "while",
  "labelled",
]);

const NAMES: ReadonlySet<NodeKind> = new Set<NameKind>([
  "binding",
  "reference",
  "type-reference",
  "export-reference",
  "label",
  "label-reference",
  "private-binding",
  "private-reference",
]);

/** What is left to do once the inside of a tree or node is written. */
class Ending {
  readonly kind: "close" | "leave" | ")";
  readonly token: Token;

  constructor(kind: Ending["kind"], token: Token) {
    this.kind = kind;
    this.token = token;
  }
}

export function print(root: Node, writer: Writer): void {
  const pending: (Part | Ending)[] = [root];
  const wrapped = new Set<Node>();
  /** Bodies that no `else` can follow. */
  const endBodies = new Set<Node>();

  const openTree = (tree: Token): void => {
    writer.write(tree, openingText(tree));
    if (hasBreak(tree.close!)) writer.depth++;
    pending.push(new Ending("close", tree));
  };

  const printToken = (token: Token): void => {
    const { trees } = token;
    if (trees === null) return writer.write(token, token.text);
    if (token.kind === "opaque") writer.enter(token);
    else openTree(token);
    for (let i = trees.length - 1; i >= 0; i--) pending.push(trees.at(i));
  };

  const printNode = (node: Node): void => {
    const { kind, token, parts } = node;
    if (kind === "semicolon") return writer.append(endsBraces(node) ? "" : ";");
    if (node.parent?.kind === "embedded" && kind !== "embedded" && isInvalidTarget(node))
      throw notAssignable(firstToken(node), expansionAround(node));
    if (needsParentheses(node, wrapped)) {
      wrapped.add(node);
      writer.open("(");
      pending.push(new Ending(")", END));
    }
    if (node.isClosed || (parts.length === 0 && NAMES.has(kind))) return printToken(token);
    if (node.role === kind) {
      openTree(token);
    } else if (token !== END) {
      writer.enter(token);
      pending.push(new Ending("leave", node.last));
      if (kind === "embedded" && needsBraces(node, endBodies)) {
        const gap = unwrap(node).kind === "embedded" && unwrap(node).parts.length > 0 ? "\n" : " ";
        pending.push(generated(`${gap}}`, token));
        writer.write(generated(`{${gap}`, token, GLUED), `{${gap}`);
      }
    }
    for (let i = parts.length - 1; i >= 0; i--) pending.push(parts[i]);
  };

  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (next instanceof Token) printToken(next);
    else if (next instanceof Node) printNode(next);
    else if (next.kind === "leave") writer.leave(next.token);
    else if (next.kind === "close") closeTree(next.token, writer);
    else writer.append(next.kind);
  }
}

/** Before `}` a semicolon that was left out can stay out. */
function endsBraces(semicolon: Node): boolean {
  const statement = semicolon.parent!;
  const list = statement.parent!;
  return list.role === list.kind && list.parts.at(-1) === statement && !hasBreak(list.token.close!);
}

function closeTree({ close, origin }: Token, writer: Writer): void {
  if (hasBreak(close!)) writer.depth--;
  writer.close(close!, origin);
}

/** Whether embedded statements must be made one, as the body of an `if`, a loop or a label. */
function needsBraces(node: Node, endBodies: Set<Node>): boolean {
  if (node.role !== "statements" || node.parent!.kind === "embedded" || !isBody(node)) return false;
  const { kind } = unwrap(node);
  if (!OPEN_STATEMENTS.has(kind)) return !CLOSED_STATEMENTS.has(kind);
  for (let body = node; isBody(body) && !endBodies.has(body); body = outermost(body.parent!)) {
    if (body.parent!.kind === "if" && body.parent!.parts.at(-1) !== body) return true;
  }
  endBodies.add(node);
  return false;
}

function expansionAround(node: Node | null): Expansion | null {
  while (node !== null && node.expansion === null) node = node.parent;
  return node?.expansion ?? null;
}
