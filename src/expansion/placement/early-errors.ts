// What the grammar accepts anywhere, but JavaScript only in some places. The author's own code is
// left for the compiler to judge; a template's gets its error here, where the call is still known.

import { CompileError } from "../../syntax/compile-error.ts";
import type { Source } from "../../syntax/source.ts";
import type { Expansion } from "../../syntax/tokens/origin.ts";
import { firstToken, type Node } from "../../syntax/tree/node.ts";
import type { Scope } from "../../syntax/tree/scopes.ts";
import { isLoop } from "../../syntax/tree/traits.ts";

export function checkPlacement(node: Node, scope: Scope, source: Source, within: Expansion): void {
  const needs = unmetNeed(node, scope, source);
  if (needs === null) return;
  const keyword = firstToken(node.kind === "for" ? node.parts[1] : node);
  if (keyword.origin === null && node.kind !== "import" && node.kind !== "export") return;
  throw new CompileError(
    "bad-expansion",
    `${within.label} expands to \`${keyword.text}\`, which must stand ${needs}`,
    keyword,
    { within },
  );
}

function unmetNeed(node: Node, scope: Scope, source: Source): string | null {
  switch (node.kind) {
    case "import":
    case "export":
    case "re-export":
      return scope.depth === 0 || scope.owner?.kind === "namespace-body"
        ? null
        : "at the top level of a file";
    case "for":
    case "unary":
    case "variables":
      if (node.textAt(node.kind === "for" ? 1 : 0) !== "await") return null;
      return scope.owner === null || functionOf(scope.owner).has("async")
        ? null
        : "in an async function";
    case "yield":
      return scope.owner !== null && functionOf(scope.owner).has("*") ? null : "in a generator";
    case "return":
      // CommonJS allows it at the top level.
      return scope.owner !== null || /\.c?js$|\.cts$/.test(source.path) ? null : "in a function";
    case "jump":
      return node.child("label-reference") || hasTarget(node)
        ? null
        : node.has("break")
          ? "in a loop or a `switch`"
          : "in a loop";
    default:
      return null;
  }
}

/** The node that holds a function's `async` and `*`. */
function functionOf(owner: Node): Node {
  return owner.kind === "callable" ? owner.container : owner;
}

function hasTarget(jump: Node): boolean {
  for (
    let node = jump.parent;
    node !== null && node.kind !== "callable" && node.kind !== "arrow";
    node = node.parent
  ) {
    if (isLoop(node) || (node.kind === "cases" && jump.has("break"))) return true;
  }
  return false;
}
