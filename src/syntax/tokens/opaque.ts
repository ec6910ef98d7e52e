// Captures that are passed on whole, and how the grammar sees them.

import type { NodeKind } from "../tree/kinds.ts";
import { CAPTURES } from "./fragments.ts";
import { TokenStream } from "./token-stream.ts";
import { BLOCK, BREAK, IMPLICIT, isWord, SEALED, SPACE, SPACING, Token } from "./token.ts";

/** Wraps `trees`, which `next` follows where they were captured. */
export function makeOpaque(fragment: string, trees: TokenStream, next: Token): Token {
  const isEmpty = trees.length === 0;
  const { flags, source, gap, start, origin, mark } = isEmpty ? next : trees.at(0);
  const last = trees.at(trees.length - 1);
  const end = last.source === source && last.end > start ? last.end : start;
  const token = new Token(
    "opaque",
    fragment,
    isEmpty ? 0 : flags,
    source,
    isEmpty ? -1 : gap,
    start,
    end,
  );
  token.trees = trees;
  token.origin = origin;
  token.mark = mark;
  return token;
}

/** A `value` is passed on as an `expr`, which may be a block. A jump becomes a block that holds it. */
export function makeValue(taken: TokenStream, readAs: NodeKind | undefined): Token {
  const first = taken.at(0);
  const wrap = (fragment: string, token: Token): Token =>
    makeOpaque(fragment, TokenStream.of([token]), first);
  if (readAs === "block") return wrap(":expr", wrap(":block", first));
  if (readAs !== "return" && readAs !== "throw" && readAs !== "jump")
    return taken.length === 1 && first.text === ":expr" ? first : makeOpaque(":expr", taken, first);
  const braces = first
    .respell("group", "{")
    .withTrees(taken)
    .withFlags(first.flags | IMPLICIT);
  braces.close = taken
    .at(taken.length - 1)
    .respell("punct", "}")
    .withFlags(SPACE);
  return wrap(":expr", wrap(":block", braces));
}

/** The trees inside any number of opaque captures that hold nothing else. */
export function innermostTrees(trees: TokenStream): TokenStream {
  while (trees.length === 1 && trees.at(0).kind === "opaque") trees = trees.at(0).inside;
  return trees;
}

/** The token itself, or the one token that it holds if it is an opaque capture. */
export function bare(token: Token): Token {
  const inner = token.kind === "opaque" ? innermostTrees(token.inside) : null;
  return inner?.length === 1 ? inner.at(0) : token;
}

/** Whether the trees are `a` or `a.b.c`. */
export function isPath(trees: TokenStream): boolean {
  if (trees.length % 2 === 0 || trees.at(0).kind !== "ident") return false;
  for (let i = 1; i < trees.length; i += 2) {
    if (trees.at(i).text !== "." || !isWord(trees.at(i + 1))) return false;
  }
  return true;
}

/**
 * Whether the grammar must take the capture as a unit. The others mean the same as their tokens
 * wherever they land, so it sees those, and `class $t {}` or `{ $key: 1 }` need no rule of their own.
 */
function isUnit({ text, inside }: Token): boolean {
  const reading = CAPTURES.get(text)?.reading;
  if (reading !== "operand") return reading === "unit";
  const first = inside.at(0);
  if (first.text === "yield") return true;
  if (first.text === "..." || isPath(inside)) return false;
  return (
    inside.length > 1 || (first.trees !== null && first.kind !== "opaque") || first.kind === "regex"
  );
}

/** A `for` head takes a captured statement as its tokens, since it has its own use for `;`. */
function isOpened(token: Token, opensStatements: boolean): boolean {
  if (token.kind !== "opaque") return false;
  return !isUnit(token) || (opensStatements && (token.text === ":stmt" || token.text === ":item"));
}

export function needsFlattening(trees: TokenStream, opensStatements: boolean): boolean {
  for (let i = 0; i < trees.length; i++) if (isOpened(trees.at(i), opensStatements)) return true;
  return false;
}

/** Turns trees into the tokens that the grammar reads. */
export class Flattener {
  readonly tokens: Token[] = [];
  readonly #opensStatements: boolean;
  /** The spacing of captures that were opened, for the next token. -1 if there is none. */
  #spacing = -1;
  #isAfterEmpty = false;
  #commented: Token | null = null;

  constructor(opensStatements: boolean) {
    this.#opensStatements = opensStatements;
  }

  add(token: Token, flags = 0): void {
    while (isOpened(token, this.#opensStatements)) {
      const trees = token.inside;
      this.#spacing = this.#spacingFor(token);
      this.#commented ??= token.commented;
      this.#isAfterEmpty = trees.length === 0;
      if (token.text === ":block") flags |= BLOCK;
      else if (token.text !== ":path") flags |= SEALED;
      if (trees.length !== 1) {
        // A capture of several trees is not sealed within: it may hold a call.
        for (let i = 0; i < trees.length; i++)
          this.add(trees.at(i), i === 0 && isPath(trees) ? flags : 0);
        return;
      }
      token = trees.at(0);
    }
    flags |= (token.flags & ~SPACING) | this.#spacingFor(token);
    this.tokens.push(token.withFlags(flags).withCommentsOf(this.#commented));
    this.#spacing = -1;
    this.#commented = null;
  }

  #spacingFor(token: Token): number {
    if (this.#spacing < 0) return token.flags & SPACING;
    return this.#isAfterEmpty ? this.#spacing | (token.flags & BREAK) : this.#spacing;
  }
}

/** The parts between commas. One more comma may end them. */
export function splitAtCommas(input: TokenStream): TokenStream[] {
  const parts: TokenStream[] = [];
  let from = 0;
  for (let i = 0; i <= input.length; i++) {
    if (i < input.length ? input.at(i).text !== "," : i === from) continue;
    parts.push(innermostTrees(input.slice(from, i)));
    from = i + 1;
  }
  return parts;
}
