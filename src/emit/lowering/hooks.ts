// React's tools know a hook by its name, and by the function that calls it. In a closure of ours,
// Fast Refresh would not see it, and React Compiler and the rules of hooks would take it for a fault.

import { headOf } from "../../syntax/tree/accessors.ts";
import { lastToken, type Node, unwrap } from "../../syntax/tree/node.ts";
import { innerOperand } from "./operands.ts";

const HOOK = /^use[A-Z0-9]/;

/** `useKind`, `api.useKind`, `use` and `React.use`, but not `app.use`. */
export function isHook(callee: Node): boolean {
  const node = innerOperand(callee);
  if (node.kind === "reference") return node.token.text === "use" || HOOK.test(node.token.text);
  if (node.kind !== "member") return false;
  const { text } = lastToken(node);
  return HOOK.test(text) || (text === "use" && unwrap(headOf(node)).token.text === "React");
}
