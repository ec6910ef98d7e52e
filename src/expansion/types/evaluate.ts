// From the syntax of a type to its description.

import { decodeEscapes, normalizeLineBreaks, stringValue } from "../../syntax/tokens/literals.ts";
import { Token } from "../../syntax/tokens/token.ts";
import { ownTokensOf } from "../../syntax/tree/accessors.ts";
import { firstToken, isNode, type Node } from "../../syntax/tree/node.ts";
import { Meaning } from "../../syntax/tree/scopes.ts";
import type { Named } from "./declarations.ts";
import {
  argumentNamed,
  arrayOf,
  type Declaration,
  type TypeDescription,
  literal,
  orUndefined,
  type TypeSite,
  unionOf,
  unresolved,
} from "./description.ts";
import { enumMembersOf } from "./enums.ts";
import { describeGlobal } from "./globals.ts";
import { intersect } from "./intersection.ts";
import { describeMembers } from "./members.ts";
import { indexedBy, keysOf, templateOf, tupleOf, type WrittenElement } from "./operators.ts";
import type { TypeResolver } from "./resolver.ts";
import { numberIn } from "./syntax.ts";
import { typeOfNamed } from "./values.ts";

/** `owner` is the alias whose right side `syntax` is, or a variant of that. */
export function evaluate(
  resolver: TypeResolver,
  syntax: Node,
  site: TypeSite,
  owner?: Declaration,
): TypeDescription {
  const node = resolver.syntax.unwrap(syntax, site);
  const at = firstToken(node);
  const [first, second] = node.children();
  const operands = (): TypeDescription[] =>
    resolver.syntax.items(node, site).map((item) => evaluate(resolver, item.node, site, owner));
  resolver.spend(10);
  switch (node.kind) {
    case "union":
      return unionOf(operands(), at);
    case "intersection":
      return intersect(resolver, operands(), at);
    case "named-type":
      return keywordOrLiteral(node) ?? namedType(resolver, node, site, owner);
    case "type-members":
      return describeMembers(resolver, node, site, owner);
    case "tuple": {
      const elements = resolver.syntax.items(node, site).map((item) => item.node);
      return tupleOf(
        resolver,
        elements.map((each) => elementOf(resolver, each, site)),
        at,
      );
    }
    case "template-type":
      return templateType(resolver, node, site);
    case "postfix-type": {
      const type = evaluate(resolver, first, site);
      const [index] = resolver.syntax.inside(second, site).children();
      if (index === undefined) return arrayOf(type, at);
      return indexedBy(resolver, type, evaluate(resolver, index, site), at);
    }
    case "type-operator": {
      const operand = evaluate(resolver, first, site);
      return at.text === "keyof" ? keysOf(resolver, operand, at) : operand;
    }
    case "generated":
      // `cfg` has left no member of a union.
      return unionOf([], at);
    case "function-type":
      return { kind: "function", at };
    default:
      return unresolved("only a type checker can work out a conditional type", at);
  }
}

function keywordOrLiteral(node: Node): TypeDescription | undefined {
  const [at, next] = node.parts;
  if (!(at instanceof Token)) return undefined;
  if (at.kind === "string") return literal(stringValue(at), at);
  if (at.kind === "number") return literal(numberIn(at), at);
  switch (at.text) {
    case "string":
    case "number":
    case "bigint":
    case "boolean":
    case "symbol":
    case "unknown":
    case "any":
      return { kind: at.text, at };
    case "object":
      return { kind: "non-primitive", at };
    case "never":
      return unionOf([], at);
    case "true":
    case "false":
      return literal(at.text === "true", at);
    case "null":
      return literal(null, at);
    case "undefined":
    case "void":
      return literal(undefined, at);
    case "-":
      return literal(-numberIn(firstToken(next)), at);
    case "typeof":
      return undefined;
    default:
      return unresolved(`only a type checker can work out \`${at.text}\``, at);
  }
}

/** `A`, `a.B<C>`, `import("a").B` or `typeof a.b`. */
function namedType(
  resolver: TypeResolver,
  node: Node,
  site: TypeSite,
  owner: Declaration | undefined,
): TypeDescription {
  const head = resolver.syntax.unwrap(node.children()[0] ?? node, site);
  const path = ownTokensOf(node).filter((_, i, tokens) => tokens[i - 1]?.text === ".");
  const start = head.kind === "invocation" ? importType(resolver, head, site) : firstToken(head);
  if (node.textAt(0) === "typeof")
    return typeOfNamed(resolver, start, path, site, firstToken(node));
  const list = node.child("type-list");
  // The fields of `Readonly<{ … }>` are still the alias's own.
  const passed = firstToken(head).text === "Readonly" ? owner : undefined;
  const types = (list ? resolver.syntax.items(list, site) : []).map((item) =>
    evaluate(resolver, item.node, site, passed),
  );
  return typeNamed(resolver, start, path, types, site);
}

function importType(resolver: TypeResolver, call: Node, site: TypeSite): Named {
  const specifier = stringValue(call.need("arguments").token.inside.at(0)) ?? "";
  return resolver.declarations.imported({ specifier, importer: site.module.source, name: "*" });
}

/** The type `start.path<types>`. */
export function typeNamed(
  resolver: TypeResolver,
  start: Token | Named,
  path: readonly Token[],
  types: readonly TypeDescription[],
  site: TypeSite,
): TypeDescription {
  const { declarations } = resolver;
  const isName = start instanceof Token;
  const name = path.at(-1) ?? (isName ? start : site.module.root.token);
  if (isName && path.length === 0) {
    const argument = argumentNamed(name, site);
    if (argument !== undefined) return argument.type;
  }
  const meaning = path.length > 0 ? Meaning.namespace : Meaning.type;
  let found = isName ? declarations.find(start, site, meaning) : start;
  const globalLength = isName && start.text === "globalThis" ? 1 : 0;
  if (found === undefined && path.length === globalLength)
    return describeGlobal(resolver, name, types, site);
  for (const { text } of path) {
    const members = found?.kind === "declaration" ? enumMembersOf(resolver, found.declaration) : [];
    const member = members.find((each) => each.name === text);
    if (member !== undefined) return { ...member, standsAlone: true, at: name };
    found &&= declarations.member(found, text);
  }
  if (found?.kind === "declaration")
    return resolver.reference(found.declaration, types, name, site);
  const entrance = found?.entrance;
  const where = entrance === undefined ? "" : ` in "${entrance.specifier}"`;
  const target = unresolved(`no declaration of \`${name.text}\` is found${where}`, name);
  const lost = entrance && { ...entrance, name: path.length > 0 ? name.text : entrance.name };
  return { kind: "reference", name, site, lost, arguments: types, target: () => target, at: name };
}

function elementOf(resolver: TypeResolver, node: Node, site: TypeSite): WrittenElement {
  if (node.kind === "spread")
    return { type: evaluate(resolver, node.children()[0], site), form: "rest" };
  const isMarked = node.kind === "postfix-type" && node.has("?");
  const type = evaluate(resolver, isMarked ? node.children()[0] : node, site);
  // The `?` of `[name?: T]` is a token of the tuple.
  const list = node.container;
  const index = list.parts.indexOf(node);
  const isOptional = isMarked || (index >= 2 && list.textAt(index - 2) === "?");
  return isOptional ? { type: orUndefined(type), form: "optional" } : { type, form: "required" };
}

function templateType(resolver: TypeResolver, node: Node, site: TypeSite): TypeDescription {
  const parts = resolver.syntax
    .inside(node, site)
    .parts.map((part) =>
      isNode(part)
        ? evaluate(resolver, resolver.syntax.inside(part, site), site)
        : literal(decodeEscapes(normalizeLineBreaks(part.text)), part),
    );
  return templateOf(resolver, parts, node.token);
}
