// Whether a declaration leaves anything once types are erased.

import type { Module } from "../../model/module.ts";
import { isRemoved } from "../../syntax/tree/edit.ts";
import { kinds } from "../../syntax/tree/kinds.ts";
import type { Node } from "../../syntax/tree/node.ts";
import { ownerOf } from "../../syntax/tree/queries.ts";
import { type Binding, Meaning } from "../../syntax/tree/scopes.ts";

/** The nodes that leave code only if something in them does. */
const CONTAINERS = kinds("namespace", "namespace-body", "export", "export-list", "embedded");
const NO_CODE = kinds("types", "binding", "empty", "semicolon", "definition");

/** A namespace that holds only types has no value. */
export function hasValue(binding: Binding, module: Module): boolean {
  if ((binding.meaning & Meaning.value) === 0) return false;
  const owners = binding.declarations
    .map(ownerOf)
    .filter(({ kind }) => kind !== "type-declaration");
  return owners.some(({ kind }) => kind !== "namespace") || leavesCode(owners, module);
}

function leavesCode(pending: Node[], { parser }: Module): boolean {
  for (const node of pending) {
    if (NO_CODE.has(node.kind) || isRemoved(node)) continue;
    // Of an imported module, only the top level has been read.
    if (!CONTAINERS.has(node.kind) || parser.open(node) !== null) return true;
    for (const child of node.children()) pending.push(child);
  }
  return false;
}
