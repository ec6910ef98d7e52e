// The part of Deserialize that reads an object.

import type { Described, TypeDescription, IndexDescription } from "../../types/description.ts";
import { wholeObject } from "../../types/operators.ts";
import { argumentsOf, checksOf } from "../checks.ts";
import type { Code } from "../code.ts";
import type { Generation } from "../generation.ts";
import { capitalized, textOf } from "../options.ts";
import {
  converterOf,
  deniesUnknown,
  flattenedStruct,
  keysTakenBy,
  propertiesOf,
  type Property,
} from "../properties.ts";
import type { DeserializeDerivation } from "./deserialize.ts";
import { constructorOf } from "./instances.ts";

/** A property on its way from the data to the result. */
interface FieldSlot {
  readonly name: string;
  readonly value: Code;
  /** Empty if the result always has it. */
  readonly condition: Code;
}

export class ObjectReader {
  readonly #g: Generation;
  readonly #derivation: DeserializeDerivation;
  readonly #object: Described<"object">;
  readonly #source: Code;
  readonly #known: readonly string[];
  /** The statements that come before the result. */
  readonly #preparations: Code[] = [];

  constructor(
    generation: Generation,
    derivation: DeserializeDerivation,
    object: Described<"object">,
  ) {
    this.#g = generation;
    this.#derivation = derivation;
    this.#object = object;
    this.#source = generation.name("source");
    this.#known = keysTakenBy(generation, object, "deserialize");
  }

  read(data: Code, key: Code): Code {
    const g = this.#g;
    const { q } = g;
    const object = this.#object;
    const { bases, properties, index } = this.#derivation.partsOf(object);
    const slots = properties.flatMap((property) => this.#slot(property) ?? []);
    // One literal is fastest. From a property that may be absent on, they are assigned, to keep their order.
    const firstAbsent = slots.findIndex(({ condition }) => condition.length > 0);
    const leading = firstAbsent < 0 ? slots : slots.slice(0, firstAbsent);
    const literal = g.object([
      ...bases.map(
        (base) => q`...(${this.#derivation.apply(base, [this.#source, q`undefined`])} as object)`,
      ),
      ...leading.map(({ name, value }) => g.entry(name, value)),
    ]);
    const later = [
      ...slots.slice(leading.length).map((slot) => this.#assign(slot)),
      ...this.#unlisted(index),
    ];
    const fields = g.call("leave", later.length > 0 ? q`result` : literal);
    const [type, ...parameters] = object.class ? constructorOf(g, object.class, "deserialize") : [];
    return g.lines([
      q`const ${this.#source}: any = enterObject(${data}, ${key}, ${this.#inheritsNothing(properties, data)});`,
      q`if (!${this.#source}) return;`,
      ...this.#preparations,
      later.length > 0 ? q`const result: any = ${literal};` : [],
      ...later,
      q`return ${type ? g.call("construct", type, fields, key, ...parameters) : fields};`,
    ]);
  }

  /** An engine answers `"name" in Object.prototype` for nothing, unlike `Object.hasOwn(data, "name")`. */
  #inheritsNothing(properties: readonly Property[], data: Code): Code {
    const g = this.#g;
    const { q } = g;
    const read = properties.filter(({ isRead, isFlattened }) => isRead && !isFlattened);
    const required = read.find(
      ({ field, fallback, keys }) => !field.optional && !fallback && keys.length === 1,
    );
    const inherited = read.flatMap(({ keys }) =>
      keys.map((key) => q`${g.constant(key)} in Object.prototype`),
    );
    return g.join(
      [
        g.call("isObject", data),
        ...(required ? [q`${g.constant(required.keys[0])} in ${data}`] : []),
        g.call("isPlain", data),
        ...(inherited.length > 0 ? [q`!(${g.join(inherited, "||", false)})`] : []),
      ],
      "&&",
      false,
    );
  }

  #slot(property: Property): FieldSlot | undefined {
    const g = this.#g;
    const { q } = g;
    const { field, keys, isRead, isFlattened } = property;
    const { name } = field;
    const fallback = isFlattened && isRead ? undefined : this.#fallback(property);
    if (!isRead) return fallback && { name, value: fallback, condition: [] };
    return this.#derivation.atField(property, (type) => {
      if (isFlattened) return this.#flattened(property, type);
      const key =
        keys.length > 1
          ? this.#prepare(
              "key",
              g.call("keyAmong", this.#source, ...keys.map((each) => g.constant(each))),
            )
          : g.constant(keys[0]);
      const data = keys.length > 1 ? q`${this.#source}[${key}]` : g.member(this.#source, keys[0]);
      const value = this.#checked(property, this.#read(property, type, data, key), key);
      if (fallback)
        return { name, value: q`${data} === undefined ? ${fallback} : ${value}`, condition: [] };
      return {
        name,
        value,
        condition: field.optional || property.fallback ? q`${data} !== undefined` : [],
      };
    });
  }

  #read(property: Property, type: TypeDescription, data: Code, key: Code): Code {
    const g = this.#g;
    const converter = converterOf(property, "deserialize");
    if (converter === undefined) return this.#derivation.apply(type, [data, key]);
    const members = converter.name.text === "with" ? ["deserialize"] : [];
    const value = g.call("readPresent", data, key, g.linker.functionIn(converter, ...members));
    return property.passesNull ? g.q`${data} === null ? null : ${value}` : value;
  }

  #checked(property: Property, value: Code, key: Code): Code {
    const g = this.#g;
    return checksOf(g, property).reduce((inner, check) => {
      const name = check.kind === "custom" ? [g.constant(textOf(check.option))] : [];
      return g.call(
        `check${capitalized(check.kind)}`,
        inner,
        key,
        ...argumentsOf(g, check),
        ...name,
      );
    }, value);
  }

  /** An object type is given its own keys, and anything else those that no field takes. */
  #flattened(property: Property, type: TypeDescription): FieldSlot {
    const g = this.#g;
    const { q } = g;
    const { name, optional } = property.field;
    const struct = flattenedStruct(g, property, "deserialize");
    const own = struct ? keysTakenBy(g, struct, "deserialize") : [];
    const others = this.#known.filter((key) => !own.includes(key));
    const takesOthers = !struct || deniesUnknown(struct) || this.#isOpen(struct);
    const data = takesOthers ? g.call("without", this.#source, g.constant(others)) : this.#source;
    const none = q`undefined`;
    const read = (from: Code): Code =>
      this.#checked(property, this.#read(property, type, from, none), none);
    if (!optional) return { name, value: read(data), condition: [] };
    const value = this.#prepare("flattened", g.call("readIfFitting", data, g.lambda(read)));
    return { name, value, condition: q`${value} !== undefined` };
  }

  /** Whether it reads keys that cannot be listed. */
  #isOpen(object: Described<"object">): boolean {
    const g = this.#g;
    return (
      wholeObject(g.resolver, object) !== object ||
      propertiesOf(g, object).some((property) => {
        if (!property.isFlattened || !property.isRead) return false;
        const struct = flattenedStruct(g, property, "deserialize");
        return struct === undefined || this.#isOpen(struct);
      })
    );
  }

  #prepare(noun: string, value: Code): Code {
    const name = this.#g.name(`${noun}${this.#preparations.length + 1}`);
    this.#preparations.push(this.#g.q`const ${name} = ${value};`);
    return name;
  }

  #fallback(property: Property): Code | undefined {
    const { fallback, isRead, isNullIfMissing } = property;
    if (isNullIfMissing && isRead && !fallback) return this.#g.constant(null);
    if (fallback && fallback.value.length > 0)
      return this.#g.call(this.#g.linker.functionIn(fallback));
    return fallback || !isRead
      ? this.#derivation.defaults.ofProperty(property, this.#object)
      : undefined;
  }

  #assign({ name, value, condition }: FieldSlot): Code {
    const g = this.#g;
    const { q } = g;
    const assignment =
      name === "__proto__"
        ? q`put(result, "__proto__", ${value});`
        : q`${g.member(q`result`, name)} = ${value};`;
    return condition.length > 0 ? q`if (${condition}) ${assignment}` : assignment;
  }

  /** Reads or refuses the keys that are not those of a property. */
  #unlisted(index: IndexDescription | undefined): Code[] {
    const g = this.#g;
    const { q } = g;
    const derivation = this.#derivation;
    const object = this.#object;
    if (index !== undefined) {
      derivation.requireKeys(index);
      // A key of the data must not overwrite a property that was renamed or skipped.
      const listed = g.constant([
        ...new Set([...this.#known, ...object.fields.map(({ name }) => name)]),
      ]);
      const key = derivation.isSealed(index.key) ? index.key : g.resolver.open(index.key);
      // A key that does not fit a template is unknown, like any other.
      const source =
        key.kind === "template"
          ? g.call("withKeysLike", this.#source, g.constant(key.texts), g.constant(key.holes))
          : this.#source;
      const readKey =
        key.kind === "string" || key.kind === "template"
          ? []
          : [key.kind === "number" ? g.name("readNumericKey") : derivation.readerOf(index.key)];
      const read = derivation.readerOf(index.value());
      return [q`${g.call("readOthers", source, q`result`, listed, read, ...readKey)};`];
    }
    if (object.hasNamedKeys)
      return [q`denyOtherKeys(${this.#source}, ${g.constant(this.#known)});`];
    if (!deniesUnknown(object) || object.indexes.length > 0) return [];
    if (this.#isOpen(object))
      throw g.refusal(
        object.at,
        "`deny_unknown_fields` cannot see all the keys of a base or of a flattened field",
      );
    return [q`denyUnknown(${this.#source}, ${g.constant(this.#known)});`];
  }
}
