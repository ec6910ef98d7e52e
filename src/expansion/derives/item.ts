// What a standard derive, `is!` or `deserialize!` is given.

import type { CallContext } from "../../model/run.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import type { Expansion } from "../../syntax/tokens/origin.ts";
import type { TokenStream } from "../../syntax/tokens/token-stream.ts";
import type { Token } from "../../syntax/tokens/token.ts";
import { kinds } from "../../syntax/tree/kinds.ts";
import { firstToken, isNode, type Node } from "../../syntax/tree/node.ts";
import { Meaning } from "../../syntax/tree/scopes.ts";
import { tokensOf } from "../../syntax/tree/unparse.ts";
import { topOf } from "../types/declarations.ts";
import type { Described, TypeDescription } from "../types/description.ts";
import { after, declaredBy, typeParameterListOf, TypeSyntax } from "../types/syntax.ts";
import type { Code, CodeWriter } from "./code.ts";
import type { Generation } from "./generation.ts";

export interface DerivedItem {
  readonly name: Token;
  /** `export`, or nothing. */
  readonly exported: Code;
  /** The names of its type parameters. */
  readonly parameters: readonly Token[];
  /** Those as a function declares them. */
  readonly generics: Code;
  /** The type, with its own parameters as arguments. */
  readonly type: Code;
  readonly looksLikeObject: boolean;
}

const DERIVABLE = kinds("class-declaration", "type-declaration", "enum");
const OBJECT_UTILITIES = /^(?:Readonly|Partial|Required|Pick|Omit|Record)$/;

/** `input` is `(arguments) (item)`. */
export function readItem(
  input: TokenStream,
  writer: CodeWriter,
  context: CallContext,
): DerivedItem {
  const { q } = writer;
  const syntax = new TypeSyntax(context);
  const site = topOf(context.run.module, context.task.scope);
  const statement = syntax.itemIn(input.at(1).inside, site).node;
  const [node] = declaredBy(statement).filter(({ kind }) => kind !== "decorator");
  const binding = node.child("binding") ?? node.child("call");
  if (!DERIVABLE.has(node.kind) || binding === undefined) {
    const message = "expected a class, an interface, a type or an enum, with a name";
    throw new CompileError("bad-input", message, firstToken(binding ?? node));
  }
  const name = firstToken(syntax.unwrap(binding, site)).withFlags(0);
  const list = typeParameterListOf(node);
  const declared = list ? syntax.items(list, site).map((each) => each.node) : [];
  const parameters = declared.map((each) => each.need("binding").token.withFlags(0));
  // A function's type parameters have no variance.
  const generics = declared.map(({ parts }) => tokensOf(parts.slice(parts.findIndex(isNode))));
  const angled = (types: readonly Code[]): Code =>
    types.length === 0 ? [] : q`<${writer.join(types, ",", false)}>`;
  return {
    name,
    exported: tokensOf([statement]).some(({ text }) => text === "export") ? q`export` : [],
    parameters,
    generics: angled(generics),
    type: [name, ...angled(parameters.map((each) => [each]))],
    looksLikeObject: node.kind !== "enum" && isObjectSyntax(after(node.need("generic-scope"), "=")),
  };
}

function isObjectSyntax(type: Node | undefined): boolean {
  if (type === undefined || type.kind === "type-members") return true;
  if (type.kind === "intersection")
    return type
      .children()
      .every((part) => part.children().length > 0 || part.kind === "type-members");
  return type.kind === "named-type" && OBJECT_UTILITIES.test(firstToken(type).text);
}

/** The derived type, and the defaults of its parameters. Without `given`, each parameter stands for itself. */
export function selfOf(
  { resolver }: Generation,
  { name, parameters }: DerivedItem,
  context: CallContext,
  given: readonly TypeDescription[] = parameters.map((at) => ({
    kind: "parameter",
    name: at.text,
    at,
  })),
): {
  readonly self: Described<"reference">;
  readonly defaults: readonly (TypeDescription | undefined)[];
} {
  const site = resolver.siteOf(context);
  const found = resolver.declarations.find(name, site, Meaning.type);
  if (found?.kind !== "declaration") {
    throw new CompileError(
      "bad-input",
      `an attribute has removed or renamed \`${name.text}\``,
      name,
      {
        help: "write that attribute before `#[derive]`",
      },
    );
  }
  const { declaration } = found;
  const defaults = resolver.typeParametersOf(declaration).map((parameter, i) => {
    const type =
      after(parameter, "=") &&
      resolver.reference(declaration, given.slice(0, i), name, site).arguments[i];
    const saysSomething =
      type && resolver.membersOf(type).some(({ kind }) => kind !== "unknown" && kind !== "any");
    return saysSomething ? type : undefined;
  });
  return { self: resolver.reference(declaration, given, name, site), defaults };
}

/** `input` is `<type> value`. */
export function splitTypeArgument(
  input: TokenStream,
  expansion: Expansion,
  { run }: CallContext,
): { readonly type: TokenStream; readonly value: TokenStream } {
  for (let end = 2; input.at(0).text === "<" && end < input.length; end++) {
    if (input.at(end).text !== ">" || run.parser.read(input.slice(1, end), "type") === null)
      continue;
    const rest = input.slice(end + 1);
    const value = rest.at(rest.length - 1).text === "," ? rest.slice(0, rest.length - 1) : rest;
    const list = value.length > 0 ? run.parser.read(value, "expression") : null;
    if (list !== null && list.parts[0].kind !== "sequence")
      return { type: input.slice(1, end), value };
    break;
  }
  throw new CompileError(
    "bad-input",
    `${expansion.label} takes one type and one value`,
    expansion.call,
    {
      help: `write it as \`${expansion.name}!<Type>(value)\``,
      within: expansion.parent,
    },
  );
}
