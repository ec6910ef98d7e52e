// Object types: what is between braces, and interfaces with all their parts and bases.

import type { Token } from "../../syntax/tokens/token.ts";
import { firstToken, type Node, type Part } from "../../syntax/tree/node.ts";
import {
  type Declaration,
  type Described,
  type TypeDescription,
  type FieldDescription,
  type IndexDescription,
  type Listed,
  objectOf,
  once,
  primitiveOf,
  type TypeSite,
} from "./description.ts";
import { describeMapped } from "./mapped.ts";
import type { TypeResolver } from "./resolver.ts";
import { after, annotationOf, erasable, isOptional, keyOf } from "./syntax.ts";
import { typeOfKey, typeOfValue } from "./values.ts";

/** `{ … }`, which may also be a mapped type. */
export function describeMembers(
  resolver: TypeResolver,
  braces: Node,
  site: TypeSite,
  owner: Declaration | undefined,
): TypeDescription {
  const { syntax } = resolver;
  const fields: FieldDescription[] = [];
  const indexes: IndexDescription[] = [];
  for (const item of syntax.items(braces, site)) {
    const signature = item.node.child("generic-scope");
    if (signature === undefined) {
      const key = keyOf(item.node);
      if (key === undefined) return { kind: "function", at: braces.token };
      fields.push(fieldOf(resolver, item, key, site, owner));
      continue;
    }
    const [key] = syntax.inside(signature.need("index-signature"), site).children();
    if (key.kind === "mapped-key") return describeMapped(resolver, item.node, key, site);
    indexes.push(...indexesOf(resolver, signature, site));
  }
  return objectOf(oneOfEachName(fields), indexes, braces.token);
}

export function describeInterface(
  resolver: TypeResolver,
  declaration: Declaration,
  home: TypeSite,
  /** The class that it merges with. */
  instance?: { readonly own: Described<"object">; readonly bases: readonly TypeDescription[] },
): TypeDescription {
  const bases = [...(instance?.bases ?? [])];
  const fields = [...(instance?.own.fields ?? [])];
  const indexes = [...(instance?.own.indexes ?? [])];
  for (const { node, site: elsewhere } of declaration.parts) {
    if (node.kind !== "type-declaration") continue;
    const site = elsewhere ? { ...elsewhere, arguments: home.arguments, depth: home.depth } : home;
    const generic = node.need("generic-scope");
    const own = describeMembers(resolver, generic.need("type-members"), site, declaration);
    if (own.kind !== "object") return own;
    fields.push(...own.fields);
    indexes.push(...own.indexes);
    const heritage = generic.child("type-list");
    for (const base of heritage ? resolver.syntax.items(heritage, site) : [])
      bases.push(resolver.evaluate(base.node, site));
  }
  // `interface List extends Array<number> {}` is another name for that.
  const isAlias = !instance && bases.length === 1 && fields.length + indexes.length === 0;
  if (isAlias && resolver.open(bases[0]).kind !== "object") return bases[0];
  return extend(resolver, objectOf(oneOfEachName(fields), indexes, declaration.name), bases);
}

/** What becomes of a name, or of an index signature, that two parts of a type have. */
interface Merger {
  field(earlier: FieldDescription, later: FieldDescription): FieldDescription;
  index(earlier: IndexDescription, later: IndexDescription): IndexDescription;
}

/** `own`, with the fields of its bases before its own. Without `merge`, the later of two wins. */
export function extend(
  resolver: TypeResolver,
  own: Described<"object">,
  bases: readonly TypeDescription[],
  merge?: Merger,
): Described<"object"> {
  if (bases.length === 0) return own;
  const fields = new Map<string, FieldDescription>();
  const indexes = new Map<number, IndexDescription>();
  for (const base of [...bases, undefined]) {
    const object = base === undefined ? own : resolver.open(base);
    if (object.kind !== "object") continue;
    resolver.spend(10 * object.fields.length);
    for (const field of object.fields) {
      const later = { ...field, base, origin: base && object };
      const earlier = fields.get(field.name);
      // Where two bases share a base, the earlier versions of its fields double.
      if (earlier) resolver.spend(10 * (field.overrides?.length ?? 0));
      fields.set(
        field.name,
        earlier ? overriding(earlier, merge?.field(earlier, later) ?? later) : later,
      );
    }
    for (const index of object.indexes) {
      const later = { ...index, base };
      const earlier = indexes.get(resolver.idOf(index.key));
      indexes.set(resolver.idOf(index.key), earlier && merge ? merge.index(earlier, later) : later);
    }
  }
  return { ...own, fields: [...fields.values()], indexes: [...indexes.values()], bases };
}

export function fieldOf(
  resolver: TypeResolver,
  { node, attributes, docs }: Listed,
  key: Part,
  site: TypeSite,
  owner: Declaration | undefined,
): FieldDescription {
  const at = firstToken(key);
  const keyType = node.has("#") ? undefined : typeOfKey(resolver, key, site);
  const name = keyType && String(keyType.value);
  const callable = node.child("callable");
  const isAccessor = callable && ["get", "set"].some((word) => node.has(word) && at.text !== word);
  const isHidden = erasable(node, "private") ?? erasable(node, "protected");
  const initializer = after(node, "=");
  const type = (): TypeDescription => {
    if (callable && !isAccessor) return { kind: "function", at };
    const annotation = annotationOf(callable ?? node);
    if (annotation !== undefined) return resolver.evaluate(annotation, site);
    if (node.kind === "type-member" || callable) return { kind: "any", at };
    const isConstant = node.kind === "class-member" && erasable(node, "readonly") !== undefined;
    const inferred =
      initializer && typeOfValue(resolver, initializer, site, isConstant ? "literal" : "widened");
    // What `null`, `[]` or an object will hold later is not to be seen from the initializer.
    const isPlain = (each: TypeDescription): boolean =>
      each.kind === "date" || (primitiveOf(each) ?? "null") !== "null";
    return inferred && resolver.membersOf(inferred).every(isPlain)
      ? inferred
      : lackingAnnotation(at);
  };
  return {
    name: name ?? (node.has("#") ? `#${at.text}` : site.module.source.text.slice(at.start, at.end)),
    key: keyType,
    at,
    optional: isOptional(node),
    type: once(type),
    attributes,
    docs,
    site,
    owner,
    initializer,
    access: name === undefined ? "unreachable" : isHidden && "private",
    isMethod: callable !== undefined,
  };
}

/** `[key: string | number]` is a signature for each, and that for `string` covers the others. */
export function indexesOf(
  resolver: TypeResolver,
  signature: Node,
  site: TypeSite,
): IndexDescription[] {
  const [parameter] = resolver.syntax.inside(signature.need("index-signature"), site).children();
  const typeIn = (node: Node): TypeDescription => {
    const annotation = annotationOf(node);
    return annotation ? resolver.evaluate(annotation, site) : lackingAnnotation(firstToken(node));
  };
  const keys = resolver.membersOf(
    typeIn(parameter),
    (named) => resolver.open(named).kind !== "union",
  );
  const text = keys.find((key) => resolver.open(key).kind === "string");
  const value = once(() => typeIn(signature));
  return (text ? [text] : keys).map((key) => ({ key, value }));
}

function lackingAnnotation(at: Token): TypeDescription {
  return { kind: "unresolved", reason: "it needs a type annotation", lacksAnnotation: true, at };
}

function overriding(earlier: FieldDescription, later: FieldDescription): FieldDescription {
  return {
    ...later,
    overrides: [...(earlier.overrides ?? []), earlier, ...(later.overrides ?? [])],
  };
}

/** One name may have overloads, a getter and a setter, or a field in each part of an interface. */
function oneOfEachName(written: readonly FieldDescription[]): FieldDescription[] {
  const fields = new Map<string, FieldDescription>();
  for (const field of written) {
    const earlier = fields.get(field.name);
    fields.set(field.name, earlier ? overriding(earlier, { ...field, type: earlier.type }) : field);
  }
  return [...fields.values()];
}
