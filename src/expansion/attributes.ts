import { remove } from "../syntax/edit.ts";
import { Fault } from "../syntax/fault.ts";
import type { Node } from "../syntax/node.ts";
import type { Expansion } from "../syntax/origin.ts";
import { innermostTrees } from "../syntax/opaque.ts";
import { spell } from "../syntax/spelling.ts";
import type { Token } from "../syntax/token.ts";
import type { Module } from "./module.ts";

/** Applies the attributes of an `attributed` node to its item, and takes them out. */
export function applyAttributes(module: Module, node: Node, within: Expansion | null): void {
  const item = node.children().find(({ kind }) => kind !== "attribute");
  module.usesMacros = true;
  for (const attribute of node.children()) {
    if (attribute.kind !== "attribute") continue;
    const brackets = attribute.parts.at(-1) as Token;
    const trees = innermostTrees(brackets.trees!);
    const name = trees.length > 0 ? trees.at(0) : brackets;
    if (name.text !== "macro_export") {
      throw new Fault(
        "unknown-macro",
        `there is no attribute \`#[${spell(trees.slice(0, Math.min(1, trees.length)))}]\``,
        name,
        {
          help: "the only attribute is `#[macro_export]`",
          within,
        },
      );
    }
    if (item?.kind !== "definition" && item?.child("definition") === undefined) {
      throw new Fault("bad-input", "`#[macro_export]` must stand before a `macro_rules!`", name, {
        within,
      });
    }
    module.exports.attributed.add(item);
    remove(node, attribute);
  }
}
