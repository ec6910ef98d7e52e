import { isNode, type Node } from "../syntax/tree/node.ts";
import { type Field, fieldOf, isField, membersIn } from "./members.ts";
import { annotationOf, bare, inside, parseAs, tokensIn } from "./syntax.ts";
import type { Token, Tokens } from "./tokens.ts";

/** A type, as far as its syntax tells. Parentheses and `readonly` are looked through. */
export type Type = { readonly tokens: Tokens } & (
  | { readonly kind: "keyword"; readonly name: string }
  | { readonly kind: "literal"; readonly value: Token["value"] }
  /** `path` is `A` or `a.b.C`. */
  | { readonly kind: "reference"; readonly path: Tokens; readonly arguments: readonly Type[] }
  | { readonly kind: "array"; readonly element: Type }
  | { readonly kind: "tuple"; readonly elements: readonly TupleElement[] }
  | { readonly kind: "union" | "intersection"; readonly members: readonly Type[] }
  /** It has only fields and index signatures. */
  | {
      readonly kind: "object";
      readonly fields: readonly Field[];
      readonly indexes: readonly Index[];
    }
  | { readonly kind: "function" | "other" }
);

interface TupleElement {
  /** For a rest, the type after `...`. */
  readonly type: Type;
  readonly optional: boolean;
  readonly rest: boolean;
}

interface Index {
  readonly key: Type;
  readonly value: Type;
}

export function parseType(tokens: Tokens): Type {
  return typeOf(parseAs(tokens, "type"));
}

function typeOf(whole: Node): Type {
  const node = bare(whole);
  const tokens = tokensIn(node);
  const [first] = node.children();
  switch (node.kind) {
    case "parenthesized-type":
      return { ...typeOf(inside(node)[0]), tokens };
    case "type-operator":
      return node.has("readonly") ? { ...typeOf(first), tokens } : { kind: "other", tokens };
    case "union":
    case "intersection":
      return node.children().length === 1
        ? typeOf(first)
        : { kind: node.kind, members: node.children().map(typeOf), tokens };
    case "postfix-type":
      return tokens.at(-1)!.tokens?.length === 0
        ? { kind: "array", element: typeOf(first), tokens }
        : { kind: "other", tokens };
    case "tuple":
      return {
        kind: "tuple",
        elements: inside(node).map((element) => elementOf(element, node)),
        tokens,
      };
    case "type-members":
      return objectOf(node, tokens);
    case "function-type":
      return { kind: "function", tokens };
    case "named-type":
    case "template-type":
      return namedOf(node, tokens);
    default:
      return { kind: "other", tokens };
  }
}

function namedOf(node: Node, tokens: Tokens): Type {
  const last = tokens.at(-1)!;
  if (last.kind === "literal")
    return {
      kind: "literal",
      value: tokens.length === 1 ? last.value : -(last.value as number),
      tokens,
    };
  if (node.kind === "named-type" && node.children().length === 0)
    return { kind: "keyword", name: last.text, tokens };
  if (node.parts[0]?.kind !== "type-reference") return { kind: "other", tokens };
  const list = node.child("type-list");
  return {
    kind: "reference",
    path: tokensIn(...node.parts.filter((part) => part !== list)),
    arguments: list?.children().map(typeOf) ?? [],
    tokens,
  };
}

function elementOf(element: Node, tuple: Node): TupleElement {
  const rest = element.kind === "spread";
  const list = rest ? element : tuple;
  const node = rest ? element.children()[0] : element;
  const index = list.parts.indexOf(node);
  if (node.kind === "postfix-type" && node.has("?"))
    return { type: typeOf(node.children()[0]), optional: true, rest };
  return { type: typeOf(node), optional: index >= 2 && list.textAt(index - 2) === "?", rest };
}

function objectOf(node: Node, tokens: Tokens): Type {
  const members = membersIn(node);
  const indexes = members.flatMap((member) => {
    const signature = member.node.child("generic-scope");
    const [key, value] = signature
      ? [annotationOf(inside(signature.children()[0])[0]), annotationOf(signature)]
      : [];
    return isNode(key) && isNode(value) ? [{ key: typeOf(key), value: typeOf(value) }] : [];
  });
  const fields = members.filter(isField).map(fieldOf);
  return fields.length + indexes.length < members.length
    ? { kind: "other", tokens }
    : { kind: "object", fields, indexes, tokens };
}
