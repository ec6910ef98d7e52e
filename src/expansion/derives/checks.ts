// The options of `#[validate(…)]`, held against the type of their field.

import { splitAtCommas } from "../../syntax/tokens/opaque.ts";
import type { Token } from "../../syntax/tokens/token.ts";
import { type TypeDescription, primitiveOf } from "../types/description.ts";
import { typeOfValue } from "../types/values.ts";
import type { Code } from "./code.ts";
import type { Generation } from "./generation.ts";
import { badOption, type WrittenOption } from "./options.ts";
import type { Property } from "./properties.ts";

type Limit = number | bigint | undefined;

export type FieldCheck =
  | { readonly kind: "range" | "length"; readonly min: Limit; readonly max: Limit }
  | { readonly kind: "integer" }
  | { readonly kind: "pattern"; readonly regex: Token }
  | { readonly kind: "custom"; readonly option: WrittenOption };

const SUBJECTS: Readonly<
  Record<string, { readonly kinds: readonly string[]; readonly noun: string }>
> = {
  range: { kinds: ["number", "bigint"], noun: "a number or a bigint" },
  integer: { kinds: ["number"], noun: "a number" },
  length: { kinds: ["string", "list", "set", "map"], noun: "a string, an array, a set or a map" },
  pattern: { kinds: ["string"], noun: "a string" },
};

export function checksOf(generation: Generation, { checks, field }: Property): FieldCheck[] {
  return checks.map((option) => {
    const { name, value } = option;
    if (name.text === "custom") return { kind: "custom", option };
    const { kinds, noun } = SUBJECTS[name.text];
    const fits = (type: TypeDescription): boolean =>
      [...kinds, "null", "undefined", "unresolved"].includes(primitiveOf(type) ?? type.kind);
    if (!generation.resolver.membersOf(field.type()).every(fits))
      throw badOption(
        `\`${name.text}\` is for ${noun}, and \`${field.name}\` may be something else`,
        name,
      );
    if (name.text === "integer") return { kind: "integer" };
    if (name.text === "pattern") return { kind: "pattern", regex: value.at(0) };
    return { kind: name.text === "range" ? "range" : "length", ...boundsIn(generation, option) };
  });
}

/** What a check's helper takes after the value. */
export function argumentsOf(generation: Generation, check: FieldCheck): Code[] {
  switch (check.kind) {
    case "integer":
      return [];
    case "pattern":
      return [[generation.make.token("regex", check.regex.text)]];
    case "custom":
      return [generation.linker.functionIn(check.option)];
    default:
      return (check.max === undefined ? [check.min] : [check.min, check.max]).map((bound) =>
        generation.constant(bound),
      );
  }
}

/** Whether the check holds, as an expression. */
export function testOf(generation: Generation, check: FieldCheck, value: Code): Code {
  const { q } = generation;
  const rest = argumentsOf(generation, check);
  if (check.kind === "pattern") return q`${rest[0]}.test(${value})`;
  if (check.kind === "integer") return q`Number.isInteger(${value})`;
  const helper = { range: "isBetween", length: "hasLength", custom: "passes" }[check.kind];
  return generation.call(helper, value, ...rest);
}

function boundsIn(
  { resolver }: Generation,
  { name, value, site }: WrittenOption,
): { min: Limit; max: Limit } {
  const bounds = new Map<string, number | bigint>();
  for (const part of splitAtCommas(value)) {
    const key = part.length > 0 ? part.at(0) : name;
    if (!["min", "max"].includes(key.text) || part.at(1).text !== "=" || bounds.has(key.text))
      throw badOption(`expected \`${name.text}(min = 1, max = 9)\``, key);
    const expression = resolver.syntax.parse(part.slice(2), "expression", key);
    const type = resolver.open(typeOfValue(resolver, expression, site, "folded"));
    const bound = type.kind === "literal" ? type.value : undefined;
    if (typeof bound !== "number" && typeof bound !== "bigint")
      throw badOption("expected a number, or a constant that is one", part.at(2));
    bounds.set(key.text, bound);
  }
  const [min, max] = [bounds.get("min"), bounds.get("max")];
  if (bounds.size === 0) throw badOption(`\`${name.text}\` needs a \`min\` or a \`max\``, name);
  if (min !== undefined && max !== undefined && min > max)
    throw badOption("`min` is more than `max`", name);
  return { min, max };
}
