// A block's statements get braces when they are put among others, so that its names stay its own.
// Once all is lowered, this takes away those that keep nothing apart:
//
//     function f() { { const subject = g(); return subject.a; } }

import { forEachLevel, TokenStream } from "../../syntax/tokens/token-stream.ts";
import type { Token } from "../../syntax/tokens/token.ts";
import { kinds } from "../../syntax/tree/kinds.ts";
import { isNode, type Node, type Part } from "../../syntax/tree/node.ts";
import type { Binding, Scope } from "../../syntax/tree/scopes.ts";

export interface Braced {
  /** The braces, with the statements in them. */
  readonly node: Node;
  readonly scope: Scope;
}

/** Whatever stands in one of these shares its braces with nothing outside it. */
const HAS_BRACES = kinds("block", "callable", "arrow", "catch", "invocation");
/** Others may see what is declared right in these. */
const SHARED = kinds("namespace-body", "cases");

export function bindingsOf(scope: Scope): Binding[] {
  return [...(scope.names?.values() ?? [])].flat();
}

/** If so, hygiene is told to keep its private names apart from all others in the function. */
export function mayLoseBraces({ node, scope }: Braced): boolean {
  const bindings = bindingsOf(scope);
  if (bindings.length === 0) return true;
  const around = bracesAround(node);
  if (around === null || bindings.some(({ kind }) => kind === "using")) return false;
  // Hygiene renames a private name that is in the way, but the author's are to stay as they are.
  const own = bindings.filter(({ isPrivate }) => !isPrivate).map(({ token }) => token.text);
  if (own.length > 0 && mentions(around, node, own)) return false;
  // Lowering may have put other code in those braces, such as a loop's condition.
  if (own.length < bindings.length) scope.declarationScope = scope.body.declarationScope;
  return true;
}

/** A function's body comes with its parameters, and a `catch` block with its own. */
function bracesAround(node: Node): Node | null {
  let around = node.parent;
  while (around !== null && !HAS_BRACES.has(around.kind)) {
    if (SHARED.has(around.kind)) return null;
    around = around.parent;
  }
  return around?.parent?.kind === "catch" ? around.parent : around;
}

/** Whether one of the names occurs in `root`, outside of `skipped`. */
export function mentions(root: Node, skipped: Node, names: readonly string[]): boolean {
  const unread: Token[] = [];
  const pending: Part[] = [root];
  for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
    if (!isNode(part)) unread.push(part);
    else if (part === skipped) continue;
    else if (part.isUnparsed || part.parts.length === 0) unread.push(part.token);
    // The name of a property is no variable.
    else if (part.kind === "member") pending.push(...part.children());
    else for (const inner of part.parts) pending.push(inner);
  }
  let isMentioned = false;
  forEachLevel(TokenStream.of(unread), (level) => {
    isMentioned ||= level.toArray().some(({ text }) => names.includes(text));
  });
  return isMentioned;
}
