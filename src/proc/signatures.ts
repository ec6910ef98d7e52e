// Describes functions and methods.

import { makeOpaque } from "../syntax/tokens/opaque.ts";
import { TokenStream } from "../syntax/tokens/token-stream.ts";
import { firstToken, isNode, type Node } from "../syntax/tree/node.ts";
import { tokensOf } from "../syntax/tree/unparse.ts";
import {
  type Annotated,
  type Field,
  fieldOf,
  type Member,
  memberOf,
  membersIn,
} from "./members.ts";
import { after, annotationOf, bare, inside, tokensIn } from "./syntax.ts";
import { type Token, type Tokens, viewsOf } from "./tokens.ts";

/** Its `name` may be a pattern, and its modifiers include `...`. */
export type Parameter = Field;

export interface Generics {
  /** `<…>` as it is declared. */
  readonly generics: Tokens;
  /** The names in it. */
  readonly typeParameters: Tokens;
}

export interface FunctionSignature extends Generics {
  readonly parameters: readonly Parameter[];
  readonly returnType: Tokens;
  /** Its braces, or the expression after `=>` as one token. */
  readonly body: Token | undefined;
  readonly async: boolean;
}

export interface Method extends FunctionSignature, Annotated {
  readonly name: Token;
  readonly modifiers: readonly string[];
  readonly optional: boolean;
  /** Its return type. */
  readonly type: Tokens;
}

export function genericsOf(node: Node): Generics {
  const list = node.children()[0].child("type-list");
  const parameters = list?.children().filter(({ kind }) => kind === "type-parameter") ?? [];
  if (parameters.length === 0) return { generics: [], typeParameters: [] };
  return {
    generics: tokensIn(list),
    typeParameters: parameters.flatMap((parameter) => tokensIn(parameter.child("binding"))),
  };
}

/** Of a function, a method or an arrow function. */
export function signatureOf(node: Node): FunctionSignature {
  const callable = node.child("callable") ?? node;
  const only = callable.child("parameter");
  const parameters = only ? [memberOf(only)] : membersIn(callable.child("parameters"));
  const body = tokensOf([callable.child("function-body") ?? after(callable, "=>") ?? []].flat());
  const head =
    node === callable ? node.parts.slice(0, 1) : node.parts.slice(0, node.parts.indexOf(callable));
  // A method may be called `async`.
  const words = node.kind === "class-member" ? head.slice(0, -1) : head;
  return {
    ...genericsOf(callable),
    parameters: parameters.filter((each) => each.node.kind.startsWith("parameter")).map(fieldOf),
    returnType: tokensIn(annotationOf(callable)),
    body: viewsOf(
      body.length > 1 ? [makeOpaque(":expr", TokenStream.of(body), firstToken(node))] : body,
    )[0],
    async: words.some((part) => !isNode(part) && part.text === "async"),
  };
}

/** Of the function that an expression is, through parentheses, `as` and `satisfies`. */
export function signatureIn(expression: Node): FunctionSignature | undefined {
  const node = bare(expression);
  if (node.kind === "parenthesized" || node.kind === "cast") return signatureIn(inside(node)[0]);
  return node.kind === "arrow" || node.kind === "function" ? signatureOf(node) : undefined;
}

export function methodOf(member: Member): Method {
  const { initializer: _, ...head } = fieldOf(member);
  const signature = signatureOf(member.node);
  return { ...head, ...signature, type: signature.returnType };
}
