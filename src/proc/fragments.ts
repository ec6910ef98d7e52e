import { FragmentEnds } from "../syntax/parser/fragments.ts";
import type { ParsedFragment } from "../syntax/tokens/fragments.ts";
import { makeOpaque, makeValue } from "../syntax/tokens/opaque.ts";
import type { Token as CoreToken } from "../syntax/tokens/token.ts";
import { TokenStream } from "../syntax/tokens/token-stream.ts";
import { tokensFrom } from "./quote.ts";
import { newSyntax, rejection } from "./syntax.ts";
import { coreOf, type Token, type Tokens, viewsOf } from "./tokens.ts";

/** As in a matcher: `expr`, `ty`, `stmt` and so on. */
export type FragmentName = ParsedFragment;

/**
 * Reads the longest fragment that the tokens start with, and fails the build if there is none.
 * The fragment is one token, which keeps its precedence wherever it is inserted.
 */
export function parseFragment(
  name: FragmentName,
  tokens: Tokens,
): { fragment: Token; rest: Token[] } {
  const trees = TokenStream.of(coreOf(tokens));
  const { fragment, end } = fragmentAt(name, trees, 0, []);
  return { fragment, rest: viewsOf(trees.slice(end).toArray()) };
}

/** Reads all the tokens as fragments with a separator between them, and perhaps after the last. */
export function parseList(name: FragmentName, tokens: Tokens, separator = ","): Token[] {
  const trees = TokenStream.of(coreOf(tokens));
  const fragments: Token[] = [];
  const between = tokensFrom(separator);
  for (let from = 0; from < trees.length;) {
    const { fragment, end } = fragmentAt(name, trees, from, between);
    if (!isSeparatedAt(trees, end, between))
      throw rejection({ token: trees.at(end), expected: `\`${separator}\`` });
    fragments.push(fragment);
    from = end + between.length;
  }
  return fragments;
}

/** It ends at the first separator at which it is complete, or else as late as it can. */
function fragmentAt(
  name: FragmentName,
  trees: TokenStream,
  from: number,
  separator: readonly CoreToken[],
): { fragment: Token; end: number } {
  const stop = separator.length === 0 ? null : ({ text }: CoreToken) => text === separator[0].text;
  const ends = new FragmentEnds(newSyntax(), name, trees, from, stop);
  let end = ends.next();
  // The `|` of `a | b |> c` only starts like the separator.
  for (let next = end; next >= 0 && !isSeparatedAt(trees, end, separator);) {
    next = ends.next();
    end = Math.max(end, next);
  }
  if (end < 0)
    throw rejection(ends.failure ?? { token: trees.at(from), expected: `a \`${name}\`` });
  const taken = trees.slice(from, end);
  const whole =
    name === "value"
      ? makeValue(taken, ends.node?.kind)
      : makeOpaque(`:${name}`, taken, trees.at(from));
  return { fragment: viewsOf([whole])[0], end };
}

function isSeparatedAt(trees: TokenStream, at: number, separator: readonly CoreToken[]): boolean {
  return at === trees.length || separator.every(({ text }, i) => trees.at(at + i).text === text);
}
