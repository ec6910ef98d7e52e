import { type Context, join, quote, type Token, type Tokens } from "../../proc/index.ts";
import { type Branch, conditional, entry, lambda, mapItem, member } from "./code.ts";
import { DefaultDerivation } from "./default.ts";
import { Derivation } from "./derivation.ts";
import {
  hasHiddenKeys,
  HIDDEN_KEYS,
  isConstant,
  isTag,
  type Property,
  type Shape,
  type ShapeOf,
} from "./shape.ts";
import { membersOf, test } from "./unions.ts";

const READERS = {
  string: "readString",
  number: "readNumber",
  boolean: "readBoolean",
  bigint: "readBigint",
};

/** A property on its way from the data to the result. */
interface Slot {
  readonly property: Property;
  readonly variable: Tokens;
  /** The statements that set the variable. */
  readonly read: Tokens;
  readonly mayBeAbsent: boolean;
}

/** Defaults for a function that is given no `defaultT`. */
class Fallbacks extends DefaultDerivation {
  protected override functionOfParameter(use: Token): never {
    return this.context.error(
      use,
      "a type parameter has no default; give the field one with `#[default(…)]`",
    );
  }
}

export class DeserializeDerivation extends Derivation {
  readonly #defaults: Fallbacks;

  constructor(item: Tokens, context: Context) {
    super("deserialize", item, context);
    this.#defaults = new Fallbacks(item, context);
  }

  write(): Tokens {
    const [data, input] = [quote`data`, quote`input`];
    return this.declare(
      [quote`${data}: unknown`],
      this.type,
      quote`const ${input}: any = ${data};
      try {
        ${this.helper("enter", "mismatch")}();
        return ${this.#read(this.shape, input)} as any;
      } catch (error) {
        throw ${this.helper("report", "mismatch")}(error);
      } finally {
        ${this.helper("leave", "mismatch")}();
      }`,
    );
  }

  protected parameterFor(type: Token): Tokens {
    return quote`(data: unknown) => ${type} = ${this.helper("readAny")}`;
  }

  protected functionFor(shape: Shape): Tokens {
    return lambda((data) => this.#read(shape, data));
  }

  #read(shape: Shape, data: Tokens): Tokens {
    switch (shape.kind) {
      case "primitive":
        return quote`${this.helper(READERS[shape.name])}(${data})`;
      case "constant":
        return conditional([this.#scalar(shape, data)], this.#fail("wrongConstant", [shape], data));
      case "date":
        return quote`${this.helper("readDate")}(${data})`;
      case "unknown":
        return data;
      case "list": {
        const { required, elements, rest } = shape;
        const list =
          rest && required === 0
            ? data
            : quote`${this.helper("withLength")}(${data}, ${required}, ${rest ? Infinity : elements.length})`;
        return quote`${this.helper("readList")}(${list}, ${mapItem(shape, (element, item) => this.#read(element, item))})`;
      }
      case "set":
        return quote`new Set(${this.helper("readList")}(${data}, ${this.functionFor(shape.element)}))`;
      case "map":
        return quote`${this.helper("readMap")}(${data}, ${this.functionFor(shape.key)}, ${this.functionFor(shape.value)})`;
      case "struct":
        return this.#defaults.instantiate(shape, this.#struct(shape, data));
      case "union":
        return this.#union(shape, data);
      case "named":
        return this.delegate(shape, data);
      default:
        return this.refuse(shape);
    }
  }

  #fail(helper: string, expected: readonly Shape[], data: Tokens): Tokens {
    const labels = expected.map((shape) =>
      shape.kind === "constant" ? shape.label : `a ${shape.tokens[0].text}`,
    );
    return quote`${this.helper(helper, "mismatch")}(${labels.join(" or ") || "nothing"}, ${data})`;
  }

  #scalar(shape: Shape, data: Tokens): Branch {
    if (shape.kind !== "constant") return [test(shape, data), data];
    // In an array, JSON writes `undefined` as `null`.
    if (isConstant(shape, "undefined")) return [quote`${data} == null`, shape.value];
    return [quote`${data} === ${shape.serialized ?? shape.value}`, shape.value];
  }

  #union(union: ShapeOf<"union">, data: Tokens): Tokens {
    const { scalars, tagged, others } = membersOf(union);
    // A bigint or a date is written as text, so it must get its turn before any string.
    const textual = union.members.filter(
      (shape) => shape.kind === "date" || isPrimitive(shape, "bigint"),
    );
    const postponed = scalars.filter((shape) => textual.length > 0 && isPrimitive(shape, "string"));
    const tried = [...new Set([...textual, ...postponed, ...others])];
    const tested = scalars
      .filter((shape) => !tried.includes(shape))
      .toSorted((a, b) => Number(isConstant(a, "undefined")) - Number(isConstant(b, "undefined")));

    const tagKey = tagged[0]?.tag.serializedKey;
    const tag = quote`${this.helper("tagOf")}(${data}, ${tagKey})`;
    const byTag = tagged.map(({ shape, tag: own }): Branch => [
      this.#scalar(own.shape, tag)[0],
      this.#read(shape, data),
    ]);
    const labels = tagged.map((each) => each.tag.shape.label).join(" or ");
    const readers = tried.map((shape) => this.functionFor(shape));
    const otherwise =
      tried.length > 1
        ? quote`${this.helper("readFirst")}(${data}, [${join(readers, ",")}])`
        : tried.length === 1
          ? this.#read(tried[0], data)
          : tagged.length > 0
            ? quote`${this.helper("wrongTag")}(${data}, ${tagKey}, ${labels})`
            : this.#fail("mismatch", scalars, data);
    return conditional([...tested.map((shape) => this.#scalar(shape, data)), ...byTag], otherwise);
  }

  /** `key` follows the property being read, so that a path costs nothing until something fails. */
  #struct(shape: ShapeOf<"struct">, data: Tokens): Tokens {
    const [source, key, result] = [quote`source`, quote`key`, quote`result`];
    const slots = shape.properties.flatMap(
      (property) => this.#slot(property, shape, source, key) ?? [],
    );
    // Tags go first, so that a union gives up on a wrong member before it has read any deeper.
    const tags = slots.filter(({ property }) => isTag(property));
    const bases = shape.bases.map((base) => quote`...(${this.#read(base, source)} as object)`);
    // One literal is fastest. What follows an absent property is assigned, to keep the order.
    const firstAbsent = slots.findIndex(({ mayBeAbsent }) => mayBeAbsent);
    const leading = firstAbsent < 0 ? slots : slots.slice(0, firstAbsent);
    const entries = leading.map(({ property, variable }) => entry(property.key, variable));
    return quote`((${source}: any) => {
      let ${key}: string | undefined;
      try {
        ${[...tags, ...slots.filter((slot) => !tags.includes(slot))].map(({ read }) => read)}
        ${key} = undefined;
        const ${result}: any = { ${join([...bases, ...entries], ",")} };
        ${slots.slice(leading.length).map((slot) => this.#assign(result, slot))}
        ${this.#unlisted(shape, source, result)}
        return ${result};
      } catch (error) {
        throw ${this.helper("within", "mismatch")}(error, ${key});
      }
    })(${this.helper("readObject")}(${data}))`;
  }

  #slot(
    property: Property,
    owner: ShapeOf<"struct">,
    source: Tokens,
    key: Tokens,
  ): Slot | undefined {
    const { serializedKey, shape, optional, isSkipped } = property;
    const variable = quote`field`;
    const fallback = this.#fallback(property, owner);
    if (isSkipped)
      return (
        fallback && {
          property,
          variable,
          read: quote`const ${variable}: any = ${fallback};`,
          mayBeAbsent: false,
        }
      );
    const mayLack = optional || property.fallback !== undefined;
    const value = this.#read(shape, variable);
    // `readObject` leaves only `Object.prototype` to inherit from, and asking it is faster than `hasOwn`.
    const read = quote`
      ${key} = ${serializedKey};
      let ${variable}: any = ${serializedKey} in Object.prototype ? ${this.helper("own", "objects")}(${source}, ${key}) : ${member(source, serializedKey)};
      ${variable} = ${mayLack ? quote`${variable} === undefined ? ${fallback ?? quote`undefined`} : ${value}` : value};`;
    return { property, variable, read, mayBeAbsent: mayLack && fallback === undefined };
  }

  #fallback(property: Property, owner: ShapeOf<"struct">): Tokens | undefined {
    const { fallback, isSkipped } = property;
    if (typeof fallback === "object") return quote`${fallback}()`;
    return fallback || isSkipped ? this.#defaults.ofProperty(property, owner) : undefined;
  }

  #assign(result: Tokens, { property: { key }, variable, mayBeAbsent }: Slot): Tokens {
    const assignment =
      key === "__proto__"
        ? quote`${this.helper("put", "objects")}(${result}, ${key}, ${variable});`
        : quote`${member(result, key)} = ${variable};`;
    return mayBeAbsent ? quote`if (${variable} !== undefined) ${assignment}` : assignment;
  }

  /** Reads or refuses the keys that are not those of a property. */
  #unlisted(shape: ShapeOf<"struct">, source: Tokens, result: Tokens): Tokens {
    const { properties, index, bases, deniesUnknown } = shape;
    const known = properties
      .filter(({ isSkipped }) => !isSkipped)
      .map(({ serializedKey }) => serializedKey);
    if (hasHiddenKeys(shape)) this.refuse({ ...shape, reason: HIDDEN_KEYS });
    if (index !== undefined) {
      // A key of the data must not overwrite a property that was renamed or skipped.
      const taken = [...new Set([...known, ...properties.map(({ key }) => key)])];
      const readKey = isPrimitive(index.key, "number")
        ? this.helper("readNumericKey")
        : this.functionFor(index.key);
      return quote`${this.helper("readOthers")}(${source}, ${result}, [${join(taken, ",")}], ${readKey}, ${this.functionFor(index.value)});`;
    }
    if (!deniesUnknown) return [];
    if (bases.length > 0)
      this.refuse({
        ...bases[0],
        reason: "`deny_unknown_fields` cannot see the fields of another type",
      });
    return quote`${this.helper("denyUnknown")}(${source}, [${join(known, ",")}]);`;
  }
}

function isPrimitive(shape: Shape, name: string): boolean {
  return shape.kind === "primitive" && shape.name === name;
}
