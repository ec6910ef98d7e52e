// What a namespace declares, in all of its blocks.

import { getOrInsert } from "../../syntax/maps.ts";
import { isDeclarationPath } from "../../syntax/source.ts";
import type { Token } from "../../syntax/tokens/token.ts";
import { ownTokensOf } from "../../syntax/tree/accessors.ts";
import type { Node } from "../../syntax/tree/node.ts";
import { exportAround, hasAncestor, namesOf } from "../../syntax/tree/queries.ts";
import type { Declaration, Listed } from "./description.ts";
import { declaredBy, nameOf, type TypeSyntax } from "./syntax.ts";

export class Namespaces {
  readonly #syntax: TypeSyntax;
  readonly #members = new Map<Declaration, Map<string, Declaration>>();
  /** For `namespace A.B.C {}` as a part of `B`, the `C`. */
  readonly #innerNames = new Map<Listed, Token[]>();

  constructor(syntax: TypeSyntax) {
    this.#syntax = syntax;
  }

  membersOf(namespace: Declaration): Map<string, Declaration> {
    return getOrInsert(this.#members, namespace, () => {
      const site = { ...namespace.site, namespace };
      const members = new Map<string, Declaration & { parts: Listed[] }>();
      const add = (name: Token, part: Listed): void =>
        void getOrInsert(members, name.text, () => ({ name, site, parts: [] })).parts.push(part);
      for (const part of namespace.parts) {
        const body = part.node.child("namespace-body");
        if (body === undefined) continue;
        // `namespace A.B {}` is a part of both `A` and `B`.
        const [inner, ...further] =
          this.#innerNames.get(part) ??
          ownTokensOf(part.node).filter((_, i, all) => all[i - 1]?.text === ".");
        if (inner !== undefined) {
          const innerPart = { ...part };
          this.#innerNames.set(innerPart, further);
          add(inner, innerPart);
        } else
          for (const item of this.#syntax.items(body, site))
            for (const node of declaredBy(item.node)) {
              const name = nameOf(node);
              if (name !== undefined) add(name, { ...item, node });
            }
      }
      return members;
    });
  }

  /** The `a` of its `export { a as name }`. */
  exportedAs(namespace: Declaration, name: string): Token | undefined {
    const site = { ...namespace.site, namespace };
    const nodesIn = (list: Node | undefined): Node[] =>
      list ? this.#syntax.items(list, site).flatMap(({ node }) => declaredBy(node)) : [];
    return namespace.parts
      .flatMap(({ node }) => nodesIn(node.child("namespace-body")))
      .flatMap((node) => (node.kind === "export-list" ? nodesIn(node) : []))
      .find((specifier) => namesOf(specifier).after === name)
      ?.child("export-reference")?.token;
  }

  /** Whether a member of a namespace is there at run time as its property. */
  isProperty({ parts, site }: Declaration): boolean {
    if (isDeclarationPath(site.module.source.path)) return true;
    for (let { namespace } = site; namespace !== undefined; { namespace } = namespace.site)
      if (namespace.parts.some(({ node }) => hasAncestor(node, "ambient"))) return true;
    return parts.some((part) => this.#innerNames.has(part) || exportAround(part.node) !== null);
  }
}
