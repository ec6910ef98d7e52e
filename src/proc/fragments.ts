import { FragmentEnds } from "../syntax/parser/fragments.ts";
import type { ParsedFragment } from "../syntax/tokens/fragments.ts";
import { makeOpaque } from "../syntax/tokens/opaque.ts";
import { TokenStream } from "../syntax/tokens/token-stream.ts";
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
  const { fragment, end } = fragmentAt(name, trees, 0, null);
  return { fragment, rest: viewsOf(trees.slice(end).toArray()) };
}

/** Reads all the tokens as fragments with a separator between them, and perhaps after the last. */
export function parseList(name: FragmentName, tokens: Tokens, separator = ","): Token[] {
  const trees = TokenStream.of(coreOf(tokens));
  const fragments: Token[] = [];
  for (let from = 0; from < trees.length;) {
    const { fragment, end } = fragmentAt(name, trees, from, separator);
    if (end < trees.length && trees.at(end).text !== separator)
      throw rejection({ token: trees.at(end), expected: `\`${separator}\`` });
    fragments.push(fragment);
    from = end + 1;
  }
  return fragments;
}

function fragmentAt(
  name: FragmentName,
  trees: TokenStream,
  from: number,
  separator: string | null,
): { fragment: Token; end: number } {
  const ends = new FragmentEnds(
    newSyntax(),
    name,
    trees,
    from,
    separator === null ? null : ({ text }) => text === separator,
  );
  const end = ends.next();
  if (end < 0)
    throw rejection(ends.failure ?? { token: trees.at(from), expected: `a \`${name}\`` });
  return {
    fragment: viewsOf([makeOpaque(`:${name}`, trees.slice(from, end), trees.at(from))])[0],
    end,
  };
}
