// What JSON Schema, in draft 2020-12, says of one type: of the data that it is read from, or of its values.

import {
  type Described,
  isLiteral,
  isUnit,
  primitiveOf,
  type TypeDescription,
  unionOf,
} from "../../types/description.ts";
import { patternOf } from "../../types/operators.ts";
import { checksOf } from "../checks.ts";
import type { Json } from "../code.ts";
import type { Generation } from "../generation.ts";
import {
  converterOf,
  deniesUnknown,
  flattenedStruct,
  propertiesOf,
  type Property,
  serializedForms,
  targetOf,
} from "../properties.ts";
import { constrained, type JsonSchema } from "./json-constraints.ts";

export type JsonSide = "input" | "output";

export interface JsonDefinition {
  /** A `$ref` in it is a key of `references`. */
  readonly schema: JsonSchema;
  readonly references: ReadonlyMap<Json, JsonReference>;
  /** Whether it has a value that JSON lacks, such as a `Date`. */
  readonly isLossy: boolean;
}

/** Another type, and the name that it would like among the `$defs`. */
interface JsonReference {
  readonly name: string;
  readonly type: TypeDescription;
}

export function defineInJson(
  generation: Generation,
  type: TypeDescription,
  side: JsonSide,
): JsonDefinition {
  return new DefinitionWriter(generation, side).write(type);
}

class DefinitionWriter {
  readonly #g: Generation;
  readonly #isInput: boolean;
  readonly #references = new Map<Json, JsonReference>();
  /** The object types without a name that are being written. */
  readonly #around = new Set<number>();
  #isLossy = false;

  constructor(generation: Generation, side: JsonSide) {
    this.#g = generation;
    this.#isInput = side === "input";
  }

  write(type: TypeDescription): JsonDefinition {
    const schema = this.#definition(type);
    return { schema, references: this.#references, isLossy: this.#isLossy };
  }

  #definition(type: TypeDescription): JsonSchema {
    if (type.kind !== "reference") return this.#schema(type);
    const description = type.declaration?.parts.find(({ docs }) => docs)?.docs;
    return { description, ...this.#schema(targetOf(this.#g, type)) };
  }

  #schema(type: TypeDescription): JsonSchema {
    switch (type.kind) {
      case "string":
      case "number":
      case "boolean":
        return { type: type.kind };
      case "non-primitive":
        return { anyOf: [{ type: "object" }, { type: "array" }] };
      case "template":
        return { type: "string", pattern: patternOf(type) };
      case "bigint":
        return this.#converted({ type: "string", pattern: String.raw`^-?\d+$` });
      case "date":
        return this.#converted({ type: "string", format: "date-time" });
      case "literal":
      case "enum-member":
        return this.#union([type]);
      case "list":
        return this.#list(type);
      case "set":
        return this.#converted({ type: "array", items: this.#schema(type.element) });
      case "map":
        return this.#converted({
          type: "array",
          items: this.#list({
            kind: "list",
            elements: [type.key, type.value],
            required: 2,
            at: type.at,
          }),
        });
      case "union":
        return this.#union(
          this.#g.resolver.membersOf(
            type,
            (named) => this.#isByHand(named) || !this.#isScalar(named),
          ),
        );
      case "object":
        return this.#unnamed(type);
      case "reference":
        return this.#named(type);
      default:
        this.#isLossy ||=
          type.kind === "function" || type.kind === "instance" || type.kind === "symbol";
        return {};
    }
  }

  #named(type: Described<"reference">): JsonSchema {
    const { kind } = this.#g.resolver.open(type);
    if (kind === "unresolved" || this.#isByHand(type)) return {};
    const mayRecurse =
      ["object", "union", "list", "set", "map"].includes(kind) && !this.#isScalar(type);
    if (type.declaration && mayRecurse) return this.#pointerTo(type, type.declaration.name.text);
    return this.#schema(targetOf(this.#g, type));
  }

  #isByHand(type: Described<"reference">): boolean {
    return this.#isInput && this.#g.companionOf(type, "deserialize")?.isDerived === false;
  }

  #isScalar(type: TypeDescription): boolean {
    return this.#g.resolver.membersOf(type).every((member) => primitiveOf(member) !== undefined);
  }

  #converted(input: JsonSchema): JsonSchema {
    this.#isLossy = true;
    return input;
  }

  #pointerTo(type: TypeDescription, name: string): JsonSchema {
    const id = this.#g.resolver.idOf(type);
    this.#references.set(id, { name: name.replace(/\W/g, "_"), type });
    return { $ref: id };
  }

  /** It is written in place, unless it holds itself. */
  #unnamed(object: Described<"object">): JsonSchema {
    const id = this.#g.resolver.idOf(object);
    if (this.#around.has(id) || this.#references.has(id)) return this.#pointerTo(object, "Object");
    this.#g.resolver.spend(1000);
    this.#around.add(id);
    const schema = this.#object(object);
    this.#around.delete(id);
    return schema;
  }

  /** JSON Schema cannot count from the end, so what follows a rest may stand anywhere in it. */
  #list({ elements, required, rest, trailing = [], at }: Described<"list">): JsonSchema {
    return {
      type: "array",
      prefixItems:
        elements.length > 0 ? elements.map((element) => this.#schema(element)) : undefined,
      items: rest
        ? this.#schema(trailing.length > 0 ? unionOf([rest, ...trailing], at) : rest)
        : false,
      minItems: required + trailing.length || undefined,
    };
  }

  #union(members: readonly TypeDescription[]): JsonSchema {
    const constants = new Set<Json>();
    const schemas: JsonSchema[] = [];
    for (const member of members) {
      if (!isUnit(member)) schemas.push(this.#schema(member));
      else if (
        member.kind === "enum-member" &&
        member.value === undefined &&
        !(this.#isInput && serializedForms(member))
      )
        schemas.push({ type: "number" });
      else if (this.#isInput)
        for (const form of serializedForms(member) ?? []) constants.add(form ?? null);
      else if (typeof member.value === "bigint") this.#isLossy = true;
      else if (member.value !== undefined) constants.add(member.value);
    }
    const values = [...constants].filter((value) => value !== null);
    const [type, another] = new Set(values.map((value) => typeof value));
    if (values.length > 0)
      schemas.unshift({
        type: another ? undefined : type,
        ...(values.length > 1 ? { enum: values } : { const: values[0] }),
      });
    if (constants.has(null)) schemas.push({ type: "null" });
    return schemas.length === 1
      ? schemas[0]
      : schemas.length === 0
        ? { not: {} }
        : { anyOf: schemas };
  }

  #object(object: Described<"object">): JsonSchema {
    const g = this.#g;
    const properties = new Map<string, Json>();
    const required: string[] = [];
    const allOf: JsonSchema[] = [];
    let [index] = object.indexes;

    const add = (property: Property, isOptional: boolean): void => {
      const { field } = property;
      if (this.#isInput ? !property.isRead : field.access === "unreachable") return;
      if (this.#isInput && property.isFlattened) {
        const struct = flattenedStruct(g, property, "deserialize");
        const open = g.resolver.open(field.type());
        if (struct)
          for (const inner of propertiesOf(g, struct)) add(inner, isOptional || field.optional);
        else if (open.kind === "object" && open.fields.length === 0) [index] = open.indexes;
        else if (!field.optional && !converterOf(property, "deserialize"))
          allOf.push(this.#schema(field.type()));
        return;
      }
      const keys = this.#isInput ? property.keys : [field.name];
      const schema = g.within(field, () => this.#property(property));
      for (const key of keys) properties.set(key, schema);
      const mayLack = g.resolver
        .membersOf(field.type())
        .some(
          (type) => isLiteral(type, undefined) || type.kind === "unknown" || type.kind === "any",
        );
      const isFilledIn = this.#isInput && (property.fallback || property.isNullIfMissing);
      if (isOptional || field.optional || mayLack || isFilledIn) return;
      if (keys.length === 1) required.push(keys[0]);
      else allOf.push({ oneOf: keys.map((key) => ({ required: [key] })) });
    };
    for (const property of propertiesOf(g, object)) add(property, false);

    const isClosed = object.hasNamedKeys || deniesUnknown(object);
    const key = index && g.resolver.open(index.key);
    const pattern =
      key?.kind === "template"
        ? patternOf(key)
        : key?.kind === "number"
          ? patternOf({ kind: "template", texts: ["", ""], holes: ["number"], at: key.at })
          : undefined;
    return {
      type: "object",
      properties: properties.size > 0 ? Object.fromEntries(properties) : undefined,
      required: required.length > 0 ? required : undefined,
      patternProperties: pattern && { [pattern]: this.#schema(index.value()) },
      additionalProperties:
        index && !pattern
          ? this.#schema(index.value())
          : isClosed || key?.kind === "number"
            ? false
            : undefined,
      allOf: allOf.length > 0 ? allOf : undefined,
    };
  }

  #property(property: Property): JsonSchema {
    const { field } = property;
    const description = field.docs;
    if (this.#isInput && converterOf(property, "deserialize")) return { description };
    const checks = checksOf(this.#g, property);
    if (checks.length === 0) return { description, ...this.#schema(field.type()) };
    const members = this.#g.resolver.membersOf(field.type(), (named) => this.#isByHand(named));
    const isConstant = members.filter(isUnit);
    const schemas = [
      ...members
        .filter((member) => !isUnit(member))
        .map((member) =>
          checks.reduce(
            (schema, check) => constrained(schema, check, member),
            this.#schema(member),
          ),
        ),
      ...(isConstant.length > 0 ? [this.#union(isConstant)] : []),
    ];
    return { description, ...(schemas.length === 1 ? schemas[0] : { anyOf: schemas }) };
  }
}
