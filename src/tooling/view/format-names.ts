// The variables in a format string, such as `name` and `width` in `"{name:>width$}"`. The expander
// sees the string's value, but an editor must know where they stand in its literal.

import {
  FormatStringError,
  parseFormatString,
  type Placeholder,
} from "../../expansion/built-ins/format-string.ts";
import type { Range } from "../../inspection/segments.ts";
import { rangeAt } from "./ranges.ts";
import { closingIndex, opens, type RoughToken, roughTokens } from "./rough-tokens.ts";

/** By the names of the standard macros that take a format string, how many arguments precede it. */
const FORMAT_POSITIONS = new Map(
  [
    "format println eprintln panic todo unimplemented unreachable",
    "assert debug_assert",
    "assert_eq assert_ne debug_assert_eq debug_assert_ne",
  ].flatMap((names, position) => names.split(" ").map((name) => [name, position])),
);

/** In the order in which they are evaluated. */
export function namesInLiteral(text: string, literal: Range): RoughToken[] {
  const raw = text.slice(literal.start, literal.end);
  if (!/^["'`]/.test(raw)) return [];
  const blanked = raw.replace(/\\u\{\w*\}|\\[^]/g, (escape) => " ".repeat(escape.length));
  return placeholdersIn(blanked).flatMap(({ start, argument, width, precision }) => {
    let from = start;
    return [argument, width, precision].flatMap((part, i): RoughToken[] => {
      if (typeof part !== "object" || part.kind !== "name") return [];
      const at = blanked.indexOf(i === 0 ? part.name : `${part.name}$`, from);
      from = at + part.name.length;
      return [{ kind: "word", text: part.name, ...rangeAt(literal.start + at, part.name.length) }];
    });
  });
}

function placeholdersIn(text: string): Placeholder[] {
  try {
    return parseFormatString(text).filter((piece) => typeof piece !== "string");
  } catch (error) {
    if (error instanceof FormatStringError) return [];
    throw error;
  }
}

/** Those of every call of a standard macro in the text, whether or not it is expanded. */
export function namesInFormatCalls(text: string): RoughToken[] {
  const tokens = roughTokens(text);
  return tokens.flatMap((token, index) => {
    const position = FORMAT_POSITIONS.get(token.text);
    if (
      position === undefined ||
      tokens[index + 1]?.text !== "!" ||
      !opens(tokens[index + 2]?.text)
    )
      return [];
    const [[literal] = [], ...values] = argumentsAt(tokens, index + 2).slice(position);
    const named = values.flatMap(([name, next]) => (next?.text === "=" ? name.text : []));
    const names = literal === undefined ? [] : namesInLiteral(text, literal);
    return names.filter((name) => !named.includes(name.text));
  });
}

/** The tokens of each, without those in its brackets. */
function argumentsAt(tokens: readonly RoughToken[], opener: number): RoughToken[][] {
  const list: RoughToken[][] = [[]];
  for (let at = opener + 1, end = closingIndex(tokens, opener); at < end; at++) {
    if (tokens[at].text === ",") list.push([]);
    else list[list.length - 1].push(tokens[at]);
    if (opens(tokens[at].text)) at = closingIndex(tokens, at);
  }
  return list;
}
