// The project's grammar, as the parsers of this API use it.

import { Budget, DEFAULT_LIMITS } from "../syntax/limits.ts";
import { ParserDriver } from "../syntax/parser/driver.ts";
import type { Failure } from "../syntax/parser/parser.ts";
import { TokenStream } from "../syntax/tokens/token-stream.ts";
import { describe, END } from "../syntax/tokens/token.ts";
import type { Role } from "../syntax/tree/kinds.ts";
import { isNode, NO_PARTS, Node, type Part } from "../syntax/tree/node.ts";
import { tokensOf } from "../syntax/tree/unparse.ts";
import { Rejection } from "./rejection.ts";
import { coreOf, type Token, type Tokens, viewsOf } from "./tokens.ts";

export function newSyntax(): ParserDriver {
  return new ParserDriver(new Budget(DEFAULT_LIMITS));
}

/** Input that does not parse fails the build at the token, as `context.error` would. */
export function rejection({ token, expected }: Pick<Failure, "token" | "expected">): Rejection {
  return new Rejection(
    token === END ? [] : viewsOf([token]),
    `expected ${expected}, found ${describe(token)}`,
  );
}

/** The tokens read as the first of `roles` that they fit. */
export function parseAs(tokens: Tokens, ...roles: Role[]): Node {
  const trees = TokenStream.of(coreOf(tokens));
  if (trees.length === 0) throw rejection({ token: END, expected: "something to parse" });
  const node = new Node("embedded", NO_PARTS);
  let first: Failure | null = null;
  for (const role of roles) {
    const failure = newSyntax().parse(node, trees, role);
    if (failure === null) return node;
    first ??= failure;
  }
  throw rejection(first!);
}

/** The nodes in a bracket or capture. */
export function inside(node: Node): Node[] {
  const failure = newSyntax().open(node);
  if (failure !== null) throw rejection(failure);
  return node.children();
}

/** What a capture holds, or the node itself. */
export function bare(node: Node): Node {
  while (node.kind === "embedded" && inside(node).length === 1) [node] = node.children();
  return node;
}

export function tokensIn(...parts: (Part | undefined)[]): Token[] {
  return viewsOf(tokensOf(parts.filter((part) => part !== undefined)));
}

/** The part after the token with this text. */
export function after(node: Node, text: string): Part | undefined {
  const index = node.parts.findIndex((part) => !isNode(part) && part.text === text);
  return index < 0 ? undefined : node.parts[index + 1];
}

/** The type in a node's own `: type`. */
export function annotationOf(node: Node): Part | undefined {
  return node.children().findLast((child) => child.kind === "types" && child.textAt(0) === ":")
    ?.parts[1];
}
