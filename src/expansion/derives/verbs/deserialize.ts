// Code that reads untrusted data. Each reader is given a value of the data, and the key that it was at.

import {
  type Described,
  elementOf,
  isLiteral,
  isUnit,
  type TypeDescription,
} from "../../types/description.ts";
import { unparenthesized, type Branch, type Code } from "../code.ts";
import { Derivation } from "../derivation.ts";
import type { Companion } from "../linker.ts";
import { serializedForms } from "../properties.ts";
import { bySize, discriminantOf, objectsIn, warnIfAlike } from "../unions.ts";
import { DefaultDerivation } from "./default.ts";
import { valueOfUnit } from "./instances.ts";
import { ObjectReader } from "./read-object.ts";

const READERS: Readonly<Record<string, string | undefined>> = {
  string: "readString",
  number: "readNumber",
  boolean: "readBoolean",
  bigint: "readBigint",
  date: "readDate",
  unknown: "readAny",
  any: "readAny",
  "non-primitive": "readNonPrimitive",
};

const TAKES_ANY_OBJECT = new Set<TypeDescription["kind"]>(["unknown", "any", "non-primitive"]);

/** Defaults for a function that is given no `defaultT`. */
class Fallbacks extends DefaultDerivation {
  override apply(type: TypeDescription, values: readonly Code[]): Code {
    if (type.kind !== "parameter") return super.apply(type, values);
    throw this.g.refusal(
      type.at,
      "a type parameter has no default",
      "give the field one with `#[default(value)]`",
    );
  }
}

export class DeserializeDerivation extends Derivation {
  readonly verb = "deserialize";
  readonly defaults: DefaultDerivation = new Fallbacks(this.g);

  protected override get waysOut(): readonly string[] {
    return ['give the field `#[serde(deserialize_with = "name")]` or `#[serde(skip)]`'];
  }

  argumentFor(type: TypeDescription): Code {
    const { g } = this;
    const companion =
      type.kind === "reference" && type.arguments.length === 0
        ? g.companionOf(type, this.verb)
        : undefined;
    if (companion) return companion.callee();
    if (type.kind !== "parameter")
      return g.q`(data: unknown): any => readAll(${this.readerOf(type)}, data)`;
    g.noteLocalName();
    return g.name(`for${type.name}`);
  }

  /** A function of the data and its key. */
  readerOf(type: TypeDescription): Code {
    const { g } = this;
    const values = [g.name("data"), g.name("key")];
    const code = this.apply(type, values);
    if (code === values[0]) return g.name("readAny");
    const [callee, list] = code;
    const passesOn =
      code.length === 2 && list.inside.at(2).text === "key" && list.inside.length === 3;
    return passesOn ? [callee] : g.arrow(values, code);
  }

  /** The reader that the type's own declaration gives, whatever stands beside it. */
  override helperFor(type: TypeDescription): Code {
    const { g } = this;
    const values = [g.name("data"), g.name("key")];
    const parameters = [g.q`data: any`, g.q`key?: PropertyKey`];
    return g.helper("read", type, (name) => {
      this.#self = name;
      return g.declare(name, parameters, g.q`any`, this.bodyOfHelper(type, values));
    });
  }

  /** The helper that is being written. */
  #self: Code = [];

  /** A function that is derived in this file only wraps a reader, which is faster to call. */
  protected override companionFor(type: Described<"reference">): Companion | undefined {
    const companion = super.companionFor(type);
    return companion?.isDerived && companion.isOwn && type.arguments.length === 0
      ? undefined
      : companion;
  }

  protected override callCompanion(
    callee: Code,
    values: readonly Code[],
    functions: readonly Code[],
  ): Code {
    const { g } = this;
    const read =
      functions.length === 0 ? callee : g.lambda((item) => g.call(callee, item, ...functions));
    return g.call("readWith", ...values, read);
  }

  override body(type: TypeDescription, values: readonly Code[]): Code {
    if (isUnit(type) || type.kind === "template")
      return this.union({ kind: "union", members: [type], at: type.at }, values);
    return type.kind === "list" && !elementOf(type)
      ? this.#tuple(type, values)
      : super.body(type, values);
  }

  protected inline(type: TypeDescription, values: readonly Code[]): Code | undefined {
    const { g } = this;
    const reader = READERS[type.kind];
    if (reader !== undefined) return reader === "readAny" ? values[0] : g.call(reader, ...values);
    switch (type.kind) {
      case "list": {
        const element = elementOf(type);
        return element && g.call("readArray", ...values, this.readerOf(element));
      }
      case "set":
        return g.call("readSet", ...values, this.readerOf(type.element));
      case "map":
        return g.call(
          "readMap",
          ...values,
          this.readerOf({
            kind: "list",
            elements: [type.key, type.value],
            required: 2,
            at: type.at,
          }),
        );
      case "literal":
      case "enum-member":
      case "template":
      case "object":
      case "union":
        return undefined;
      default:
        throw this.refusal(type);
    }
  }

  protected object(object: Described<"object">, [data, key]: readonly Code[]): Code {
    return new ObjectReader(this.g, this, object).read(data, key);
  }

  #tuple(
    { elements, required, rest, trailing = [] }: Described<"list">,
    [data, key]: readonly Code[],
  ): Code {
    const { g } = this;
    const { q } = g;
    const item = (type: TypeDescription, position: Code): Code =>
      this.apply(type, [q`${data}[${position}]`, position]);
    const items = elements.map((type, i) => item(type, g.constant(i)));
    const count = g.constant(elements.length);
    const before = (last: number): Code =>
      last > 0 ? q`${data}.length - ${g.constant(last)}` : q`${data}.length`;
    return g.lines([
      q`if (!enterTuple(${data}, ${key}, ${g.constant(required + trailing.length)}, ${rest ? q`Infinity` : count})) return;`,
      q`const items: any[] = ${g.array(items.slice(0, required))};`,
      ...items
        .slice(required)
        .map(
          (each, i) => q`if (${data}.length > ${g.constant(required + i)}) items.push(${each});`,
        ),
      rest
        ? q`for (let i = ${count}; i < ${before(trailing.length)}; i++) items.push(${item(rest, q`i`)});`
        : [],
      ...trailing.map((type, i) => q`items.push(${item(type, before(trailing.length - i))});`),
      q`return leave(items);`,
    ]);
  }

  protected union(union: Described<"union">, values: readonly Code[]): Code {
    const { g } = this;
    const { q, resolver } = g;
    const [data] = values;
    const members = this.membersOf(union);
    warnIfAlike(g, union, members);
    // A bigint or a date is written as text, so it must get its turn before any string.
    const textual = members.filter((type) => ["date", "bigint"].includes(resolver.open(type).kind));
    const isTested = (type: TypeDescription): boolean =>
      isUnit(type) ||
      ["number", "boolean"].includes(type.kind) ||
      type.kind === "template" ||
      (type.kind === "string" && textual.length === 0);
    const scalars = members
      .filter(isTested)
      .toSorted((a, b) => Number(isLiteral(a, undefined)) - Number(isLiteral(b, undefined)));
    const rest = [
      ...textual,
      ...members.filter((type) => !isTested(type) && !textual.includes(type)),
    ];
    const objects = rest.filter((type) => objectsIn(g, type).length > 0 && !this.isByHand(type));
    const tag = discriminantOf(g, objects, "data");
    const tried = tag ? rest.filter((type) => !objects.includes(type)) : rest;

    const branches = scalars.map((type) => this.#scalar(type, data));
    const same = branches.filter(([, result]) => result === data).map(([test]) => test);
    const early: Branch[] = [
      ...(same.length > 0 ? [[g.some(same), data] as const] : []),
      ...branches.filter(([, result]) => result !== data),
    ];
    // In `A | B | object`, data with the tag of an `A` may be none, and still fit.
    const catchAll = tried.filter((type) => TAKES_ANY_OBJECT.has(resolver.open(type).kind));
    const tagged = (fitting: readonly TypeDescription[]): Code => {
      const read = this.#oneOf(fitting, values);
      if (catchAll.length === 0) return read;
      return q`${g.call("readIfFitting", data, g.arrow(values, read))} ?? ${this.#oneOf(catchAll, values)}`;
    };
    const cases = tag?.cases.map(
      (each) =>
        q`${each.values.flatMap((value) => q` case ${g.constant(value)}:`)} return ${tagged(each.members)};`,
    );
    const expected = (labels: readonly string[]): Code =>
      g.constant(labels.join(" or ") || "nothing");
    const otherwise =
      tried.length > 0
        ? this.#oneOf(tried, values)
        : tag
          ? g.call(
              "wrongTag",
              ...values,
              g.constant(tag.key),
              expected(
                tag.cases.flatMap((each) => each.values.map((value) => JSON.stringify(value))),
              ),
            )
          : g.call(
              scalars.every(isUnit) ? "wrongConstant" : "mismatch",
              ...values,
              expected(scalars.map(labelOf)),
            );
    return g.lines([
      ...early.map(([test, result]) => q`if (${unparenthesized(test)}) return ${result};`),
      tag && cases
        ? q`switch (${data}?.[${g.constant(tag.key)}]) {
        ${g.lines(cases)}
      }`
        : [],
      q`return ${otherwise};`,
    ]);
  }

  #oneOf(members: readonly TypeDescription[], values: readonly Code[]): Code {
    const { g } = this;
    if (members.length === 1) return this.apply(members[0], values);
    return g.call(
      "readUntagged",
      ...values,
      this.#self,
      g.array(bySize(g, members).map((member) => this.readerOf(member))),
    );
  }

  #scalar(type: TypeDescription, data: Code): Branch {
    const { g } = this;
    const { q } = g;
    if (type.kind === "template")
      return [g.call("fitsTemplate", data, g.constant(type.texts), g.constant(type.holes)), data];
    if (!isUnit(type)) return [q`typeof ${data} === ${g.constant(type.kind)}`, data];
    // In an array, JSON writes `undefined` as `null`.
    if (isLiteral(type, undefined)) return [q`${data} == null`, q`undefined`];
    const forms = serializedForms(type);
    if (forms === undefined) return [q`${data} === ${valueOfUnit(g, type)}`, data];
    const isSame = forms.length === 1 && forms[0] === type.value;
    return [
      g.some(forms.map((form) => q`${data} === ${g.constant(form)}`)),
      isSame ? data : valueOfUnit(g, type),
    ];
  }
}

function labelOf(type: TypeDescription): string {
  if (type.kind === "template")
    return `text of the form \`${type.texts.map((text, i) => (type.holes[i] ? `${text}\${${type.holes[i]}}` : text)).join("")}\``;
  if (!isUnit(type)) return `a ${type.kind}`;
  const form = JSON.stringify(serializedForms(type)?.[0]);
  return form ?? (type.kind === "literal" ? "undefined" : `${type.owner.name.text}.${type.name}`);
}
