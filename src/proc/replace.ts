import { TokenStream } from "../syntax/tokens/token-stream.ts";
import { type Token as CoreToken, withCommentsBefore } from "../syntax/tokens/token.ts";
import { makerOf } from "./maker.ts";
import { insertion } from "./quote.ts";
import { coreOf, type Token, type Tokens, viewsOf } from "./tokens.ts";

/**
 * The tokens with one part of them replaced, at whatever depth, and all else as it was. `part` is
 * what a parser gave for these tokens, such as an item's `body` or a field's `type`.
 * `replacement` is inserted as by `quote`, and takes over the part's doc comment; `[]` removes it.
 */
export function replace(tokens: Tokens, part: Token | Tokens, replacement: unknown): Token[] {
  const doomed = outOfCaptures(coreOf([part].flat()));
  let found = 0;

  const replaceIn = (level: readonly CoreToken[]): CoreToken[] =>
    level.flatMap((token) => {
      if (found === doomed.length) return token;
      // A capture that the part only reaches into stays one.
      const own = outOfCaptures([token]);
      if (own.length > 0 && own.every((each, i) => isSame(each, doomed[found + i]))) {
        const isFirst = found === 0;
        found += own.length;
        return isFirst ? inPlaceOf(token, insertion(replacement)) : [];
      }
      if (token.trees === null) return token;
      const before = found;
      const inside = replaceIn(token.trees.toArray());
      return found === before ? token : token.withTrees(TokenStream.of(inside));
    });

  const replaced = replaceIn(coreOf(tokens));
  if (doomed.length === 0)
    throw new TypeError("replace was given an empty part, which has no place");
  if (found < doomed.length)
    throw new TypeError("replace was given a part that is not among the tokens");
  return viewsOf(replaced);
}

function outOfCaptures(tokens: readonly CoreToken[]): CoreToken[] {
  return tokens.flatMap((token) =>
    token.kind === "opaque" ? outOfCaptures(token.trees?.toArray() ?? []) : token,
  );
}

/** A parser may give a copy of a token, with the spacing of the capture that held it. */
function isSame(token: CoreToken, other: CoreToken | undefined): boolean {
  return token.source === other?.source && token.start === other.start;
}

function inPlaceOf(old: CoreToken, [first, ...rest]: readonly CoreToken[]): CoreToken[] {
  if (first === undefined) return [];
  const hasComments = old.commented !== null || makerOf(old).leadingOf(old).trim() !== "";
  const commented = hasComments && !isSame(first, old) ? old : null;
  return [withCommentsBefore(first.withSpacing(old.flags), commented), ...rest];
}
