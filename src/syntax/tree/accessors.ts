// The parts of a node by what they are, so that no phase has to know their indexes.

import { internalError } from "../internal-error.ts";
import { Token } from "../tokens/token.ts";
import { isNode, type Node } from "./node.ts";

/** The `a` of `a + b`, `a = b` or `a = 1` in a pattern. */
export const leftOf: Accessor = firstChild;

/** The `b` of `a + b` or `a = b`, or the initializer of a declarator or parameter. */
export const rightOf: Accessor = lastChild;

/** What a member access or call starts with: the `a.b` of `a.b.c` or `a.b()`. */
export const headOf: Accessor = firstChild;

/** The `a` of `!a`, `...a` or `<T>a`. */
export const operandOf: Accessor = lastChild;

/** The `a` of `a;`, `(a)`, `${a}`, `a as T` or `a ? b : c`. */
export const expressionOf: Accessor = firstChild;

/** The name or pattern of a parameter or declarator that has no modifiers. */
export const patternOf: Accessor = firstChild;

/** The body of an arrow function, a label, or a loop other than `do`; the item after attributes. */
export const bodyOf: Accessor = lastChild;

/** The parts of `macro_rules! name { body }`. */
export function definitionOf(node: Node): { readonly name: Token; readonly body: Token } {
  const [, , name, body] = ownTokensOf(node);
  return { name, body };
}

/** All parts of a call, an attribute or unknown code, since those hold no nodes. */
export function ownTokensOf({ parts }: Node): Token[] {
  return parts.filter((part) => part instanceof Token);
}

type Accessor = (node: Node) => Node;

function firstChild({ kind, parts }: Node): Node {
  return parts.find(isNode) ?? internalError(`a ${kind} is empty`);
}

function lastChild({ kind, parts }: Node): Node {
  return parts.findLast(isNode) ?? internalError(`a ${kind} is empty`);
}
