// The values of constant expressions, such as `1 << 3` in an enum or `10 * KB` in a bound.

import { decodeEscapes, normalizeLineBreaks } from "../../syntax/tokens/literals.ts";
import { isNode, type Node } from "../../syntax/tree/node.ts";
import { operatorOf } from "../../syntax/tree/queries.ts";
import type { TypeSite } from "./description.ts";
import type { TypeResolver } from "./resolver.ts";

export type Constant = string | number | undefined;

const ARITHMETIC = new Map<string, (a: number, b: number) => number>([
  ["+", (a, b) => a + b],
  ["-", (a, b) => a - b],
  ["*", (a, b) => a * b],
  ["/", (a, b) => a / b],
  ["%", (a, b) => a % b],
  ["**", (a, b) => a ** b],
  ["<<", (a, b) => a << b],
  [">>", (a, b) => a >> b],
  [">>>", (a, b) => a >>> b],
  ["|", (a, b) => a | b],
  ["&", (a, b) => a & b],
  ["^", (a, b) => a ^ b],
  ["~", (_, b) => ~b],
]);

export function isOperation({ kind }: Node): boolean {
  return kind === "unary" || kind === "binary" || kind === "template";
}

/** The value of an operation, from those of its operands. */
export function fold(
  resolver: TypeResolver,
  node: Node,
  site: TypeSite,
  valueOf: (operand: Node) => Constant,
): Constant {
  const { syntax } = resolver;
  const joined = (pieces: readonly Constant[]): Constant => {
    if (pieces.includes(undefined)) return undefined;
    for (const piece of pieces) resolver.spend(String(piece).length);
    return pieces.join("");
  };
  if (node.kind === "template") {
    const pieces = syntax
      .inside(node, site)
      .parts.map((part) =>
        isNode(part)
          ? valueOf(syntax.inside(part, site).children()[0])
          : decodeEscapes(normalizeLineBreaks(part.text)),
      );
    return joined(pieces);
  }
  const [a, b] = [...(node.kind === "unary" ? [0] : []), ...node.children().map(valueOf)];
  const operator = operatorOf(node);
  if (typeof a === "number" && typeof b === "number") return ARITHMETIC.get(operator)?.(a, b);
  return node.kind === "binary" && operator === "+" ? joined([a, b]) : undefined;
}
