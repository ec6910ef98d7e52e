import type { Node } from "../syntax/tree/node.ts";
import { Rejection } from "./context.ts";
import {
  type Attribute,
  type Field,
  fieldOf,
  isField,
  type Member,
  memberOf,
  membersIn,
} from "./members.ts";
import { after, annotationOf, bare, parseAs, tokensIn } from "./syntax.ts";
import type { Token, Tokens } from "./tokens.ts";

/** Its `name` may be a pattern, and its modifiers include `...`. */
export type Parameter = Field;

export interface Method {
  readonly name: Token;
  readonly modifiers: readonly string[];
  readonly attributes: readonly Attribute[];
  readonly generics: Tokens;
  readonly parameters: readonly Parameter[];
  /** Its return type. */
  readonly type: Tokens;
  readonly body: Token | undefined;
}

/** A member of an enum, which has a `name`, or of a union, which has a `type`. */
export interface Variant {
  readonly name: Token | undefined;
  readonly initializer: Tokens;
  readonly type: Tokens;
  readonly fields: readonly Field[];
  readonly attributes: readonly Attribute[];
}

/** What a kind of item does not have is empty. */
export interface Item extends Method {
  readonly kind:
    | "class"
    | "interface"
    | "type"
    | "enum"
    | "function"
    | "variable"
    | "namespace"
    | "method"
    | "field";
  /** `<…>` as it is declared, and the names in it. */
  readonly generics: Tokens;
  readonly typeParameters: Tokens;
  /** What it extends. */
  readonly bases: readonly Tokens[];
  /** What an alias stands for, a function's return type, or the type of a variable or field. */
  readonly type: Tokens;
  readonly initializer: Tokens;
  /** Those of an instance, parameter properties included. */
  readonly fields: readonly Field[];
  /** With the constructor and accessors. */
  readonly methods: readonly Method[];
  readonly variants: readonly Variant[];
}

const KINDS: Readonly<Record<string, Item["kind"] | undefined>> = {
  "class-declaration": "class",
  "function-declaration": "function",
  "variable-statement": "variable",
  enum: "enum",
  namespace: "namespace",
};

/** Describes a declaration, or a member of a class or type. Anything else fails the build. */
export function parseItem(tokens: Tokens): Item {
  const whole = parseAs(tokens, "statements", "class-body", "type-members");
  let [{ node, attributes }, ...others] = membersIn(whole);
  // `name(…) {…}` and `name = 1` read as statements too.
  if (node.kind === "expression-statement" || node.kind === "labelled")
    [{ node, attributes }, ...others] = membersIn(parseAs(tokens, "class-body", "type-members"));
  const modifiers: string[] = [];
  while (["export", "ambient", "decorated"].includes(node.kind)) {
    modifiers.push(...["export", "default", "declare"].filter((word) => node.has(word)));
    const inner = memberOf(node.children().at(-1)!);
    attributes = [...attributes, ...inner.attributes];
    node = inner.node;
  }
  const item = others.every((other) => other.node.kind === "empty")
    ? itemOf({ node, attributes }, modifiers)
    : null;
  if (item === null) throw new Rejection(tokens, "expected one declaration with a name");
  return item;
}

const NOTHING = {
  generics: [],
  typeParameters: [],
  bases: [],
  parameters: [],
  type: [],
  initializer: [],
  body: undefined,
  fields: [],
  methods: [],
  variants: [],
};

function itemOf(member: Member, outer: readonly string[]): Item | null {
  const { node, attributes } = member;
  if (node.kind === "class-member" || node.kind === "type-member") {
    return isField(member)
      ? { ...NOTHING, ...fieldOf(member), kind: "field" }
      : { ...NOTHING, ...methodOf(member), kind: "method" };
  }
  const kind =
    node.kind === "type-declaration" ? (node.textAt(0) as "type" | "interface") : KINDS[node.kind];
  const declarator = node.child("variables")?.child("declarator");
  const nameNode = declarator?.parts[0] ?? node.child("binding");
  if (kind === undefined || nameNode === undefined) return null;
  const own = tokensIn(...node.parts.slice(0, declarator ? 1 : node.parts.indexOf(nameNode))).map(
    ({ text }) => text,
  );
  const modifiers = [
    ...outer,
    ...own.filter((word) => ["abstract", "async", "*", "const", "let", "var"].includes(word)),
  ];
  const common = { ...NOTHING, kind, name: tokensIn(nameNode)[0], modifiers, attributes };
  if (declarator !== undefined)
    return {
      ...common,
      type: tokensIn(annotationOf(declarator)),
      initializer: tokensIn(after(declarator, "=")),
    };
  if (kind === "function") return { ...common, ...signatureOf(node.child("callable")!) };
  if (kind === "namespace") return { ...common, body: tokensIn(node.child("namespace-body"))[0] };
  if (kind === "enum") {
    const body = node.child("enum-body");
    return {
      ...common,
      body: tokensIn(body)[0],
      variants: membersIn(body).map((variant) => ({ ...fieldOf(variant), fields: [] })),
    };
  }
  const rest = node.child("generic-scope")!;
  const generics = genericsOf(rest);
  if (kind !== "type")
    return { ...common, ...generics, ...bodyOf(rest.children().at(-1)!), bases: basesOf(rest) };
  const type = bare(after(rest, "=") as Node);
  const variants = type.kind === "union" ? type.children().map(variantOf) : [];
  return {
    ...common,
    ...generics,
    ...(type.kind === "type-members" && bodyOf(type)),
    type: tokensIn(type),
    variants,
  };
}

function genericsOf(node: Node): Pick<Item, "generics" | "typeParameters"> {
  const list = node.children()[0].child("type-list");
  const parameters = list?.children().filter(({ kind }) => kind === "type-parameter") ?? [];
  if (parameters.length === 0) return { generics: [], typeParameters: [] };
  return {
    generics: tokensIn(list),
    typeParameters: parameters.flatMap((parameter) => tokensIn(parameter.child("binding"))),
  };
}

function basesOf(rest: Node): Tokens[] {
  const heritage = rest.child("heritage");
  return heritage
    ? [tokensIn(...heritage.parts.slice(1))]
    : (rest
        .child("type-list")
        ?.children()
        .map((base) => tokensIn(base)) ?? []);
}

function signatureOf(
  callable: Node,
): Pick<Item, "generics" | "typeParameters" | "parameters" | "type" | "body"> {
  const parameters = membersIn(callable.child("parameters")).filter(({ node }) =>
    node.kind.startsWith("parameter"),
  );
  return {
    ...genericsOf(callable),
    parameters: parameters.map(fieldOf),
    type: tokensIn(annotationOf(callable)),
    body: tokensIn(callable.child("function-body"))[0],
  };
}

function methodOf(member: Member): Method {
  const { name, modifiers, attributes } = fieldOf(member);
  return { name, modifiers, attributes, ...signatureOf(member.node.child("callable")!) };
}

function bodyOf(body: Node): Pick<Item, "body" | "fields" | "methods"> {
  const members = membersIn(body);
  const methods = members
    .filter(({ node }) => node.child("callable") && node.parts[0].kind !== "callable")
    .map(methodOf);
  const fields = members.flatMap((member) => {
    if (isField(member)) return [fieldOf(member)];
    const parameters = membersIn(member.node.child("callable")?.child("parameters"));
    return parameters.filter(({ node }) => node.kind === "parameter-property").map(fieldOf);
  });
  return {
    body: tokensIn(body)[0],
    fields: fields.filter(({ modifiers }) => !modifiers.includes("static")),
    methods,
  };
}

function variantOf(node: Node): Variant {
  const fields = bare(node).kind === "type-members" ? bodyOf(bare(node)).fields : [];
  return { name: undefined, initializer: [], type: tokensIn(node), fields, attributes: [] };
}
