// Joins expansions to the lists that they stand in.

import { getOrInsert } from "../../syntax/maps.ts";
import { code, isRemoved, remove, removeListItems } from "../../syntax/tree/edit.ts";
import { firstToken, type Node } from "../../syntax/tree/node.ts";

/** `expansions` are in the order in which they were made, so the inner ones come later. */
export function joinLists(expansions: readonly Node[]): void {
  const emptyIn = new Map<Node, Node[]>();
  for (const node of expansions.toReversed()) {
    if (node.role === "jsx-child") {
      separateChildren(node);
      continue;
    }
    const empty = emptyIn.get(node);
    if (empty !== undefined) removeListItems(empty);
    emptyIn.delete(node);
    if (!node.parts.every(isRemoved)) dropTrailingComma(node);
    else getOrInsert(emptyIn, node.container, () => []).push(node);
  }
  for (const [list, empty] of emptyIn) {
    removeListItems(empty);
    // `Map<>` is no type, nor `implements` alone a clause.
    if (list.kind === "type-list" && list.children().every(isRemoved)) remove(list.container, list);
  }
}

function dropTrailingComma(node: Node): void {
  const last = node.parts.findLastIndex((part) => !isRemoved(part));
  if (node.textAt(last) === ",") node.parts.splice(last, 1);
}

/** Several children in one pair of braces each get their own. */
function separateChildren(braces: Node): void {
  const children = braces.children().filter((child) => !isEmpty(child));
  // Braces that a template put among elements give way to these.
  for (const child of children) if (child.kind === "jsx-child") child.kind = "embedded";
  if (children.length < 2) return;
  const tag = code(firstToken(children[0]));
  braces.setParts(children.flatMap((child, i) => (i === 0 ? [child] : tag`}{${child}`)));
}

function isEmpty(node: Node): boolean {
  if (isRemoved(node)) return true;
  return node.kind === "embedded" && node.children().every(isEmpty) && node.role === "jsx-child";
}
