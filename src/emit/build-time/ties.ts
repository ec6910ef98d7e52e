// A `comptime!` and a hoisted value run apart from the function around their call, so they can neither
// see into that one nor leave it.

import { firstToken, type Node } from "../../syntax/tree/node.ts";
import { isLoop } from "../../syntax/tree/traits.ts";

const OF_FUNCTION = new Set(["this", "super", "arguments"]);

/** Whether `node` is a `this`, `return` or the like that belongs to the code around `root`. */
export function isTiedTo(node: Node, root: Node): boolean {
  const isOwner = ownerTestFor(node);
  if (isOwner === null) return false;
  for (let at = node; at !== root; at = at.container) if (isOwner(at)) return false;
  return true;
}

function ownerTestFor(node: Node): ((around: Node) => boolean) | null {
  switch (node.kind) {
    case "literal":
    case "reference":
      if (!OF_FUNCTION.has(firstToken(node).text)) return null;
      return ({ kind }) => kind === "callable" || kind === "class-body";
    case "return":
    case "yield":
      return ({ kind }) => kind === "callable" || kind === "arrow";
    case "jump": {
      const label = node.child("label-reference")?.token.text;
      if (label !== undefined) return (around) => around.child("label")?.token.text === label;
      return (around) => isLoop(around) || (around.kind === "switch" && node.has("break"));
    }
    default:
      return null;
  }
}
