// A derive whose function is given values of the type: Debug, Clone, Eq and Serialize.

import {
  type Described,
  type TypeDescription,
  type IndexDescription,
  primitiveOf,
  unresolved,
} from "../../types/description.ts";
import type { Branch, Code } from "../code.ts";
import { Derivation } from "../derivation.ts";
import type { Property } from "../properties.ts";
import { bySize, discriminantOf, objectsIn } from "../unions.ts";
import { Guard } from "./guard.ts";

/** A member of a union, and how to see that a value is one. */
export interface Recognized {
  readonly type: TypeDescription;
  is(value: Code): Code;
}

const HIDES_ITS_STATE = /^(?:Promise|Weak|Blob|File|FormData|Headers|Request|Response|URLS|Shared)/;

export abstract class Conversion extends Derivation {
  /** The names of the values that its functions take. */
  readonly parameters: readonly string[] = ["value"];
  readonly #guard = new Guard(this.g, "lenient");

  /** The helper that goes by what a value is at run time. */
  get dynamic(): Code {
    return this.g.name(`${this.verb}Any`);
  }

  argumentFor(type: TypeDescription): Code {
    const values = this.parameters.map((name) => this.g.name(name === "value" ? "item" : name));
    return this.g.arrow(values, this.apply(type, values));
  }

  /** The function for a type parameter that is given none. A value may well be of its default type. */
  fallbackFor(type: TypeDescription | undefined): Code {
    const { g } = this;
    if (type === undefined) return this.dynamic;
    const values = this.parameters.map((name) => g.name(name));
    const fits = g.test(g.all(values.map((value) => this.#guard.test(type, value))));
    return g.arrow(
      values,
      g.q`${fits} ? ${this.apply(type, values)} : ${g.call(this.dynamic, ...values)}`,
    );
  }

  protected helperFor(type: TypeDescription): Code {
    const { g } = this;
    const values = this.parameters.map((name) => g.name(name));
    return g.helper(this.verb, type, (name) =>
      g.declare(
        name,
        values.map((value) => g.q`${value}: any`),
        g.q`any`,
        this.bodyOfHelper(type, values),
      ),
    );
  }

  protected union(union: Described<"union">, values: readonly Code[]): Code {
    const { g } = this;
    const members = this.membersOf(union);
    const blind = members.filter((member) =>
      ["parameter", "unresolved", "unknown", "any"].includes(g.resolver.open(member).kind),
    );
    const known = this.#recognize(members.filter((member) => !blind.includes(member)));
    const last = blind[0] ?? known.pop()?.type;
    const otherwise =
      last && blind.length <= 1 ? this.apply(last, values) : this.anyOf(blind, values);
    return g.choose(
      known.map((member) => this.branch(member, values)),
      otherwise,
    );
  }

  /** For `A | B`, where all that is known of each is its function. */
  protected anyOf(_members: readonly TypeDescription[], values: readonly Code[]): Code {
    return this.g.call(this.dynamic, ...values);
  }

  protected byWhatTheyRead(members: readonly TypeDescription[], value: Code): Code {
    const { g } = this;
    const functions = g.array(members.map((member) => this.argumentFor(member)));
    return g.call("convertWithBest", value, functions, this.dynamic);
  }

  protected branch({ type, is }: Recognized, values: readonly Code[]): Branch {
    return [is(values[0]), this.apply(type, values)];
  }

  /** For what can be shown, copied and compared by looking at it at run time. */
  protected dynamically(type: TypeDescription, values: readonly Code[]): Code {
    if (type.kind === "unresolved" && !type.lacksAnnotation) throw this.refusal(type);
    if (type.kind === "instance" && HIDES_ITS_STATE.test(type.name)) {
      const reason = `what a \`${type.name}\` holds cannot be seen`;
      throw this.refusal(unresolved(reason, type.at), { name: type.at });
    }
    return this.g.call(this.dynamic, ...values);
  }

  /** A callback for the items of an array or tuple. */
  protected eachItem(list: Described<"list">): Code {
    const { g } = this;
    const values = this.parameters.map((name) => g.name(name === "value" ? "item" : name));
    const { elements, rest, trailing = [] } = list;
    const [position, all] = [g.name("i"), g.name("all")];
    const placed = [
      ...(rest ? elements : elements.slice(0, -1)).map((type, i) => ({ type, at: g.constant(i) })),
      ...trailing.map((type, i) => ({
        type,
        at: g.q`${all}.length - ${g.constant(trailing.length - i)}`,
      })),
    ];
    const choices = placed.flatMap(
      ({ type, at }) => g.q` ${position} === ${at} ? ${this.apply(type, values)} :`,
    );
    const last = rest ?? elements.at(-1);
    return g.arrow(
      [...values, ...(placed.length > 0 ? [position] : []), ...(list.trailing ? [all] : [])],
      g.q`${choices} ${last ? this.apply(last, values) : g.call(this.dynamic, ...values)}`,
    );
  }

  protected convertPairs({ key, value }: Described<"map">, map: Code): Code {
    return this.g.call("mapPairs", map, this.argumentFor(key), this.argumentFor(value));
  }

  /** An object with the properties that are not among the type's fields. */
  protected convertOthers(
    { fields }: Described<"object">,
    index: IndexDescription,
    value: Code,
  ): Code {
    const { g } = this;
    return g.call(
      "mapOthers",
      value,
      g.constant(fields.map(({ name }) => name)),
      this.argumentFor(index.value()),
    );
  }

  /** The entry for a field, which is left out if an optional one is absent. */
  protected convertField(property: Property, object: Code): Code {
    const { g } = this;
    const { name, optional } = property.field;
    const value = g.member(object, name);
    const result = this.atField(property, (type) => this.apply(type, [value]));
    return optional ? g.entryIf(g.q`${value} !== undefined`, name, result) : g.entry(name, result);
  }

  /** In the order to test them in. The costly tests come last, and the very last is not made. */
  #recognize(members: readonly TypeDescription[]): Recognized[] {
    const { g } = this;
    const tested = (type: TypeDescription): Recognized => ({
      type,
      is: (value) => this.#guard.test(type, value),
    });
    const objects = members.filter((member) => objectsIn(g, member).length > 0);
    const rank = (type: TypeDescription): number =>
      type.kind === "literal" || type.kind === "enum-member" ? 0 : primitiveOf(type) ? 1 : 2;
    const others = bySize(
      g,
      members.filter((member) => !objects.includes(member)),
    ).toSorted((a, b) => rank(a) - rank(b));
    const tag = discriminantOf(g, objects, "value");
    if (tag === undefined) return [...others.map(tested), ...this.#byFields(objects, tested)];
    const tagged = tag.cases.flatMap(({ values, members: fitting }) => {
      const hasTag = (value: Code): Code =>
        g.some(values.map((each) => g.q`${g.member(value, tag.key)} === ${g.constant(each)}`));
      return this.#byFields(fitting, tested).map(({ type, is }, i, { length }): Recognized => ({
        type,
        is: (value) =>
          g.all([g.q`${value} != null`, hasTag(value), i === length - 1 ? [] : is(value)]),
      }));
    });
    return [...others.map(tested), ...tagged];
  }

  /** The first member that has all of the value's fields wins, and failing that, the first that fits. */
  #byFields(
    members: readonly TypeDescription[],
    tested: (type: TypeDescription) => Recognized,
  ): Recognized[] {
    const { g } = this;
    const sorted = bySize(g, members).map(tested);
    if (sorted.length < 2) return sorted;
    const exact = sorted.map(({ type, is }): Recognized => {
      const objects = objectsIn(g, type);
      const keys = [...new Set(objects.flatMap(({ fields }) => fields.map(({ name }) => name)))];
      const isOpen = objects.some(
        ({ indexes, class: description }) => description || indexes.length > 0,
      );
      return {
        type,
        is: (value) =>
          isOpen ? is(value) : g.all([g.call("hasOnly", value, g.constant(keys)), is(value)]),
      };
    });
    // TypeScript also takes a plain object for an instance.
    const lookalikes = sorted.flatMap(({ type }): Recognized[] => {
      const open = g.resolver.open(type);
      if (open.kind !== "object" || open.class?.form !== "concrete") return [];
      return [{ type, is: (value) => this.#guard.hasFieldsOf(open, value) }];
    });
    return [...exact, ...sorted, ...lookalikes];
  }
}
