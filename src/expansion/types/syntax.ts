// Reads declarations without changing them. The tree of another file is cached, and is parsed only at
// its top level, so each bracket is parsed here into nodes of our own, and its calls are expanded
// into those.

import type { WrittenAttribute } from "../../model/findings.ts";
import type { CallContext } from "../../model/run.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import { getOrInsert } from "../../syntax/maps.ts";
import { docsBefore } from "../../syntax/tokens/doc-comments.ts";
import type { TokenStream } from "../../syntax/tokens/token-stream.ts";
import { describe, END, type Token } from "../../syntax/tokens/token.ts";
import { bodyOf, ownTokensOf } from "../../syntax/tree/accessors.ts";
import { isRemoved } from "../../syntax/tree/edit.ts";
import { kinds, type Role } from "../../syntax/tree/kinds.ts";
import { firstToken, isNode, NO_PARTS, Node, type Part } from "../../syntax/tree/node.ts";
import { resolveAttributes } from "../attributes/built-in.ts";
import type { Listed, TypeSite } from "./description.ts";

/** What may stand around a declaration. */
export const WRAPPERS = kinds(
  "types",
  "export",
  "ambient",
  "decorated",
  "variable-statement",
  "variables",
);
const STAND_INS = kinds("embedded", "call", "call-statement");
const PARENTHESES = kinds("parenthesized", "parenthesized-type");
const NO_KEYS = kinds("types", "decorator", "semicolon", "callable");

export class TypeSyntax {
  readonly #context: CallContext;
  readonly #opened = new Map<Node, Node>();

  constructor(context: CallContext) {
    this.#context = context;
  }

  /** `place` is blamed if the trees end too soon. */
  parse(trees: TokenStream, role: Role, place: Token): Node {
    const node = new Node("embedded", NO_PARTS);
    const { run } = this.#context;
    const failure = run.parser.parse(node, trees, role, { recovers: role === "namespace-body" });
    if (failure === null) return node;
    const { token, expected } = failure;
    throw new CompileError(
      "bad-input",
      `expected ${expected}, found ${describe(token)}`,
      token === END ? place : token,
    );
  }

  /** A node whose parts are what a bracket, a capture or a call holds. */
  inside(node: Node, site: TypeSite): Node {
    if (node.kind === "call")
      return getOrInsert(this.#opened, node, () => this.#expand(node, site));
    const { token, role, expansion } = node;
    if (token.trees === null || role === null || expansion !== null) return node;
    return getOrInsert(this.#opened, node, () => this.parse(token.inside, role, token));
  }

  /** The type or expression that `node` comes down to. */
  unwrap(node: Node, site: TypeSite): Node {
    if (!STAND_INS.has(node.kind) && !PARENTHESES.has(node.kind)) return node;
    const [only] = this.inside(node, site).children();
    return only === undefined ? node : this.unwrap(only, site);
  }

  /** The members, elements or statements of a list. */
  items(list: Node, site: TypeSite): Listed[] {
    return this.inside(list, site)
      .children()
      .flatMap((node) => this.#itemsIn(node, site, [], undefined));
  }

  /** The one declaration that a derive is given. */
  itemIn(trees: TokenStream, site: TypeSite): Listed {
    return this.items(this.parse(trees, "statements", trees.at(0)), site)[0];
  }

  #itemsIn(
    node: Node,
    site: TypeSite,
    attributes: readonly WrittenAttribute[],
    outerDocs: string | undefined,
  ): Listed[] {
    if (isRemoved(node)) return [];
    const docs = docsOf(firstToken(node)) ?? outerDocs;
    if (node.kind === "attributed") {
      const { run, task } = this.#context;
      const own = resolveAttributes(run, node, task.within);
      return own === null ? [] : this.#itemsIn(bodyOf(node), site, [...attributes, ...own], docs);
    }
    if (!STAND_INS.has(node.kind)) return [{ node, attributes, docs }];
    return this.inside(node, site)
      .children()
      .flatMap((child) => this.#itemsIn(child, site, attributes, docs));
  }

  #expand(call: Node, { module, scope }: TypeSite): Node {
    const tokens = ownTokensOf(call);
    const trees = this.#context.expandAside(tokens, module, scope);
    return this.parse(trees, call.role ?? "type", tokens[0]);
  }
}

/** The declarations in a statement, without `export` or `declare`. */
export function declaredBy(statement: Node): Node[] {
  const isWrapper = WRAPPERS.has(statement.kind) || statement.kind === "embedded";
  return isWrapper ? statement.children().flatMap(declaredBy) : [statement];
}

export function nameOf(declaration: Node): Token | undefined {
  return declaration.child("binding")?.token;
}

export function numberIn({ text }: Token): number | bigint {
  const digits = text.replaceAll("_", "");
  return digits.endsWith("n") ? BigInt(digits.slice(0, -1)) : Number(digits);
}

export function docsOf(token: Token): string | undefined {
  return docsBefore(token).at(-1);
}

/** The part of `node` that comes after the token `text`. */
export function after(node: Node, text: string): Node | undefined {
  const index = node.parts.findIndex((_, i) => node.textAt(i) === text);
  const next = index < 0 ? undefined : node.parts[index + 1];
  return isNode(next) ? next : undefined;
}

/** What is erasable among the parts of `node`, by its first token: `:`, `?`, `<`, `readonly`. */
export function erasable(node: Node, text: string): Node | undefined {
  return node.children().find((child) => child.kind === "types" && firstToken(child).text === text);
}

/** The `T` of `name: T`. */
export function annotationOf(node: Node): Node | undefined {
  return erasable(node, ":")?.children()[0];
}

/** The `<A, B>` of an interface, an alias or a class. */
export function typeParameterListOf(declaration: Node): Node | undefined {
  const generic = declaration.child("generic-scope");
  return generic && erasable(generic, "<")?.child("type-list");
}

/** A member that is there only for the checker, as `declare a: T` is, stands in a wrapper. */
export function memberIn(item: Node): Node {
  return item.kind === "types" ? item.children()[0] : item;
}

export function isOptional(member: Node): boolean {
  return member.has("?") || erasable(member, "?") !== undefined;
}

export function isStatic(member: Node): boolean {
  return member.parts.some((part, i) => member.textAt(i) === "static" && part !== keyOf(member));
}

/** The key of a member, which comes after its modifiers. A call signature has none. */
export function keyOf(member: Node): Part | undefined {
  const end = member.parts.findIndex(
    (part, i) => part.kind === "callable" || ["=", "?", ";", ","].includes(member.textAt(i)),
  );
  const parts = member.parts.slice(0, end < 0 ? undefined : end);
  const key = parts.findLast((part) => !isNode(part) || !NO_KEYS.has(part.kind));
  const constructs = member.kind === "type-member" && member.child("callable") !== undefined;
  return constructs && key !== undefined && firstToken(key).text === "new" ? undefined : key;
}
