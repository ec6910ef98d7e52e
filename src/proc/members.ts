// Describes attributes and fields.

import { isNode, type Node, type Part } from "../syntax/tree/node.ts";
import { isWord, type Token as CoreToken } from "../syntax/tokens/token.ts";
import { tokensOf } from "../syntax/tree/unparse.ts";
import { Rejection } from "./context.ts";
import { after, annotationOf, bare, inside, tokensIn } from "./syntax.ts";
import { type Token, type Tokens, viewsOf } from "./tokens.ts";

export interface Attribute {
  readonly name: Token;
  /** What is in its parentheses, or after its `=`. */
  readonly arguments: Tokens;
  /** All of it, from `#` on. */
  readonly tokens: Tokens;
}

export interface Field {
  /** An identifier, a literal, or a group for a computed key. */
  readonly name: Token;
  /** Empty if there is none; so is `initializer`. */
  readonly type: Tokens;
  readonly initializer: Tokens;
  readonly optional: boolean;
  /** Such as `readonly`, `private` and `async`, and `#` for a private name. */
  readonly modifiers: readonly string[];
  readonly attributes: readonly Attribute[];
}

/** A node, without its attributes and what only marks it as a type. */
export interface Member {
  readonly node: Node;
  readonly attributes: Attribute[];
}

export function memberOf(whole: Node): Member {
  const attributes: Attribute[] = [];
  let node = bare(whole);
  while (node.kind === "attributed" || (node.kind === "types" && isNode(node.parts[0]))) {
    for (const child of node.children())
      if (child.kind === "attribute") attributes.push(attributeOf(child));
    node = bare(node.children().at(-1)!);
  }
  return { node, attributes };
}

export function membersIn(list: Node | undefined): Member[] {
  return list === undefined ? [] : inside(list).map(memberOf);
}

function attributeOf(node: Node): Attribute {
  const tokens = tokensIn(node);
  const content = tokens.at(-1)!.tokens!;
  const [name, next, ...rest] = content[0]?.kind === "capture" ? content[0].tokens : content;
  if (name?.kind !== "ident") throw new Rejection(tokens, "this attribute has no name");
  return { name, arguments: next?.text === "=" ? rest : (next?.tokens ?? []), tokens };
}

/** Describes a field, a method's head, a parameter or a member of an enum. */
export function fieldOf({ node, attributes }: Member): Field {
  const isAfterName = (part: Part): boolean =>
    isNode(part)
      ? part.kind === "callable" || (part.kind === "types" && !isWord(part.parts[0] as CoreToken))
      : ["=", "?", ";", ","].includes(part.text);
  const end = node.parts.findIndex(isAfterName);
  const head = viewsOf(
    tokensOf(
      node.parts.slice(0, end < 0 ? undefined : end).filter(({ kind }) => kind !== "decorator"),
    ),
  );
  return {
    name: head.at(-1)!,
    type: tokensIn(annotationOf(node)),
    initializer: tokensIn(after(node, "=")),
    optional:
      node.has("?") || node.children().some((child) => child.kind === "types" && child.has("?")),
    modifiers: head.slice(0, -1).map(({ text }) => text),
    attributes,
  };
}

/** Whether it is a property, as against a method, an index signature or a call. */
export function isField({ node }: Member): boolean {
  return (
    (node.kind === "class-member" || node.kind === "type-member") &&
    !node.child("callable") &&
    !node.child("generic-scope")
  );
}
