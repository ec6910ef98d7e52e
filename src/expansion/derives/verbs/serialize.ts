import { type Described, type TypeDescription, isUnit } from "../../types/description.ts";
import type { Code } from "../code.ts";
import { optionNamed } from "../options.ts";
import {
  converterOf,
  flattenedStruct,
  keysTakenBy,
  type Property,
  serializedForms,
} from "../properties.ts";
import { warnIfAlike } from "../unions.ts";
import { Conversion } from "./conversion.ts";

const AS_THEY_ARE = new Set(["string", "number", "boolean", "template"]);

export class SerializeDerivation extends Conversion {
  readonly verb = "serialize";

  protected override get waysOut(): readonly string[] {
    return ['give the field `#[serde(serialize_with = "name")]` or `#[serde(skip)]`'];
  }

  /** Whether each value is its own data. */
  protected override isTrivial(type: TypeDescription): boolean {
    return this.membersOf(type).every((member) =>
      isUnit(member) ? serializedForms(member)?.[0] === member.value : AS_THEY_ARE.has(member.kind),
    );
  }

  protected inline(type: TypeDescription, [value]: readonly Code[]): Code | undefined {
    const { g } = this;
    if (this.isTrivial(type)) return value;
    switch (type.kind) {
      case "bigint":
        return g.call("String", value);
      case "literal":
      case "enum-member":
        return g.constant(serializedForms(type)?.[0]);
      case "date":
        return g.q`${value}.toISOString()`;
      case "unknown":
      case "any":
      case "non-primitive":
        return this.dynamically(type, [value]);
      case "list":
        return g.q`${value}.map(${this.eachItem(type)})`;
      case "set":
        return g.q`Array.from(${value}, ${this.argumentFor(type.element)})`;
      case "map":
        return this.convertPairs(type, value);
      case "object":
      case "union":
        return undefined;
      default:
        throw this.refusal(type);
    }
  }

  protected override union(union: Described<"union">, values: readonly Code[]): Code {
    warnIfAlike(this.g, union, this.membersOf(union));
    return super.union(union, values);
  }

  protected override anyOf(members: readonly TypeDescription[], [value]: readonly Code[]): Code {
    return this.byWhatTheyRead(members, value);
  }

  protected object(object: Described<"object">, [value]: readonly Code[]): Code {
    const { g } = this;
    const { bases, properties, index } = this.partsOf(object);
    const hidden = properties.find(
      ({ field, isWritten }) =>
        !isWritten &&
        field.overrides?.some(({ base }) => base && bases.includes(base) && this.isByHand(base)),
    );
    if (hidden !== undefined) {
      const reason =
        "the field is skipped, but a function that was written by hand serializes its base";
      throw g.refusal(
        hidden.field.at,
        reason,
        "leave the field out of the base with `Omit`, or in that function",
      );
    }
    const taken = keysTakenBy(g, object, "serialize");
    const others = index && this.convertOthers(object, index, value);
    const isRenamed = taken.some((key) => !object.fields.some(({ name }) => name === key));
    const entries = [
      ...bases.map((base) => g.q`...(${this.apply(base, [value])} as object)`),
      ...properties
        .filter(({ isWritten }) => isWritten)
        .map((property) => this.#entry(property, value, taken)),
      ...(others
        ? [g.q`...${isRenamed ? g.call("without", others, g.constant(taken)) : others}`]
        : []),
    ];
    return g.q`return ${g.object(entries)};`;
  }

  #entry(property: Property, object: Code, taken: readonly string[]): Code {
    const { g } = this;
    const { field, keys, serde, isFlattened, passesNull } = property;
    const value = g.member(object, field.name);
    const converter = converterOf(property, "serialize");
    const members = converter?.name.text === "with" ? ["serialize"] : [];
    const data = this.atField(property, (type) => {
      if (converter === undefined) return this.apply(type, [value]);
      const converted = g.call(g.linker.functionIn(converter, ...members), value);
      return passesNull ? g.q`(${value} === null ? null : ${converted})` : converted;
    });
    const skipIf = optionNamed(serde, "skip_serializing_if");
    const condition = g.all([
      field.optional ? g.q`${value} !== undefined` : [],
      skipIf
        ? g.some([
            ...(passesNull ? [g.q`${value} === null`] : []),
            g.not(g.call(g.linker.functionIn(skipIf), value)),
          ])
        : [],
    ]);
    if (!isFlattened)
      return condition.length > 0 ? g.entryIf(condition, keys[0], data) : g.entry(keys[0], data);
    // A key of a record must not take the place of a field.
    const spread = flattenedStruct(g, property, "serialize")
      ? g.q`(${data} as object)`
      : g.call("without", data, g.constant(taken));
    return g.q`...${condition.length > 0 ? g.q`(${condition} && ${spread})` : spread}`;
  }
}
