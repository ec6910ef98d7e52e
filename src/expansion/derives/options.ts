// The helper attributes of the standard derives, and how their options are read.

import type { WrittenAttribute } from "../../model/findings.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import { nearest } from "../../syntax/nearest.ts";
import { stringValue } from "../../syntax/tokens/literals.ts";
import { innermostTrees, splitAtCommas } from "../../syntax/tokens/opaque.ts";
import { TokenStream } from "../../syntax/tokens/token-stream.ts";
import type { Token } from "../../syntax/tokens/token.ts";
import type { TypeSite } from "../types/description.ts";

export type OptionPlace = "type" | "field" | "variant";

export interface HelperOption {
  readonly name: string;
  /** How it is written. */
  readonly usage: string;
  readonly places: readonly OptionPlace[];
  readonly docs: string;
}

export interface HelperAttribute {
  readonly name: string;
  readonly docs: string;
  readonly options: readonly HelperOption[];
}

function option(usage: string, places: readonly OptionPlace[], docs: string): HelperOption {
  return { name: usage.replace(/\W.*/, ""), usage, places, docs };
}

const FIELD = ["field"] as const;

export const HELPER_ATTRIBUTES: readonly HelperAttribute[] = [
  {
    name: "serde",
    docs: "How a type, a field or a member of an enum is serialized and deserialized.",
    options: [
      option('rename = "name"', ["type", "field", "variant"], "Its name in the data."),
      option(
        'rename_all = "snake_case"',
        ["type"],
        "Renames its fields, its variants' fields, or an enum's members.",
      ),
      option('alias = "name"', ["field", "variant"], "Another name that it is read by."),
      option(
        "default",
        ["type", "field"],
        'A missing field gets its default, or with `default = "name"`, `name()`.',
      ),
      option("deny_unknown_fields", ["type"], "Other keys are an error, instead of being dropped."),
      option("flatten", FIELD, "Its fields stand among those of the type that holds it."),
      option("skip", FIELD, "It is not written, and is read as its default."),
      option("skip_serializing", FIELD, "It is not written."),
      option("skip_deserializing", FIELD, "It is read as its default."),
      option('skip_serializing_if = "name"', FIELD, "It is not written if `name(value)` is true."),
      option(
        'with = "name"',
        FIELD,
        "It is written by `name.serialize`, and read by `name.deserialize`.",
      ),
      option('serialize_with = "name"', FIELD, "It is written by `name(value)`."),
      option(
        'deserialize_with = "name"',
        FIELD,
        "It is read by `name(data)`, which throws if the data is wrong.",
      ),
    ],
  },
  {
    name: "validate",
    docs: "What a field's value must be like. All that reads data enforces it.",
    options: [
      option(
        "range(min = 1, max = 9)",
        FIELD,
        "A number or bigint within these bounds. One may be left out.",
      ),
      option(
        "length(min = 1, max = 9)",
        FIELD,
        "A string, array, set or map with so many characters or items.",
      ),
      option("integer", FIELD, "A whole number."),
      option("pattern = /…/", FIELD, "A string in which the expression finds a match."),
      option(
        'custom = "name"',
        FIELD,
        "`name(value)` refuses it by giving `false` or a message, or by throwing.",
      ),
    ],
  },
  {
    name: "default",
    docs: "`#[default(value)]` gives a field or type its default, and `#[default]` picks a member of an enum.",
    options: [],
  },
];

/** One option as it is written. `value` is what follows its `=`, or is in its parentheses. */
export interface WrittenOption {
  readonly name: Token;
  readonly value: TokenStream;
  readonly site: TypeSite;
}

const REPEATABLE = new Set(["alias", "pattern", "custom"]);

export function optionsIn(
  attributes: readonly WrittenAttribute[],
  attribute: "serde" | "validate",
  place: OptionPlace,
  site: TypeSite,
): WrittenOption[] {
  const written: WrittenOption[] = [];
  for (const { name, rest } of attributes) {
    if (name.text !== attribute) continue;
    if (rest.length !== 1 || rest.at(0).text !== "(")
      throw badOption(`expected \`#[${attribute}(…)]\``, name);
    for (const trees of splitAtCommas(rest.at(0).inside)) {
      if (trees.length === 0) continue;
      const next = readOption(trees, attribute, place, site);
      if (!REPEATABLE.has(next.name.text) && optionNamed(written, next.name.text))
        throw badOption(`\`${next.name.text}\` is given twice`, next.name);
      written.push(next);
    }
  }
  return written;
}

function readOption(
  trees: TokenStream,
  attribute: string,
  place: OptionPlace,
  site: TypeSite,
): WrittenOption {
  const [name, next] = [innermostTrees(trees.slice(0, 1)).at(0), trees.at(1)];
  const known = HELPER_ATTRIBUTES.flatMap((each) =>
    each.name === attribute ? each.options : [],
  ).filter(({ places }) => places.includes(place));
  const usage = known.find((each) => each.name === name.text)?.usage;
  if (usage === undefined) {
    const names = known.map((each) => each.name);
    const meant = nearest(name.text, names);
    throw new CompileError(
      "bad-input",
      `a ${place} has no ${attribute} option \`${name.text}\``,
      name,
      {
        label: meant === null ? undefined : `did you mean \`${meant}\`?`,
        help: names.length === 0 ? "write it before a field" : `it has ${names.join(", ")}`,
      },
    );
  }
  const value =
    next.text === "(" ? next.inside : innermostTrees(trees.slice(Math.min(2, trees.length)));
  const takesText =
    usage.endsWith('"') || (name.text === "default" && place === "field" && trees.length > 1);
  const isRight = takesText
    ? next.text === "=" && value.length === 1 && stringValue(value.at(0)) !== null
    : usage.endsWith("/")
      ? next.text === "=" && value.length === 1 && value.at(0).kind === "regex"
      : usage.endsWith(")")
        ? next.text === "(" && trees.length === 2
        : trees.length === 1;
  if (!isRight) throw badOption(`expected \`${usage}\``, name);
  return { name, value, site };
}

/** The last of that name. */
export function optionNamed(
  options: readonly WrittenOption[],
  name: string,
): WrittenOption | undefined {
  return options.findLast((each) => each.name.text === name);
}

export function textOf({ value }: WrittenOption): string {
  return stringValue(value.at(0)) ?? "";
}

/** The `value` of `#[default(value)]`. */
export function declaredDefault(attributes: readonly WrittenAttribute[]): TokenStream | undefined {
  const attribute = attributes.find(({ name }) => name.text === "default");
  if (attribute === undefined) return undefined;
  const value = attribute.rest.at(0).trees ?? TokenStream.EMPTY;
  if (value.length === 0) throw badOption("expected `#[default(value)]`", attribute.name);
  return value;
}

export function badOption(message: string, at: Token): CompileError {
  return new CompileError("bad-input", message, at);
}

const wordsOf = (name: string): string[] =>
  name
    .replace(/([\p{Ll}\d])(\p{Lu})|(\p{Lu})(?=\p{Lu}\p{Ll})/gu, "$1$3_$2")
    .toLowerCase()
    .split(/[_-]/);
const pascal = (name: string): string => wordsOf(name).map(capitalized).join("");

export function capitalized(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

const CASES = new Map<string, (name: string) => string>([
  ["lowercase", (name) => name.toLowerCase()],
  ["UPPERCASE", (name) => name.toUpperCase()],
  ["PascalCase", pascal],
  ["camelCase", (name) => pascal(name).replace(/^./u, (first) => first.toLowerCase())],
  ["snake_case", (name) => wordsOf(name).join("_")],
  ["SCREAMING_SNAKE_CASE", (name) => wordsOf(name).join("_").toUpperCase()],
  ["kebab-case", (name) => wordsOf(name).join("-")],
  ["SCREAMING-KEBAB-CASE", (name) => wordsOf(name).join("-").toUpperCase()],
]);

/** What `rename_all` makes of a name. */
export function caseOf(renameAll: WrittenOption): (name: string) => string {
  const change = CASES.get(textOf(renameAll));
  if (change !== undefined) return change;
  throw badOption(`expected one of ${[...CASES.keys()].join(", ")}`, renameAll.value.at(0));
}

/** The options whose text is the name of a function. */
export const FUNCTION_OPTIONS: ReadonlySet<string> = new Set(
  "default with serialize_with deserialize_with skip_serializing_if custom".split(" "),
);
