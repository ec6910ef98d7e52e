// Doc comments, as the text of `#[doc = "…"]`.

import { Source } from "../source.ts";
import { normalizeLineBreaks } from "./literals.ts";
import { COMMENT, DOCS_TAKEN, Token } from "./token.ts";

const COMMENTS = /\/\*[^]*?\*\/|\/\/.*/g;
const NO_DOCS: readonly string[] = [];

/** The comments that stand before the token where it was written. */
export function commentsBefore({ source, gap, start }: Token): string[] {
  return gap < 0 ? [] : (source.text.slice(gap, start).match(COMMENTS) ?? []);
}

export function isDocComment(comment: string): boolean {
  return comment.startsWith("/**") && comment !== "/**/";
}

export function hasComments({ flags, commented }: Token): boolean {
  return (flags & COMMENT) !== 0 || commented !== null;
}

/** Whether a matcher finds, before `token`, each comment that it finds before `other`. */
export function hasCommentsOf(token: Token, other: Token): boolean {
  const holders = holdersOf(token);
  return (
    (token.flags & DOCS_TAKEN) === 0 &&
    holdersOf(other).every((each) => holders.some(sharesGap(each)))
  );
}

/** The tokens that the comments of `token` were written before, each once. */
function holdersOf(token: Token): Token[] {
  const holders: Token[] = [];
  for (let each: Token | null = token; each !== null; each = each.commented)
    if ((each.flags & COMMENT) !== 0 && !holders.some(sharesGap(each))) holders.push(each);
  return holders.reverse();
}

/** Tokens that follow the same stretch of their source have the same comments. */
export function sharesGap({ source, gap }: Token): (other: Token) => boolean {
  return (other) => other.source === source && other.gap === gap;
}

/** The text of each doc comment before the token, without its stars, unless a matcher has taken them. */
export function docsBefore(token: Token): readonly string[] {
  if (!hasComments(token) || (token.flags & DOCS_TAKEN) !== 0) return NO_DOCS;
  return holdersOf(token)
    .flatMap(commentsBefore)
    .filter(isDocComment)
    .map((comment) =>
      normalizeLineBreaks(comment.slice(3, -2))
        .replace(/\n[ \t]*\* ?/g, "\n")
        .trim(),
    );
}

/** The token, whose doc comments no longer travel with it. */
export function withDocsTaken(token: Token): Token {
  const { flags, commented } = token;
  return token.withFlags(flags | DOCS_TAKEN).withCommentsOf(commented && withDocsTaken(commented));
}

export function docComment(text: string): string {
  // The text must not end the comment, and so become code.
  const lines = text.replaceAll("*/", "*\\/").split(/\r\n?|[\n\u2028\u2029]/);
  return lines.length === 1
    ? `/** ${lines[0]} */`
    : `/**${lines.map((line) => `\n * ${line}`.trimEnd()).join("")}\n */`;
}

/** The token, with a comment before it that stands in no file. */
export function withComment(token: Token, comment: string): Token {
  const { length } = comment;
  const carrier = new Token("punct", "", COMMENT, new Source("", "", comment), 0, length, length);
  carrier.commented = token.commented;
  return token.withCommentsOf(carrier);
}
