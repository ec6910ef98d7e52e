// The part of Deserialize that reads an object.

import { join, quote, type Tokens } from "../../proc/index.ts";
import { entry, member, parameter } from "./code.ts";
import type { DeserializeDerivation } from "./deserialize.ts";
import {
  hasHiddenKeys,
  HIDDEN_KEYS,
  isPrimitive,
  isTag,
  mayRecurse,
  type Property,
  type ShapeOf,
} from "./shape.ts";

/** A property on its way from the data to the result. */
interface Slot {
  readonly property: Property;
  readonly variable: Tokens;
  /** The statements that set the variable. */
  readonly statements: Tokens;
  readonly mayBeAbsent: boolean;
}

export class StructReader {
  readonly #derivation: DeserializeDerivation;
  readonly #shape: ShapeOf<"struct">;
  readonly #source = parameter("source");
  readonly #result = quote`result`;
  /** It follows the property being read, so that a path costs nothing until something fails. */
  readonly #key = quote`key`;

  constructor(derivation: DeserializeDerivation, shape: ShapeOf<"struct">) {
    this.#derivation = derivation;
    this.#shape = shape;
  }

  read(data: Tokens): Tokens {
    const slots = this.#shape.properties.flatMap((property) => this.#slot(property) ?? []);
    const statements = slots
      .toSorted((a, b) => turnOf(a.property) - turnOf(b.property))
      .map((slot) => slot.statements);
    const fields = quote`((${this.#source}: any) => {
      let ${this.#key}: string | undefined;
      try {
        ${statements}
        ${this.#key} = undefined;
        ${this.#build(slots)}
        ${this.#unlisted()}
        return ${this.#result};
      } catch (error) {
        throw ${this.#derivation.helper("within", "mismatch")}(error, ${this.#key});
      }
    })(${this.#object(data)})`;
    return this.#derivation.defaults.instantiate(this.#shape, fields);
  }

  #object(data: Tokens): Tokens {
    const checked = quote`${this.#derivation.helper("readObject")}(${data})`;
    const first = this.#shape.properties.find(({ optional }) => !optional);
    if (first === undefined) return checked;
    // After `in` the engine knows the object's layout, and with it the prototype, at no cost.
    return quote`typeof ${data} === "object" && ${data} !== null && ${first.serializedKey} in ${data} &&
      Object.getPrototypeOf(${data}) === Object.prototype ? ${data} : ${checked}`;
  }

  #slot(property: Property): Slot | undefined {
    const { serializedKey, shape, optional, isSkipped } = property;
    const variable = quote`field`;
    const fallback = this.#fallback(property);
    if (isSkipped) {
      const statements = quote`const ${variable}: any = ${fallback ?? []};`;
      return fallback && { property, variable, statements, mayBeAbsent: false };
    }
    const mayLack = optional || property.fallback !== undefined;
    const value = this.#derivation.read(shape, variable);
    const own = quote`${this.#derivation.helper("own", "objects")}(${this.#source}, ${this.#key})`;
    // The source inherits from `Object.prototype` only, and asking that is faster than `hasOwn`.
    const statements = quote`
      ${this.#key} = ${serializedKey};
      let ${variable}: any = ${serializedKey} in Object.prototype ? ${own} : ${member(this.#source, serializedKey)};
      ${variable} = ${mayLack ? quote`${variable} === undefined ? ${fallback ?? variable} : ${value}` : value};`;
    return { property, variable, statements, mayBeAbsent: mayLack && fallback === undefined };
  }

  #fallback(property: Property): Tokens | undefined {
    const { fallback, isSkipped } = property;
    if (typeof fallback === "object") return quote`${fallback}()`;
    return fallback || isSkipped
      ? this.#derivation.defaults.ofProperty(property, this.#shape)
      : undefined;
  }

  /** One literal is fastest. From a property that may be absent on, they are assigned, to keep their order. */
  #build(slots: readonly Slot[]): Tokens {
    const firstAbsent = slots.findIndex(({ mayBeAbsent }) => mayBeAbsent);
    const leading = firstAbsent < 0 ? slots : slots.slice(0, firstAbsent);
    const entries = [
      ...this.#shape.bases.map(
        (base) => quote`...(${this.#derivation.read(base, this.#source)} as object)`,
      ),
      ...leading.map(({ property, variable }) => entry(property.key, variable)),
    ];
    return quote`const ${this.#result}: any = { ${join(entries, ",")} };
      ${slots.slice(leading.length).map((slot) => this.#assign(slot))}`;
  }

  #assign({ property: { key }, variable, mayBeAbsent }: Slot): Tokens {
    const assignment =
      key === "__proto__"
        ? quote`${this.#derivation.helper("put", "objects")}(${this.#result}, ${key}, ${variable});`
        : quote`${member(this.#result, key)} = ${variable};`;
    return mayBeAbsent ? quote`if (${variable} !== undefined) ${assignment}` : assignment;
  }

  /** Reads or refuses the keys that are not those of a property. */
  #unlisted(): Tokens {
    const derivation = this.#derivation;
    const { properties, index, bases, deniesUnknown, tokens } = this.#shape;
    const known = properties
      .filter(({ isSkipped }) => !isSkipped)
      .map(({ serializedKey }) => serializedKey);
    if (hasHiddenKeys(this.#shape)) derivation.refuse({ tokens, reason: HIDDEN_KEYS });
    if (index !== undefined) {
      // A key of the data must not overwrite a property that was renamed or skipped.
      const taken = [...new Set([...known, ...properties.map(({ key }) => key)])];
      const readKey = isPrimitive(index.key, "number")
        ? derivation.helper("readNumericKey")
        : derivation.argumentFor(index.key);
      return quote`${derivation.helper("readOthers")}(${this.#source}, ${this.#result}, [${join(taken, ",")}], ${readKey}, ${derivation.argumentFor(index.value)});`;
    }
    if (!deniesUnknown) return [];
    if (bases.length > 0)
      derivation.refuse({
        tokens,
        reason: "`deny_unknown_fields` cannot see the fields of a base",
      });
    return quote`${derivation.helper("denyUnknown")}(${this.#source}, [${join(known, ",")}]);`;
  }
}

/** Tags go first and other types last, so that a union gives up on a wrong member before it reads deep. */
function turnOf(property: Property): number {
  return isTag(property) ? 0 : mayRecurse(property.shape) ? 2 : 1;
}
