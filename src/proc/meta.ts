import { Rejection } from "./rejection.ts";
import type { Token, Tokens } from "./tokens.ts";

/** One of `flag`, `key = value` and `list(…)`. */
export interface Meta {
  readonly name: Token;
  /** What is after its `=` or in its parentheses, which `parseMeta` can take apart again. */
  readonly arguments: Tokens;
  /** `true` for a flag, the value of a literal after `=`, or else `undefined`. */
  readonly value: Token["value"];
}

/** Reads an attribute's arguments, such as `rename = "id", skip, range(min = 1)`. */
export function parseMeta(tokens: Tokens): Meta[] {
  const runs: Token[][] = [[]];
  for (const token of tokens) {
    if (token.text !== ",") runs[runs.length - 1].push(token);
    else if (runs[runs.length - 1].length > 0) runs.push([]);
    else throw new Rejection([token], "expected a name, found `,`");
  }
  return runs.filter(({ length }) => length > 0).map(metaOf);
}

function metaOf(tokens: Tokens): Meta {
  const [name, next, ...rest] = tokens;
  if (name.kind === "capture" && next === undefined) return metaOf(name.tokens);
  if (name.kind !== "ident") throw new Rejection([name], `expected a name, found \`${name.text}\``);
  if (next === undefined) return { name, arguments: [], value: true };
  if (next.text === "=") {
    if (rest.length === 0) throw new Rejection([next], "expected a value after `=`");
    return { name, arguments: rest, value: literalValueOf(rest) };
  }
  const isList = next.kind === "group" && next.delimiter === "(";
  if (isList && rest.length === 0) return { name, arguments: next.tokens, value: undefined };
  const [expected, found] = isList ? ["`,`", rest[0]] : ["`=`, `(` or `,`", next];
  throw new Rejection([found], `expected ${expected}, found \`${found.text}\``);
}

function literalValueOf([first, second, ...rest]: Tokens): Token["value"] {
  if (second === undefined) return first.value;
  const { value } = second;
  const isNumber = typeof value === "number" || typeof value === "bigint";
  return first.text === "-" && isNumber && rest.length === 0 ? -value : undefined;
}
