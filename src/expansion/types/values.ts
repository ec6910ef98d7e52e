// The types of constants, for `typeof name` and for a field that has only an initializer.

import { stringValue } from "../../syntax/tokens/literals.ts";
import { isPath } from "../../syntax/tokens/opaque.ts";
import { TokenStream } from "../../syntax/tokens/token-stream.ts";
import { Token } from "../../syntax/tokens/token.ts";
import { firstToken, lastToken, type Node } from "../../syntax/tree/node.ts";
import { Meaning } from "../../syntax/tree/scopes.ts";
import { tokensOf } from "../../syntax/tree/unparse.ts";
import { type Constant, fold, isOperation } from "./constants.ts";
import type { Named } from "./declarations.ts";
import {
  arrayOf,
  type Declaration,
  type Described,
  type TypeDescription,
  type FieldDescription,
  isUnit,
  literal,
  type LiteralValue,
  objectOf,
  once,
  orUndefined,
  type TypeSite,
  unionOf,
  unresolved,
} from "./description.ts";
import { enumMembersOf } from "./enums.ts";
import { inapplicable, indexedBy, tupleOf } from "./operators.ts";
import type { TypeResolver } from "./resolver.ts";
import {
  after,
  annotationOf,
  erasable,
  isOptional,
  isStatic,
  keyOf,
  memberIn,
  numberIn,
} from "./syntax.ts";

/**
 * How much of a value its type keeps: all, as under `as const`; its own properties' values, as under
 * `Object.freeze`; a literal itself, as in `const`; or nothing. `folded` also works out `2 * N`.
 */
type Precision = "folded" | "const" | "frozen" | "literal" | "widened";

const WORDS = new Map<string, LiteralValue>([
  ["true", true],
  ["false", false],
  ["null", null],
]);

/** `typeof start.path`. */
export function typeOfNamed(
  resolver: TypeResolver,
  start: Token | Named,
  path: readonly Token[],
  site: TypeSite,
  at: Token,
  precision: Precision = "literal",
): TypeDescription {
  const { declarations } = resolver;
  let found = start instanceof Token ? declarations.find(start, site, Meaning.value) : start;
  let rest = path;
  for (; found !== undefined && rest.length > 0; rest = rest.slice(1)) {
    const member = declarations.member(found, rest[0].text);
    if (member === undefined) break;
    found = member;
  }
  if (found === undefined && at.text === "Number" && precision === "folded") {
    const limit: unknown = Reflect.get(Number, path[0]?.text);
    if (typeof limit === "number" && Number.isFinite(limit)) return literal(limit, at);
  }
  if (found?.kind !== "declaration") return notConstant(at);
  const kept = precision === "widened" || precision === "folded" ? precision : "literal";
  const field = rest.length > 0 ? staticField(resolver, found.declaration, rest[0]) : undefined;
  return (field ? rest.slice(1) : rest).reduce(
    (type, name) => indexedBy(resolver, type, literal(name.text, name), name),
    field
      ? typeOfStatic(resolver, field, found.declaration.site, at, kept)
      : typeOfDeclared(resolver, found.declaration, at, kept),
  );
}

/** The `static name = …` that a class itself declares. */
function staticField(
  resolver: TypeResolver,
  { parts, site }: Declaration,
  name: Token,
): Node | undefined {
  const declared = parts.find(({ node }) => node.kind === "class-declaration")?.node;
  const body = declared?.need("generic-scope").need("class-body");
  return (body ? resolver.syntax.items(body, site) : [])
    .map(({ node }) => memberIn(node))
    .find((member) => {
      const key = keyOf(member);
      const isPlain = key instanceof Token && !member.has("#") && !member.child("callable");
      return isPlain && isStatic(member) && (stringValue(key) ?? key.text) === name.text;
    });
}

function typeOfStatic(
  resolver: TypeResolver,
  field: Node,
  site: TypeSite,
  at: Token,
  precision: Precision,
): TypeDescription {
  return resolver.remember(field, [literal(`typeof ${precision}`, at)], at, () => {
    const kept = erasable(field, "readonly") ? precision : "widened";
    const type = typeOfInitialized(resolver, field, site, at, kept);
    return isOptional(field) ? orUndefined(type) : type;
  });
}

function typeOfDeclared(
  resolver: TypeResolver,
  declaration: Declaration,
  at: Token,
  precision: Precision,
): TypeDescription {
  const { parts, site } = declaration;
  return resolver.remember(declaration, [literal(`typeof ${precision}`, at)], at, () => {
    if (parts.some(({ node }) => node.kind === "enum")) {
      const members = enumMembersOf(resolver, declaration);
      return objectOf(
        members.map((member) => plainField(member.name, member.at, site, () => member)),
        [],
        at,
      );
    }
    const declarator = parts.find(({ node }) => node.kind === "declarator")?.node;
    if (declarator?.child("binding") === undefined) return notConstant(at);
    const kept = declarator.container.has("const") ? precision : "widened";
    return typeOfInitialized(resolver, declarator, site, at, kept);
  });
}

/** The annotation of a variable or a field, or else the type of its initializer. */
function typeOfInitialized(
  resolver: TypeResolver,
  node: Node,
  site: TypeSite,
  at: Token,
  precision: Precision,
): TypeDescription {
  const [annotation, value] = [annotationOf(node), after(node, "=")];
  if (annotation !== undefined) return resolver.evaluate(annotation, site);
  return value === undefined ? notConstant(at) : typeOfValue(resolver, value, site, precision);
}

export function typeOfValue(
  resolver: TypeResolver,
  expression: Node,
  site: TypeSite,
  precision: Precision,
): TypeDescription {
  const node = resolver.syntax.unwrap(expression, site);
  const at = firstToken(node);
  const [first, second] = node.children();
  const inner = precision === "const" ? precision : precision === "frozen" ? "literal" : "widened";
  const tokens = tokensOf([node]);
  const value = valueIn(tokens);
  if (value !== undefined) {
    const kind = typeof value;
    const widens =
      kind === "string" || kind === "number" || kind === "bigint" || kind === "boolean";
    return precision === "widened" && widens ? { kind, at } : literal(value, at);
  }
  if (isPath(TokenStream.of(tokens))) {
    const path = tokens.slice(1).filter(({ text }) => text !== ".");
    const type = typeOfNamed(resolver, at, path, site, at, precision);
    if (type.kind !== "enum-member" || precision !== "widened") return type;
    return resolver.reference(type.owner, [], at, site);
  }
  if (isOperation(node)) {
    const isKept = precision === "folded" || (precision === "const" && node.kind === "template");
    const result = isKept
      ? fold(resolver, node, site, (operand) => constantOf(resolver, operand, site))
      : undefined;
    return result === undefined ? notConstant(at) : literal(result, at);
  }
  switch (node.kind) {
    case "type-assertion":
      return tokens[1].text === "const"
        ? typeOfValue(resolver, second, site, "const")
        : notConstant(at);
    case "cast":
      if (second.has("satisfies")) return typeOfValue(resolver, first, site, precision);
      if (lastToken(second).text === "const") return typeOfValue(resolver, first, site, "const");
      return resolver.evaluate(second.children()[0], site);
    case "array": {
      const elements = resolver.syntax.items(node, site).map(({ node: item }) => {
        const isSpread = item.kind === "spread";
        const type = typeOfValue(
          resolver,
          isSpread ? item.children()[0] : item,
          site,
          isSpread ? precision : inner,
        );
        return { type, form: isSpread ? "rest" : "required" } as const;
      });
      if (precision === "const") return tupleOf(resolver, elements, at);
      const types = elements.map(({ type, form }) =>
        form === "rest" ? indexedBy(resolver, type, { kind: "number", at }, at) : type,
      );
      return types.length === 0 || types.some(({ kind }) => kind === "unresolved")
        ? notConstant(at)
        : arrayOf(unionOf(types, at), at);
    }
    case "object":
      return typeOfObject(resolver, node, site, inner);
    case "new": {
      const name = firstToken(first);
      const isDate =
        first.kind === "reference" &&
        name.text === "Date" &&
        !resolver.declarations.find(name, site, Meaning.value);
      return isDate ? { kind: "date", at } : notConstant(at);
    }
    case "invocation": {
      const isFreeze =
        tokensOf([first])
          .map(({ text }) => text)
          .join("") === "Object.freeze";
      const [argument] = isFreeze ? resolver.syntax.items(second, site) : [];
      return argument ? typeOfValue(resolver, argument.node, site, "frozen") : notConstant(at);
    }
    default:
      return notConstant(at);
  }
}

/** The value of an expression that is made of literals, constants and members of enums. */
export function constantOf(resolver: TypeResolver, expression: Node, site: TypeSite): Constant {
  const type = resolver.open(typeOfValue(resolver, expression, site, "folded"));
  const value = isUnit(type) ? type.value : undefined;
  return typeof value === "string" || typeof value === "number" ? value : undefined;
}

function typeOfObject(
  resolver: TypeResolver,
  braces: Node,
  site: TypeSite,
  precision: Precision,
): TypeDescription {
  const fields = new Map<string, FieldDescription>();
  for (const { node } of resolver.syntax.items(braces, site)) {
    const at = firstToken(node);
    if (node.kind === "spread") {
      const spread = resolver.open(typeOfValue(resolver, node.children()[0], site, precision));
      if (spread.kind !== "object") return inapplicable("a spread", spread, at);
      for (const field of spread.fields) fields.set(field.name, field);
      continue;
    }
    const isShort = node.kind === "shorthand";
    const key = node.child("callable") ? keyOf(node) : node.parts[0];
    const keyType = isShort ? literal(at.text, at) : key && typeOfKey(resolver, key, site);
    if (keyType === undefined) return notConstant(at);
    const name = String(keyType.value);
    const value = isShort ? node.children()[0] : after(node, ":");
    const type = (): TypeDescription =>
      value ? typeOfValue(resolver, value, site, precision) : notConstant(at);
    fields.set(name, { ...plainField(name, at, site, once(type)), key: keyType });
  }
  return objectOf([...fields.values()], [], braces.token);
}

/** What `keyof` gives for a member. A computed key is known if it is a constant, as `[Kind.A]` is. */
export function typeOfKey(
  resolver: TypeResolver,
  key: Node | Token,
  site: TypeSite,
): Described<"literal" | "enum-member"> | undefined {
  if (key instanceof Token)
    return literal(key.kind === "number" ? numberIn(key) : (stringValue(key) ?? key.text), key);
  if (key.kind === "binding") return literal(key.token.text, key.token);
  const inside = resolver.syntax.inside(key, site);
  if (key.kind !== "computed-key")
    return inside.parts.length === 1 ? typeOfKey(resolver, inside.parts[0], site) : undefined;
  const type = resolver.open(typeOfValue(resolver, inside, site, "literal"));
  if (!isUnit(type) || type.value === undefined) return undefined;
  return type.kind === "literal" ? type : { ...type, standsAlone: true };
}

/** The value of `"a"`, `true` or `-1`. */
function valueIn([first, second, third]: readonly Token[]): LiteralValue {
  if (first.text === "-" && second.kind === "number" && !third) return -numberIn(second);
  if (second !== undefined) return undefined;
  return first.kind === "number" ? numberIn(first) : (stringValue(first) ?? WORDS.get(first.text));
}

function plainField(
  name: string,
  at: Token,
  site: TypeSite,
  type: () => TypeDescription,
): FieldDescription {
  return { name, at, optional: false, type, attributes: [], site };
}

function notConstant(at: Token): TypeDescription {
  return unresolved("only a type checker can tell the type of this value", at);
}
