// A block's statements get braces when they are put among others, so that its names stay its own.
// Once all is lowered, this takes away those that keep nothing apart:
//
//     function f() { { const subject = g(); return subject.a; } }

import { getOrInsert } from "../../syntax/maps.ts";
import { kinds } from "../../syntax/tree/kinds.ts";
import type { Node } from "../../syntax/tree/node.ts";
import { countWords } from "../../syntax/tree/queries.ts";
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

/**
 * If so, hygiene is told to keep its private names apart from all others in the function.
 * `counted` keeps the words of the braces around, which thousands of blocks may share.
 */
export function mayLoseBraces(
  { node, scope }: Braced,
  counted: Map<Node, ReadonlyMap<string, number>>,
): boolean {
  const bindings = bindingsOf(scope);
  if (bindings.length === 0) return true;
  const around = bracesAround(node);
  if (around === null || bindings.some(({ kind }) => kind === "using")) return false;
  // Hygiene renames a private name that is in the way, but the author's are to stay as they are.
  const own = bindings.filter(({ isPrivate }) => !isPrivate).map(({ token }) => token.text);
  if (own.length > 0) {
    const all = getOrInsert(counted, around, () => countWords([around]));
    const inside = countWords([node]);
    if (own.some((name) => all.get(name) !== inside.get(name))) return false;
  }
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
