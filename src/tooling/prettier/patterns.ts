// Lays out a pattern of `match!`, from its tokens.

import type { Doc, doc, ParserOptions } from "prettier";
import type { Token } from "../../syntax/tokens/token.ts";

type Builders = typeof doc.builders;

const TIGHT_BEFORE = new Set([".", ":", "..", "..="]);
const TIGHT_AFTER = new Set([".", "-", "...", "..", "..="]);

export function printPattern(
  tokens: readonly Token[],
  options: ParserOptions,
  builders: Builders,
): Doc {
  const { group, ifBreak, indent, join, line, softline } = builders;

  const alternatives = (all: readonly Token[]): Doc => {
    // In `key: a | b` the key belongs to no alternative.
    const colon = all[1]?.text === ":" ? 2 : 0;
    const sides = split(all.slice(colon), "|").map(sequence);
    const key = colon === 0 ? "" : [sequence(all.slice(0, colon)), " "];
    const joined = join([line, "| "], sides);
    return [key, group(colon === 0 ? joined : indent(joined))];
  };

  const sequence = (all: readonly Token[]): Doc =>
    all.map((token, i) => [i > 0 && isSpaced(all[i - 1], token) ? " " : "", tree(token)]);

  const tree = (token: Token): Doc => {
    if (token.kind === "string") return requoted(token.text, options.singleQuote);
    if (token.kind !== "group") return token.source.text.slice(token.start, token.end);
    const items = split(token.inside.toArray(), ",").map(alternatives);
    if (items.length === 0) return token.text + token.closer.text;
    const padding = token.text === "{" && options.bracketSpacing ? line : softline;
    const comma = token.text === "(" || options.trailingComma === "none" ? "" : ifBreak(",");
    const inside = indent([padding, join([",", line], items), comma]);
    return group([token.text, inside, padding, token.closer.text]);
  };

  return alternatives(tokens);
}

/** A separator at the start or the end is dropped. */
function split(tokens: readonly Token[], separator: string): Token[][] {
  const parts: Token[][] = [[]];
  for (const token of tokens) {
    if (token.text === separator) parts.push([]);
    else parts[parts.length - 1].push(token);
  }
  return parts.filter(({ length }) => length > 0);
}

function isSpaced(before: Token, token: Token): boolean {
  // `1. ..2` and `1.. .5` would be read as other tokens.
  const joinsDots = before.text.endsWith(".") && token.text.startsWith(".");
  if (joinsDots || before.text === "@") return true;
  return !TIGHT_BEFORE.has(token.text) && !TIGHT_AFTER.has(before.text);
}

function requoted(text: string, isSingle: boolean): string {
  const inside = text.slice(1, -1);
  const quote = isSingle ? "'" : '"';
  return /["']/.test(inside) ? text : quote + inside + quote;
}
