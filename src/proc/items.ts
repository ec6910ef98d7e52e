import { firstToken, isNode, type Node, type Part } from "../syntax/tree/node.ts";
import {
  type Annotated,
  annotationsOf,
  type Field,
  fieldOf,
  isField,
  type Member,
  memberOf,
  membersIn,
} from "./members.ts";
import { Rejection } from "./rejection.ts";
import { genericsOf, type Method, methodOf, signatureIn, signatureOf } from "./signatures.ts";
import { after, bare, parseAs, tokensIn } from "./syntax.ts";
import type { Token, Tokens } from "./tokens.ts";

/** A member of an enum, which has a `name`, or of a union, which has a `type`. */
export interface Variant extends Annotated {
  readonly name: Token | undefined;
  readonly initializer: Tokens;
  readonly type: Tokens;
  readonly fields: readonly Field[];
}

/**
 * What a kind of item does not have is empty. A variable or field that holds a function has that
 * function's `generics`, `parameters`, `returnType`, `body` and `async`.
 */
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
  /** For a default export without a name, the word `default`. */
  readonly name: Token;
  /** What it extends. */
  readonly bases: readonly Tokens[];
  readonly implements: readonly Tokens[];
  /** What an alias stands for, a function's return type, or the type of a variable or field. */
  readonly type: Tokens;
  readonly initializer: Tokens;
  /** Those of an instance, parameter properties included. */
  readonly fields: readonly Field[];
  readonly staticFields: readonly Field[];
  /** With the constructor and accessors. */
  readonly methods: readonly Method[];
  readonly variants: readonly Variant[];
  /** Each variable of `const a = 1, b = 2`. The item itself describes the first. */
  readonly variables: readonly Field[];
}

type Description = Partial<Item> & Pick<Item, "kind">;

const NOTHING = {
  generics: [],
  typeParameters: [],
  bases: [],
  implements: [],
  parameters: [],
  returnType: [],
  async: false,
  optional: false,
  type: [],
  initializer: [],
  body: undefined,
  fields: [],
  staticFields: [],
  methods: [],
  variants: [],
  variables: [],
};

const MODIFIERS = new Set("export default declare abstract async * const let var using".split(" "));

/** Describes a declaration, or a member of a class or type. Anything else fails the build. */
export function parseItem(tokens: Tokens): Item {
  let [member, ...others] = membersIn(parseAs(tokens, "statements", "class-body", "type-members"));
  // `name(…) {…}` and `name = 1` read as statements too.
  if (member.node.kind === "expression-statement" || member.node.kind === "labelled")
    [member, ...others] = membersIn(parseAs(tokens, "class-body", "type-members"));
  const item = others.every(({ node }) => node.kind === "empty") ? itemOf(member) : undefined;
  if (item === undefined) throw new Rejection(tokens, "expected one declaration with a name");
  return item;
}

function itemOf(member: Member): Item | undefined {
  const { node, layers } = member;
  if (node.kind === "class-member" || node.kind === "type-member") {
    return isField(member)
      ? { ...NOTHING, ...fieldOf(member), ...heldFunction(node), kind: "field" }
      : { ...NOTHING, ...methodOf(member), kind: "method" };
  }
  const head = layers.flatMap((layer) => wordsBeforeName(layer.child("variables") ?? layer));
  const unnamed = head.find(({ text }) => text === "default");
  const description: Description | undefined =
    describe(node) ??
    (unnamed && { kind: "variable", initializer: tokensIn(node), ...signatureIn(node) });
  const name = description?.name ?? tokensIn(node.child("binding"))[0] ?? unnamed;
  if (description === undefined || name === undefined) return undefined;
  const modifiers = head.map(({ text }) => text).filter((word) => MODIFIERS.has(word));
  return { ...NOTHING, ...description, name, modifiers, ...annotationsOf(member) };
}

/** The node's own, as against those of the nodes in it. */
function wordsBeforeName(node: Node): Token[] {
  const isWord = (part: Part): boolean =>
    !isNode(part) || (part.kind === "types" && part.textAt(0) === "abstract");
  return tokensIn(...node.parts.filter(isWord));
}

function describe(node: Node): Description | undefined {
  switch (node.kind) {
    case "variable-statement": {
      const declarators = membersIn(node.child("variables"));
      const variables = declarators.map(fieldOf);
      const [{ name, type, initializer }] = variables;
      const held = heldFunction(declarators[0].node);
      return { kind: "variable", name, type, initializer, variables, ...held };
    }
    case "function-declaration":
    case "arrow": {
      const signature = signatureOf(node);
      return { kind: "function", ...signature, type: signature.returnType };
    }
    case "namespace":
      return { kind: "namespace", body: tokensIn(node.child("namespace-body"))[0] };
    case "enum": {
      const body = node.child("enum-body");
      const variants = membersIn(body).map((variant) => ({ ...fieldOf(variant), fields: [] }));
      return { kind: "enum", body: tokensIn(body)[0], variants };
    }
    case "class-declaration":
    case "type-declaration": {
      const rest = node.children().at(-1) ?? node;
      const alias = after(rest, "=");
      if (isNode(alias)) return { kind: "type", ...genericsOf(rest), ...aliasOf(bare(alias)) };
      const kind = node.kind === "class-declaration" ? "class" : "interface";
      return { kind, ...genericsOf(rest), ...heritageOf(rest), ...bodyOf(rest.children().at(-1)) };
    }
    default:
      return undefined;
  }
}

function heldFunction(declaration: Node): Partial<Item> | undefined {
  const initializer = after(declaration, "=");
  return isNode(initializer) ? signatureIn(initializer) : undefined;
}

function heritageOf(rest: Node): Pick<Item, "bases" | "implements"> {
  const listAfter = (word: string): Tokens[] =>
    [rest, ...rest.children()]
      .map((holder) => holder.child("type-list"))
      .find((list) => list?.textAt(0) === word)
      ?.children()
      .map((type) => tokensIn(type)) ?? [];
  const superclass = rest.child("heritage");
  return {
    bases: superclass ? [tokensIn(...superclass.parts.slice(1))] : listAfter("extends"),
    implements: listAfter("implements"),
  };
}

function aliasOf(type: Node): Partial<Item> {
  return {
    ...(type.kind === "type-members" && bodyOf(type)),
    type: tokensIn(type),
    variants: type.kind === "union" ? type.children().map((node) => variantOf(node, type)) : [],
  };
}

function bodyOf(
  body: Node | undefined,
): Pick<Item, "body" | "fields" | "staticFields" | "methods"> {
  const members = membersIn(body);
  const methods = members
    .filter(({ node }) => node.child("callable") && node.parts[0].kind !== "callable")
    .map(methodOf);
  const fields = members.flatMap((member) => {
    if (isField(member)) return [fieldOf(member)];
    const parameters = membersIn(member.node.child("callable")?.child("parameters"));
    return parameters.filter(({ node }) => node.kind === "parameter-property").map(fieldOf);
  });
  const isStatic = ({ modifiers }: Field): boolean => modifiers.includes("static");
  return {
    body: tokensIn(body)[0],
    fields: fields.filter((field) => !isStatic(field)),
    staticFields: fields.filter(isStatic),
    methods,
  };
}

function variantOf(whole: Node, union: Node): Variant {
  const member = memberOf(whole);
  const { node, layers } = member;
  const bar = union.parts.slice(0, union.parts.indexOf(whole)).slice(-1);
  return {
    name: undefined,
    initializer: [],
    type: tokensIn(layers.findLast(({ parent }) => parent?.kind === "attributed") ?? whole),
    fields: node.kind === "type-members" ? bodyOf(node).fields : [],
    ...annotationsOf(member, bar.map(firstToken)),
  };
}
