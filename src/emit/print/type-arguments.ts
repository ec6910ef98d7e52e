// TypeScript reads `a < b > (c)` and `f(a < b, c > (d))` as calls with type arguments. An expansion can
// bring such a pair together, or add the `(`, so the `<` comparison then gets parentheses.

import { hasBreak } from "../../syntax/tokens/token.ts";
import { leftOf, rightOf } from "../../syntax/tree/accessors.ts";
import { kinds } from "../../syntax/tree/kinds.ts";
import { firstToken, isNode, type Node } from "../../syntax/tree/node.ts";
import { operatorOf } from "../../syntax/tree/queries.ts";
import { isBoundTooLoosely } from "./parentheses.ts";

/** How many operands to look past for a `>`, so that a long list takes linear time. */
const MAX_OPERANDS = 200;

/** What is printed for these may start with `(` or a backtick. */
const STARTS_LIKE_ARGUMENTS = kinds(
  "parenthesized",
  "template",
  "value-block",
  "invocation",
  "generated",
);

/** Nothing of theirs comes after their last operand. */
const ENDS_WITH_OPERAND = kinds(
  "binary",
  "assignment",
  "conditional",
  "arrow",
  "yield",
  "spread",
  "embedded",
);

export function wouldOpenTypeArguments(node: Node): boolean {
  if (!isLessThan(node)) return false;
  // Up through all that ends where the comparison does, and on through whatever could continue a type.
  for (let at = node; at.parent !== null; at = at.parent) {
    const { parent } = at;
    const index = parent.parts.indexOf(at);
    if (index === parent.parts.length - 1) {
      if (!ENDS_WITH_OPERAND.has(parent.kind)) return false;
    } else if (parent.kind === "binary") {
      if (closesAt(parent)) return true;
      if (!continuesType(parent)) return false;
      if (mayClose(rightOf(parent))) return true;
    } else if (parent.textAt(index + 1) === ",") {
      const following = parent.parts.slice(index + 1, index + 1 + MAX_OPERANDS);
      if (following.some((part) => isNode(part) && mayClose(part))) return true;
      if (parent.kind !== "embedded") return false;
    } else {
      return false;
    }
  }
  return false;
}

/** The comparisons of the author's, at the end of `node`, that now need parentheses. */
export function endangeredComparisonIn(node: Node): Node | null {
  for (
    let at = node;
    ENDS_WITH_OPERAND.has(at.kind) && at.change !== "replaced" && !at.isUnparsed;
    at = rightOf(at)
  )
    if (wouldOpenTypeArguments(at)) return at;
  return null;
}

function isLessThan(node: Node): boolean {
  return node.kind === "binary" && operatorOf(node) === "<";
}

/** Whether a `>` stands in it with only what could be a type before that. */
function mayClose(operand: Node): boolean {
  const pending = [operand];
  for (const node of pending) {
    if (closesAt(node)) return true;
    if (node.kind === "embedded") for (const item of node.children()) pending.push(item);
    if (node.kind === "binary" || node.kind === "conditional") pending.push(leftOf(node));
    if (node.kind === "binary" && continuesType(node)) pending.push(rightOf(node));
  }
  return false;
}

function continuesType(binary: Node): boolean {
  return ["|", "&", "<", ">"].includes(operatorOf(binary));
}

function closesAt(node: Node): boolean {
  if (node.kind !== "binary" || !/^>+$/.test(operatorOf(node))) return false;
  let first = rightOf(node);
  // So does `a<b>` at the end of a line.
  if (hasBreak(firstToken(first))) return true;
  for (; isNode(first.parts[0]) && first.role !== first.kind; first = first.parts[0])
    if (
      first.kind === "embedded" &&
      first.parts[0].kind !== "embedded" &&
      isBoundTooLoosely(first.parts[0])
    )
      return true;
  return firstToken(first).kind === "regex" || STARTS_LIKE_ARGUMENTS.has(first.kind);
}
