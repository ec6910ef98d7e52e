// From the syntax of a type to its shape.

import {
  type Context,
  type Field,
  parseType,
  quote,
  type Token,
  type Tokens,
  type Type,
} from "../../proc/index.ts";
import { declaredDefault, type Serde, serdeOf } from "./attributes.ts";
import { arrayOf, type Property, type Shape, type ShapeOf } from "./shape.ts";

/** The derived type. Its name and options reach its own fields and its variants', but no deeper. */
export interface Owner {
  readonly name: Token;
  readonly serde: Serde;
  readonly isUnion?: boolean;
}

const OPAQUE_CLASSES =
  /^(RegExp|URL|Function|ArrayBuffer|(Big)?(Int|Uint|Float)\d+(Clamped)?Array)$/;
const TAG_KEYS = ["kind", "type", "tag"];

export function readType(type: Type, context: Context, owner?: Owner): Shape {
  const { tokens } = type;
  switch (type.kind) {
    case "keyword":
      return readKeyword(type.name, tokens);
    case "literal":
      return constant(type.value, tokens);
    case "array":
      return arrayOf(readType(type.element, context), tokens);
    case "tuple":
      return readTuple(type, context);
    case "object":
      return readObject(type, context, owner);
    case "reference":
      return readReference(type, context, owner);
    case "union": {
      const inner = owner && { ...owner, isUnion: true };
      return unionOf(
        type.members.map((member) => readType(member, context, inner)),
        tokens,
      );
    }
    case "intersection": {
      const bases = type.members.map((member) => readType(member, context, owner));
      // In `string & { brand: … }` the object is only for the compiler.
      const branded = bases.find(({ kind }) => kind === "primitive");
      return branded ? { ...branded, tokens } : { ...structOf([], tokens, owner), bases };
    }
    case "function":
      return { kind: "opaque", reason: "a function is not data", tokens };
    case "other":
      return unsupported("its syntax does not tell what its values are", tokens);
  }
}

export function unsupported(reason: string, tokens: Tokens): Shape {
  return { kind: "unsupported", reason, tokens };
}

function constant(value: unknown, tokens: Tokens): Shape {
  const serialized = typeof value === "bigint" ? String(value) : undefined;
  const label = JSON.stringify(serialized ?? value) ?? "undefined";
  return { kind: "constant", value: quote`${value}`, serialized, label, tokens };
}

function unionOf(members: readonly Shape[], tokens: Tokens): Shape {
  return { kind: "union", members: members.flatMap(membersOf), tokens };
}

function membersOf(shape: Shape): readonly Shape[] {
  return shape.kind === "union" ? shape.members : [shape];
}

function structOf(properties: Property[], tokens: Tokens, owner?: Owner): ShapeOf<"struct"> {
  const deniesUnknown = owner?.serde.deny_unknown_fields;
  return { kind: "struct", properties, bases: [], name: owner?.name, deniesUnknown, tokens };
}

function readKeyword(name: string, tokens: Tokens): Shape {
  switch (name) {
    case "string":
    case "number":
    case "boolean":
    case "bigint":
      return { kind: "primitive", name, tokens };
    case "null":
      return constant(null, tokens);
    case "undefined":
    case "void":
      return constant(undefined, tokens);
    case "unknown":
    case "any":
      return { kind: "unknown", tokens };
    case "never":
      return unionOf([], tokens);
    default:
      return { kind: "opaque", reason: "it has no form in JSON", tokens };
  }
}

function readTuple({ elements, tokens }: Type & { kind: "tuple" }, context: Context): Shape {
  const fixed = elements.filter(({ rest }) => !rest);
  const [spread, ...others] = elements.slice(fixed.length);
  const tail = spread?.rest && others.length === 0 ? readType(spread.type, context) : undefined;
  const rest = tail?.kind === "list" && tail.elements.length === 0 ? tail.rest : undefined;
  if (spread !== undefined && rest === undefined)
    return unsupported("a tuple's rest must be an array, and come last", tokens);
  return {
    kind: "list",
    elements: fixed.map(({ type, optional }) => {
      const shape = readType(type, context);
      return optional ? unionOf([shape, constant(undefined, tokens)], type.tokens) : shape;
    }),
    required: fixed.filter(({ optional }) => !optional).length,
    rest,
    tokens,
  };
}

function readReference(type: Type & { kind: "reference" }, context: Context, owner?: Owner): Shape {
  const { path, tokens } = type;
  const name = path.map(({ text }) => text).join("");
  if (name === "Readonly" && type.arguments.length === 1)
    return readType(type.arguments[0], context, owner);
  const shapes = type.arguments.map((argument) => readType(argument, context));
  const [first, second] = shapes;
  switch (`${name}/${shapes.length}`) {
    case "Date/0":
      return { kind: "date", tokens };
    case "Array/1":
    case "ReadonlyArray/1":
      return arrayOf(first, tokens);
    case "Set/1":
    case "ReadonlySet/1":
      return { kind: "set", element: first, tokens };
    case "Map/2":
    case "ReadonlyMap/2":
      return { kind: "map", key: first, value: second, tokens };
    case "Record/2":
      return recordOf(first, second, tokens);
    case "Partial/1":
      return partialOf(first, tokens);
    default:
      return OPAQUE_CLASSES.test(name)
        ? { kind: "opaque", reason: "it has no form in JSON", tokens }
        : { kind: "named", path, arguments: shapes, tokens };
  }
}

/** With literal keys, a record must have each of them. */
function recordOf(key: Shape, value: Shape, tokens: Tokens): Shape {
  const keys = membersOf(key);
  if (!keys.every(({ kind }) => kind === "constant"))
    return { ...structOf([], tokens), index: { key, value } };
  const names = keys.map((each) => String(each.tokens[0].value));
  const properties = names.map((name) => ({
    key: name,
    serializedKey: name,
    shape: value,
    optional: false,
  }));
  return structOf(properties, tokens);
}

function partialOf(shape: Shape, tokens: Tokens): Shape {
  if (shape.kind !== "struct" || shape.bases.length > 0)
    return unsupported("a derive cannot see the fields of another type", tokens);
  const { properties, index } = shape;
  return {
    ...shape,
    properties: properties.map((property) => ({ ...property, optional: true })),
    index: index && { ...index, isPartial: true },
  };
}

function readObject(type: Type & { kind: "object" }, context: Context, owner?: Owner): Shape {
  const [index, another] = type.indexes;
  if (another) return unsupported("it has more than one index signature", another.key.tokens);
  return {
    ...readFields(type.fields, type.tokens, context, owner),
    index: index && {
      key: readType(index.key, context),
      value: readType(index.value, context),
      isPartial: true,
    },
  };
}

export function readFields(
  fields: readonly Field[],
  tokens: Tokens,
  context: Context,
  owner?: Owner,
): ShapeOf<"struct"> {
  const properties = fields.map((field, position): Property => {
    const key = String(field.name.value ?? field.name.text);
    const serde = serdeOf(field.attributes, "field", context);
    const declared = declaredDefault(field.attributes, context);
    const mayBeTag = TAG_KEYS.includes(key) || (position === 0 && owner?.isUnion === true);
    const shape = readField(field, context);
    return {
      key,
      serializedKey: serde.rename ?? owner?.serde.rename_all?.(key) ?? key,
      shape: (mayBeTag && enumMemberOf(shape, context)) || shape,
      optional: field.optional,
      initializer: declared ?? (field.initializer.length > 0 ? field.initializer : undefined),
      isInitialized: declared === undefined && field.initializer.length > 0,
      isSkipped: serde.skip,
      fallback: serde.default ?? (owner?.serde.default && "default"),
    };
  });
  const taken = new Set<string>();
  for (const [position, { serializedKey, isSkipped }] of properties.entries()) {
    if (isSkipped) continue;
    if (taken.has(serializedKey))
      context.error(fields[position].name, `two fields are serialized as "${serializedKey}"`);
    taken.add(serializedKey);
  }
  return structOf(properties, tokens, owner);
}

function readField({ name, type, initializer, modifiers }: Field, context: Context): Shape {
  if (modifiers.includes("#") || name.text.startsWith("#"))
    return unsupported("a function beside the class cannot reach a private name", [name]);
  if (name.kind === "group") return unsupported("its key is computed", [name]);
  if (type.length > 0) return readType(parseType(type), context);
  const value = literalIn(initializer);
  if (value === undefined)
    return { kind: "opaque", reason: "it needs a type annotation", tokens: [name] };
  // Only a tag is taken at its word, since a parameter property's literal is widened.
  return modifiers.includes("readonly") && TAG_KEYS.includes(name.text)
    ? constant(value, [name])
    : readKeyword(typeof value, [name]);
}

/** The value of `"a"`, `true` or `-1`. */
function literalIn([first, second, ...rest]: Tokens): unknown {
  const isNegative = first?.text === "-" && typeof second?.value === "number" && rest.length === 0;
  if (isNegative) return -second.value;
  return second === undefined && typeof first?.value !== "object" ? first?.value : undefined;
}

/** Syntax cannot tell `Kind.Circle` from `shapes.Circle`, so in a tag the capital letter decides. */
function enumMemberOf(shape: Shape, context: Context): Shape | undefined {
  if (shape.kind !== "named" || shape.path.length !== 3) return undefined;
  const [name, , member] = shape.path;
  if (!/^\p{Lu}/u.test(name.text)) return undefined;
  // The file may import the enum only as a type.
  const value = quote`${context.beside(name, "")}.${member}`;
  return { kind: "constant", value, label: `${name.text}.${member.text}`, tokens: shape.tokens };
}
