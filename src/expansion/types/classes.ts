// The instances of a class.

import { isDeclarationPath } from "../../syntax/source.ts";
import { isPath } from "../../syntax/tokens/opaque.ts";
import { TokenStream } from "../../syntax/tokens/token-stream.ts";
import type { Token } from "../../syntax/tokens/token.ts";
import { firstToken, type Node } from "../../syntax/tree/node.ts";
import { hasAncestor } from "../../syntax/tree/queries.ts";
import { tokensOf } from "../../syntax/tree/unparse.ts";
import {
  type ClassDescription,
  type Declaration,
  type TypeDescription,
  type FieldDescription,
  type IndexDescription,
  type Listed,
  objectOf,
  type TypeSite,
  unresolved,
} from "./description.ts";
import { typeNamed } from "./evaluate.ts";
import { describeInterface, fieldOf, indexesOf } from "./members.ts";
import type { TypeResolver } from "./resolver.ts";
import { erasable, isStatic, keyOf, memberIn } from "./syntax.ts";

export function describeClass(
  resolver: TypeResolver,
  declaration: Declaration,
  node: Node,
  site: TypeSite,
): TypeDescription {
  const { syntax } = resolver;
  const generic = node.need("generic-scope");
  const fields: FieldDescription[] = [];
  const indexes: IndexDescription[] = [];
  let parameters: Listed[] | undefined;
  let freezesItself = false;
  for (const item of syntax.items(generic.need("class-body"), site)) {
    const member = memberIn(item.node);
    const signature = member.child("generic-scope");
    const key = keyOf(member);
    if (member.kind !== "class-member" || key === undefined || isStatic(member)) continue;
    const callable = member.child("callable");
    if (signature !== undefined) {
      indexes.push(...indexesOf(resolver, signature, site));
    } else if (callable === undefined || firstToken(key).text !== "constructor") {
      fields.push(fieldOf(resolver, { ...item, node: member }, key, site, declaration));
    } else {
      parameters = syntax.items(callable.need("parameters"), site);
      freezesItself = freezesThis(callable);
      for (const parameter of parameters.filter(isProperty))
        fields.push(
          fieldOf(resolver, parameter, parameter.node.need("binding"), site, declaration),
        );
    }
  }

  const heritage = generic.child("heritage");
  const bases = heritage === undefined ? [] : [baseOf(resolver, heritage, site)];
  const own = objectOf(fields, indexes, declaration.name);
  const object = describeInterface(resolver, declaration, site, { own, bases });
  if (object.kind !== "object") return object;
  const [base] = bases.map((each) => resolver.open(each));
  const inherited = base?.kind === "object" ? base.class : undefined;
  const hasPrivateNames = object.fields.some(({ name, access }) => access && name.startsWith("#"));
  // A base's constructor is run only where nothing else will do.
  const implicit = base === undefined ? [] : hasPrivateNames ? inherited?.parameters : undefined;
  // Whoever puts a derive on `declare class` says that its fields are all there is to it.
  const isAmbient =
    hasAncestor(node, "ambient") && !declaration.parts.some((part) => part.hasDerive);
  const description: ClassDescription = {
    declaration,
    parameters: parameters === undefined ? implicit : constructorKeys(parameters),
    hasPrivateNames,
    freezesItself,
    form:
      isDeclarationPath(site.module.source.path) || isAmbient
        ? "ambient"
        : erasable(node, "abstract")
          ? "abstract"
          : "concrete",
  };
  return { ...object, class: description };
}

function freezesThis(constructor: Node): boolean {
  const body = constructor.child("function-body")?.token.inside.toArray() ?? [];
  return body.some(
    ({ text, trees }, i) =>
      text === "(" &&
      body[i - 1]?.text === "freeze" &&
      trees?.length === 1 &&
      trees.at(0).text === "this",
  );
}

function isProperty({ node }: Listed): boolean {
  return node.kind === "parameter-property";
}

function baseOf(resolver: TypeResolver, heritage: Node, site: TypeSite): TypeDescription {
  const [expression] = heritage.children();
  const head = expression.kind === "instantiation" ? expression.children()[0] : expression;
  const tokens: Token[] = tokensOf([resolver.syntax.unwrap(head, site)]);
  if (!isPath(TokenStream.of(tokens)))
    return unresolved("only a type checker can tell what this gives", firstToken(expression));
  const list = (erasable(heritage, "<") ?? erasable(expression, "<"))?.child("type-list");
  const types = (list ? resolver.syntax.items(list, site) : []).map(({ node }) =>
    resolver.evaluate(node, site),
  );
  const [first, ...path] = tokens.filter(({ text }) => text !== ".");
  return typeNamed(resolver, first, path, types, site);
}

/** A constructor can be called if it needs nothing but the fields that it declares. */
function constructorKeys(parameters: readonly Listed[]): string[] | undefined {
  const firstPlain = parameters.findIndex((parameter) => !isProperty(parameter));
  const count = firstPlain < 0 ? parameters.length : firstPlain;
  const needsMore = parameters
    .slice(count)
    .some(({ node }) => !node.has("=") && !erasable(node, "?"));
  if (needsMore) return undefined;
  return parameters.slice(0, count).map(({ node }) => node.need("binding").token.text);
}
