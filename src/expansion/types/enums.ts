// The members of an enum, and their values as far as those are constant.

import { stringValue } from "../../syntax/tokens/literals.ts";
import { firstToken, isNode, lastToken, type Node } from "../../syntax/tree/node.ts";
import { hasAncestor, operatorOf } from "../../syntax/tree/queries.ts";
import type { Declaration, Described } from "./description.ts";
import type { TypeResolver } from "./resolver.ts";
import { after, numberIn } from "./syntax.ts";

type Constant = string | number | undefined;

const ARITHMETIC = new Map<string, (a: number, b: number) => number>([
  ["+", (a, b) => a + b],
  ["-", (a, b) => a - b],
  ["*", (a, b) => a * b],
  ["<<", (a, b) => a << b],
  ["|", (a, b) => a | b],
  ["&", (a, b) => a & b],
]);

/** None if the declaration is no enum. */
export function enumMembersOf(
  resolver: TypeResolver,
  owner: Declaration,
): Described<"enum-member">[] {
  const { syntax } = resolver;
  const { site } = owner;
  const members: Described<"enum-member">[] = [];

  const constant = (expression: Node): Constant => {
    const node = syntax.unwrap(expression, site);
    const token = firstToken(node);
    const isMember = node.kind === "member" && token.text === owner.name.text;
    if (node.kind === "reference" || isMember)
      return members.find(({ name }) => name === lastToken(node).text)?.value;
    if (node.kind !== "unary" && node.kind !== "binary") {
      if (token !== lastToken(node)) return undefined;
      return token.kind === "number" ? Number(numberIn(token)) : (stringValue(token) ?? undefined);
    }
    const [a, b] = [...(node.kind === "unary" ? [0] : []), ...node.children().map(constant)];
    const apply = ARITHMETIC.get(operatorOf(node));
    return typeof a === "number" && typeof b === "number" ? apply?.(a, b) : undefined;
  };

  for (const { node: declaration } of owner.parts) {
    if (declaration.kind !== "enum") continue;
    // `declare enum` does not say that it counts from 0.
    let next: Constant =
      hasAncestor(declaration, "ambient") && !declaration.has("const") ? undefined : 0;
    for (const { node, attributes } of syntax.items(declaration.need("enum-body"), site)) {
      const initializer = after(node, "=");
      const value: Constant = initializer === undefined ? next : constant(initializer);
      const [key] = node.parts;
      const at = firstToken(
        isNode(key) && key.kind === "call" ? syntax.inside(key, site).parts[0] : key,
      );
      const name = stringValue(at) ?? at.text;
      members.push({ kind: "enum-member", owner, name, value, attributes, at });
      next = typeof value === "number" ? value + 1 : undefined;
    }
  }
  return members;
}
