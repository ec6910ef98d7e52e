// The members of an enum, and their values as far as those are constant.

import { stringValue } from "../../syntax/tokens/literals.ts";
import { firstToken, isNode, lastToken, type Node } from "../../syntax/tree/node.ts";
import { hasAncestor } from "../../syntax/tree/queries.ts";
import { type Constant, fold, isOperation } from "./constants.ts";
import type { Declaration, Described } from "./description.ts";
import type { TypeResolver } from "./resolver.ts";
import { after } from "./syntax.ts";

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
    if (isOperation(node)) return fold(resolver, node, site, constant);
    const isOwn = node.kind === "member" && firstToken(node).text === owner.name.text;
    if (node.kind === "reference" || isOwn) {
      const last = lastToken(node);
      const key = last.trees ? stringValue(last.inside.at(0)) : last.text;
      const member = members.find(({ name }) => name === key);
      if (member !== undefined || isOwn) return member?.value;
    }
    return resolver.constantOf(node, site);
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
