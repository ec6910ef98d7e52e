// How the operands of an expression stand in it.

import { kinds } from "../../syntax/tree/kinds.ts";
import { isNode, type Node, outermost } from "../../syntax/tree/node.ts";
import { operatorOf } from "../../syntax/tree/queries.ts";

/** Nodes that are no value, but hold operands of the expression around them. */
const CONTAINERS = kinds(
  "arguments",
  "index",
  "property",
  "shorthand",
  "computed-key",
  "jsx-value",
  "jsx-child",
);
const NO_OPERANDS = kinds("types", "callable", "jsx-name", "private-reference", "generated");
/** These change neither the value nor, in a callee, its `this`. */
const TRANSPARENT = kinds("embedded", "parenthesized", "non-null", "cast");

/** The operands of an expression, in the order in which they are evaluated. */
export function operandsOf(node: Node): Node[] {
  return node.children().flatMap((child) => {
    if (NO_OPERANDS.has(child.kind)) return [];
    const isList =
      child.kind === "embedded" && child.role !== "expression" && child.role !== "target";
    return isList || CONTAINERS.has(child.kind) ? operandsOf(child) : [child];
  });
}

/** Whether only the truth of the expression matters. */
export function isTested(node: Node): boolean {
  const parent = outermost(node).container;
  if (parent.kind === "condition")
    return parent.container.kind !== "switch" && parent.container.kind !== "with";
  if (parent.kind === "conditional") return parent.parts[0] === outermost(node);
  const passesOn =
    parent.kind === "parenthesized" ||
    (parent.kind === "binary" && ["&&", "||"].includes(operatorOf(parent)));
  return (parent.kind === "unary" && parent.has("!")) || (passesOn && isTested(parent));
}

export function isAnd(node: Node): boolean {
  return node.kind === "binary" && operatorOf(node) === "&&";
}

export function innerOperand(node: Node): Node {
  while (TRANSPARENT.has(node.kind) && isNode(node.parts[0])) node = node.parts[0];
  return node;
}

export function listAround(spread: Node): Node {
  let list = spread.container;
  while (list.kind === "embedded") list = list.container;
  return list;
}

/** A temporary is named after what it holds, where that has a name. */
export function nameFor(node: Node): string {
  const name =
    node.kind === "member" ? node.textAt(-1) : node.kind === "reference" ? node.token.text : "";
  return name === "" ? "saved" : name;
}
