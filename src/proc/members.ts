// Describes what stands before a declaration, and fields.

import { firstToken, isNode, type Node, type Part } from "../syntax/tree/node.ts";
import { isWord, type Token as CoreToken } from "../syntax/tokens/token.ts";
import { Rejection } from "./rejection.ts";
import { docTextBefore } from "./source-text.ts";
import { after, annotationOf, bare, inside, tokensIn } from "./syntax.ts";
import type { Token, Tokens } from "./tokens.ts";

export interface Attribute {
  readonly name: Token;
  /** What is in its parentheses, or after its `=`. */
  readonly arguments: Tokens;
  /** All of it, from `#` on. */
  readonly tokens: Tokens;
}

/** What every item, member and parameter has. */
export interface Annotated {
  /** All of it, with its attributes. */
  readonly tokens: Tokens;
  /** The text of its doc comment, without the stars; "" if it has none. */
  readonly docs: string;
  readonly attributes: readonly Attribute[];
  /** Each from its `@` on. */
  readonly decorators: readonly Tokens[];
}

export interface Field extends Annotated {
  /** An identifier, a literal, or a group for a computed key. */
  readonly name: Token;
  /** Empty if there is none; so is `initializer`. */
  readonly type: Tokens;
  readonly initializer: Tokens;
  readonly optional: boolean;
  /** Such as `readonly`, `private` and `async`, and `#` for a private name. */
  readonly modifiers: readonly string[];
}

/** A declaration, apart from what is wrapped around it. */
export interface Member {
  readonly node: Node;
  /** From the outermost, down to `node` itself: captures, attributes, `export` and so on. */
  readonly layers: readonly Node[];
}

export function memberOf(whole: Node): Member {
  const layers = [whole];
  for (let node = whole; ;) {
    const inner = bare(node) === node ? wrappedIn(node) : bare(node);
    if (inner === undefined) return { node, layers };
    layers.push((node = inner));
  }
}

function wrappedIn(node: Node): Node | undefined {
  const wraps =
    ["attributed", "export", "ambient", "decorated"].includes(node.kind) ||
    (node.kind === "types" && isNode(node.parts[0]));
  return wraps ? node.children().findLast(({ kind }) => kind !== "semicolon") : undefined;
}

export function membersIn(list: Node | undefined): Member[] {
  return list === undefined ? [] : inside(list).map(memberOf);
}

/** `above` is another token that its doc comment may stand before. */
export function annotationsOf({ layers }: Member, above: readonly CoreToken[] = []): Annotated {
  const around = (kind: "attribute" | "decorator"): Node[] =>
    layers.flatMap((layer) => layer.children().filter((child) => child.kind === kind));
  const attributes = around("attribute").map(attributeOf);
  const written = attributes.flatMap(({ name, arguments: [text] }) =>
    name.text === "doc" && typeof text?.value === "string" ? text.value : [],
  );
  const starts = [...above, ...[...around("attribute"), ...layers].map(firstToken)];
  return {
    tokens: tokensIn(layers[0]),
    docs: written.length > 0 ? written.join("\n") : docTextBefore(starts),
    attributes,
    decorators: around("decorator").map((decorator) => tokensIn(decorator)),
  };
}

function attributeOf(node: Node): Attribute {
  const tokens = tokensIn(node);
  const content = tokens.at(-1)?.tokens ?? [];
  const [name, next, ...rest] = content[0]?.kind === "capture" ? content[0].tokens : content;
  if (name?.kind !== "ident") throw new Rejection(tokens, "this attribute has no name");
  return { name, arguments: next?.text === "=" ? rest : (next?.tokens ?? []), tokens };
}

/** Describes a field, a method's head, a parameter, a declarator or a member of an enum. */
export function fieldOf(member: Member): Field {
  const { node } = member;
  const isAfterName = (part: Part): boolean =>
    isNode(part)
      ? part.kind === "callable" || (part.kind === "types" && !isWord(firstToken(part)))
      : ["=", "?", ";", ","].includes(part.text);
  const end = node.parts.findIndex(isAfterName);
  const head = tokensIn(
    ...node.parts
      .slice(0, end < 0 ? undefined : end)
      .filter(({ kind }) => kind !== "decorator" && kind !== "attribute"),
  );
  return {
    name: head[head.length - 1],
    type: tokensIn(annotationOf(node)),
    initializer: tokensIn(after(node, "=")),
    optional:
      node.has("?") || node.children().some((child) => child.kind === "types" && child.has("?")),
    modifiers: head.slice(0, -1).map(({ text }) => text),
    ...annotationsOf(member),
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
