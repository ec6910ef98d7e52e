// Tests of whether a value is of a type, for `is!`, and to tell the members of a union apart.

import {
  type Described,
  type FieldDescription,
  type IndexDescription,
  isLiteral,
  type TypeDescription,
} from "../../types/description.ts";
import { wholeObject } from "../../types/operators.ts";
import { isRecursive } from "../../types/recursion.ts";
import { checksOf, testOf } from "../checks.ts";
import { unparenthesized, type Code } from "../code.ts";
import type { Generation } from "../generation.ts";
import { propertiesOf } from "../properties.ts";
import { discriminantOf, objectsIn } from "../unions.ts";
import { valueOfUnit } from "./instances.ts";

/** A larger union gets a function of its own. */
const MAX_INLINE_MEMBERS = 3;

const recursiveTypes = (): Map<number, boolean> => new Map();

export class Guard {
  readonly #g: Generation;
  readonly #isStrict: boolean;

  /** A `strict` one must know all of the type. Another takes on trust what it cannot see, and ignores `validate`. */
  constructor(generation: Generation, mode: "strict" | "lenient") {
    this.#g = generation;
    this.#isStrict = mode === "strict";
  }

  /** It is empty if every value passes. */
  test(type: TypeDescription, value: Code): Code {
    const g = this.#g;
    const { q } = g;
    const open = g.resolver.open(type);
    const isObject = (member: TypeDescription): boolean =>
      g.resolver.open(member).kind === "object";
    switch (open.kind) {
      case "string":
      case "number":
      case "bigint":
      case "symbol":
      case "function":
        return q`typeof ${value} === ${g.constant(open.kind)}`;
      case "boolean":
        // This is faster than `typeof`.
        return q`(${value} === true || ${value} === false)`;
      case "literal":
      case "enum-member":
        return q`${value} === ${valueOfUnit(g, open)}`;
      case "template":
        return g.call("fitsTemplate", value, g.constant(open.texts), g.constant(open.holes));
      case "non-primitive":
        return q`Object(${value}) === ${value}`;
      case "date":
        return q`${value} instanceof Date`;
      case "instance":
        return q`${value} instanceof ${g.name(open.name)}`;
      case "unknown":
      case "any":
        return [];
      case "union":
        if (open.members.length > MAX_INLINE_MEMBERS || open.members.filter(isObject).length > 1)
          break;
        if (open.members.some((member) => g.resolver.open(member).kind === "union")) break;
        return g.some(open.members.map((member) => this.test(member, value)));
      case "unresolved":
      case "parameter":
        return this.#unknowable(open);
    }
    return g.call(this.#functionFor(type), value);
  }

  /** The function that `is!` calls. */
  entryFor(type: TypeDescription): Code {
    const { q } = this.#g;
    if (!this.#isRecursive(type)) return this.#functionFor(type);
    return this.#helper("isAny", type, (value) => {
      const test = this.#functionFor(type);
      return q`try { return ${test}(${value}); } catch (error) { return testAgain(error, ${test}, ${value}); }`;
    });
  }

  #functionFor(type: TypeDescription): Code {
    const g = this.#g;
    return this.#helper(this.#isStrict ? "is" : "fits", type, (value, name) =>
      g.lines([
        this.#isRecursive(type) ? g.q`if (isRetracing()) return retrace(${name}, ${value});` : [],
        this.#body(g.resolver.open(type), value),
      ]),
    );
  }

  #helper(verb: string, type: TypeDescription, body: (value: Code, name: Code) => Code): Code {
    const g = this.#g;
    const value = g.name("value");
    return g.helper(verb, type, (name) =>
      g.declare(name, [g.q`${value}: any`], g.q`boolean`, body(value, name)),
    );
  }

  #isRecursive(type: TypeDescription): boolean {
    return this.#isStrict && isRecursive(this.#g.resolver, type, this.#g.stateOf(recursiveTypes));
  }

  /** Whether the value has the fields of a class, though it may be no instance. */
  hasFieldsOf(object: Described<"object">, value: Code): Code {
    const g = this.#g;
    const fields = object.fields.filter(({ access }) => access !== "unreachable");
    return g.all([
      g.call("isRecord", value),
      ...fields.map((field) => this.#field(object, field, value)),
    ]);
  }

  #body(type: TypeDescription, value: Code): Code {
    const g = this.#g;
    const { q } = g;
    switch (type.kind) {
      case "list":
        return this.#passing(this.#list(type, value));
      case "set":
        return this.#passing(
          this.#each(
            q`${value} instanceof Set`,
            q`const item of ${value}`,
            this.test(type.element, q`item`),
          ),
        );
      case "map": {
        const test = g.all([this.test(type.key, q`pair[0]`), this.test(type.value, q`pair[1]`)]);
        return this.#passing(
          this.#each(q`${value} instanceof Map`, q`const pair of ${value}`, test),
        );
      }
      case "union":
        return this.#union(type, value);
      case "object":
        return this.#objectBody(type, value);
      default:
        return q`return ${g.test(this.test(type, value))};`;
    }
  }

  #list({ elements, required, rest, trailing = [] }: Described<"list">, value: Code): Code {
    const g = this.#g;
    const { q } = g;
    const length = q`${value}.length`;
    const before = (last: number): Code => (last > 0 ? q`${length} - ${g.constant(last)}` : length);
    const least = required + trailing.length;
    const isExact = !rest && required === elements.length;
    const start = g.all([
      q`Array.isArray(${value})`,
      isExact
        ? q`${length} === ${g.constant(required)}`
        : least > 0
          ? q`${length} >= ${g.constant(least)}`
          : [],
      isExact || rest ? [] : q`${length} <= ${g.constant(elements.length)}`,
      ...elements.map((element, i) => this.test(element, q`${value}[${g.constant(i)}]`)),
      ...trailing.map((element, i) =>
        this.test(element, q`${value}[${before(trailing.length - i)}]`),
      ),
    ]);
    const head = q`let i = ${g.constant(elements.length)}; i < ${before(trailing.length)}; i++`;
    return this.#each(start, head, rest ? this.test(rest, q`${value}[i]`) : []);
  }

  /** Statements that return `false` unless `start` holds, and `test` in each round of a loop. */
  #each(start: Code, head: Code, test: Code): Code {
    const g = this.#g;
    const loop = test.length > 0 ? g.q`for (${head}) if (${g.not(test)}) return false;` : [];
    return g.lines([g.q`if (${g.not(start)}) return false;`, loop]);
  }

  #passing(...statements: Code[]): Code {
    return this.#g.lines([...statements, this.#g.q`return true;`]);
  }

  /**
   * The loop over a list that every value has is written out, which is faster than a call. Not so where it
   * recurses, since an engine inlines no function into itself. `tag` is tested already.
   */
  #objectBody(object: Described<"object">, value: Code, tag?: string): Code {
    const g = this.#g;
    const { q } = g;
    const lists = object.fields.flatMap((field) => {
      const isPlain =
        !object.class &&
        !field.optional &&
        !field.access &&
        !field.overrides?.length &&
        field.attributes.length === 0;
      const type = isPlain ? field.type() : undefined;
      return type?.kind === "list" && !this.#isRecursive(type) ? [{ field, type }] : [];
    });
    const tags = object.fields.filter(
      ({ name, attributes }) => name === tag && attributes.length === 0,
    );
    const test = this.#object(
      object,
      value,
      [...tags, ...lists.map(({ field }) => field)],
      tag !== undefined,
    );
    if (lists.length === 0) return q`return ${g.test(test)};`;
    const loops = lists.map(({ field, type }, i) => {
      const items = g.name(i === 0 ? "items" : `items${i + 1}`);
      const loop = g.within(field, () => this.#list(type, items));
      return g.lines([q`const ${items} = ${g.member(value, field.name)};`, loop]);
    });
    return this.#passing(test.length > 0 ? q`if (${g.not(test)}) return false;` : [], ...loops);
  }

  #union(union: Described<"union">, value: Code): Code {
    const g = this.#g;
    const { q, resolver } = g;
    const members = resolver.membersOf(union, (named) => resolver.open(named).kind !== "union");
    const objects = members.filter((member) => objectsIn(g, member).length > 0);
    const tag = discriminantOf(g, objects, "value");
    const anyOf = (types: readonly TypeDescription[]): Code =>
      g.test(unparenthesized(g.some(types.map((type) => this.test(type, value)))));
    if (tag === undefined) return q`return ${anyOf(members)};`;
    const others = members.filter((member) => !objects.includes(member));
    const cases = tag.cases.map(({ values, members: fitting }) => {
      const labels = values.flatMap((each) => q` case ${g.constant(each)}:`);
      const [only, another] = fitting;
      if (only.kind !== "object" || another) return q`${labels} return ${anyOf(fitting)};`;
      return q`${labels} {
        ${this.#objectBody(only, value, tag.key)}
      }`;
    });
    return q`${others.length > 0 ? q`if (${anyOf(others)}) return true;` : []}
      switch (${value}?.[${g.constant(tag.key)}]) {
        ${g.lines(cases)}
      }
      return false;`;
  }

  /** As in TypeScript, whatever has the fields will do: a string is a `{ length: number }`. */
  #object(
    object: Described<"object">,
    value: Code,
    tested: readonly FieldDescription[],
    isPresent: boolean,
  ): Code {
    const g = this.#g;
    const { q } = g;
    const { fields, indexes, class: description } = object;
    const isNominal =
      description &&
      (!this.#isStrict || description.form === "ambient" || fields.some(({ access }) => access));
    if (isNominal && (description.form === "ambient" || !this.#isStrict))
      return q`${value} instanceof ${g.linker.valueOf(description.declaration)}`;
    const isWeak = fields.length > 0 && fields.every(({ optional }) => optional);
    const unseen = object.bases.filter(
      (base) => wholeObject(g.resolver, g.resolver.open(base)).kind !== "object",
    );
    const start = isNominal
      ? q`${g.linker.valueOf(description.declaration)}.prototype.isPrototypeOf(${value})`
      : !this.#isStrict && unseen.length === 0
        ? g.call("isRecord", value)
        : isWeak && indexes.length + unseen.length === 0
          ? g.call("mayHave", value, g.constant(fields.map(({ name }) => name)))
          : isPresent
            ? []
            : q`${value} !== null && ${value} !== undefined`;
    const isTag = (field: FieldDescription): number => Number(field.type().kind === "literal");
    return g.all([
      start,
      ...unseen.map((base) => this.test(base, value)),
      ...fields
        .filter((field) => !tested.includes(field) && !(isNominal && field.access))
        .toSorted((a, b) => isTag(b) - isTag(a))
        .map((field) => g.within(field, () => this.#field(object, field, value))),
      ...indexes.map((index) => this.#index(index, value)),
    ]);
  }

  #field(object: Described<"object">, field: FieldDescription, value: Code): Code {
    const g = this.#g;
    const { q } = g;
    if (field.access === "unreachable")
      return this.#unknowable({ kind: "unresolved", reason: "its key is computed", at: field.at });
    const item = g.member(value, field.name);
    const members = g.resolver.membersOf(field.type());
    const property = this.#isStrict
      ? propertiesOf(g, object).find((each) => each.field === field)
      : undefined;
    const checks = g.all(
      (property ? checksOf(g, property) : []).map((check) => testOf(g, check, item)),
    );
    const mayLack = members.some(
      (type) =>
        isLiteral(type, undefined) ||
        ["unknown", "any", "unresolved", "parameter"].includes(type.kind),
    );
    const isNullable = mayLack || members.some((type) => isLiteral(type, null));
    const test = g.all([
      this.test(field.type(), item),
      isNullable ? g.some([q`${item} == null`, checks]) : checks,
    ]);
    if (field.optional) return g.some([q`${item} === undefined`, test]);
    return mayLack ? g.all([q`${g.constant(field.name)} in Object(${value})`, test]) : test;
  }

  #index({ key, value: valueOf }: IndexDescription, value: Code): Code {
    const g = this.#g;
    const { kind } = g.resolver.open(key);
    const type = valueOf();
    const holds = g.lambda((item) => g.test(this.test(type, item)));
    // An array fits `{ [i: number]: T }`, and every object fits `Record<string, any>`.
    if (kind === "string" && g.resolver.open(type).kind === "any")
      return g.q`Object(${value}) === ${value}`;
    if (kind === "string")
      return g.all([g.call("isRecord", value), g.call("everyProperty", value, holds)]);
    const applies =
      kind === "number" ? g.name("isNumericKey") : g.lambda((item) => g.test(this.test(key, item)));
    const isList =
      kind === "number" ? [g.q`Array.isArray(${value})`, g.q`typeof ${value} === "string"`] : [];
    return g.all([
      g.some([g.call("isRecord", value), ...isList]),
      g.call("everyProperty", value, holds, applies),
    ]);
  }

  #unknowable(type: Described<"unresolved" | "parameter">): Code {
    if (!this.#isStrict) return [];
    const reason =
      type.kind === "unresolved" ? type.reason : "a type parameter is not known at run time";
    throw this.#g.refusal(
      type.at,
      reason,
      "write the type out, or leave that part to a test of your own with `unknown` in its place",
    );
  }
}
