// Reads `#[serde(…)]` and `#[default(…)]`.

import { type Attribute, type Context, ident, type Token, type Tokens } from "../../proc/index.ts";

export interface Serde {
  rename?: string;
  rename_all?: (name: string) => string;
  default?: "default" | Token;
  skip?: boolean;
  deny_unknown_fields?: boolean;
}

const OPTIONS = {
  type: ["rename", "rename_all", "default", "deny_unknown_fields"],
  field: ["rename", "default", "skip"],
  variant: ["rename"],
};

const wordsOf = (name: string): string[] =>
  name
    .replace(/([\p{Ll}\d])(\p{Lu})|(\p{Lu})(?=\p{Lu}\p{Ll})/gu, "$1$3_$2")
    .toLowerCase()
    .split(/[_-]/);
const pascal = (name: string): string =>
  wordsOf(name)
    .map((word) => word.charAt(0).toUpperCase() + word.slice(1))
    .join("");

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

export function serdeOf(
  attributes: readonly Attribute[],
  place: keyof typeof OPTIONS,
  context: Context,
): Serde {
  const serde: Serde = {};
  const options = attributes
    .filter(({ name }) => name.text === "serde")
    .flatMap((attribute) => splitAtCommas(attribute.arguments));
  for (const [name, ...rest] of options) {
    if (!OPTIONS[place].includes(name.text))
      context.error(
        name,
        `a ${place} has no serde option \`${name.text}\`; it has ${OPTIONS[place].join(", ")}`,
      );
    if (name.text in serde) context.error(name, `\`${name.text}\` is given twice`);
    Object.assign(serde, { [name.text]: valueOf(name, rest, context) });
  }
  return serde;
}

function valueOf(name: Token, rest: Tokens, context: Context): Serde[keyof Serde] {
  const text = (): string =>
    rest.length === 2 && rest[0].text === "=" && typeof rest[1].value === "string"
      ? rest[1].value
      : context.error(name, `expected \`${name.text} = "…"\``);
  switch (name.text) {
    case "rename":
      return text();
    case "rename_all":
      return (
        CASES.get(text()) ??
        context.error(rest[1], `expected one of ${[...CASES.keys()].join(", ")}`)
      );
    case "default":
      if (rest.length === 0) return "default";
      return /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(text())
        ? ident(text())
        : context.error(rest[1], "expected the name of a function");
    default:
      return rest.length === 0 || context.error(rest, `\`${name.text}\` takes no value`);
  }
}

function splitAtCommas(tokens: Tokens): Tokens[] {
  const runs: Token[][] = [[]];
  for (const token of tokens.flatMap((each) => (each.kind === "capture" ? each.tokens : each))) {
    if (token.text === ",") runs.push([]);
    else runs.at(-1)!.push(token);
  }
  return runs.filter((run) => run.length > 0);
}

export function isDefault({ name }: Attribute): boolean {
  return name.text === "default";
}

/** The `expr` of `#[default(expr)]`. */
export function declaredDefault(
  attributes: readonly Attribute[],
  context: Context,
): Tokens | undefined {
  const attribute = attributes.find(isDefault);
  if (attribute?.arguments.length === 0)
    context.error(attribute.name, "expected `#[default(value)]`");
  return attribute?.arguments;
}
