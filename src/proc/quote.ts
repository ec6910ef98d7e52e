// Making tokens.

import { CompileError } from "../syntax/compile-error.ts";
import { DEFAULT_LIMITS } from "../syntax/limits.ts";
import { isIdentifierName } from "../syntax/tokens/literals.ts";
import { makeOpaque } from "../syntax/tokens/opaque.ts";
import { read } from "../syntax/lexer/reader.ts";
import { Source } from "../syntax/source.ts";
import {
  BREAK,
  SPACE,
  SPACING,
  type Token as CoreToken,
  wordKind,
} from "../syntax/tokens/token.ts";
import { forEachLevel, TokenStream } from "../syntax/tokens/token-stream.ts";
import { codeFor } from "./data.ts";
import { coreOf, isToken, Maker, type Token, type Tokens, viewsOf } from "./tokens.ts";

/** Stands for an insertion while a `quote` is read. It is an operand, and joins no token beside it. */
const HOLE = '"\uE000"';
const templates = new WeakMap<TemplateStringsArray, TokenStream>();

/**
 * Tokens from code, hygienic like a template. An inserted token or array of tokens goes in as it
 * is. Any other value becomes a literal, never code.
 */
export function quote(code: TemplateStringsArray, ...insertions: unknown[]): Token[] {
  if (!templates.has(code)) templates.set(code, readTemplate(code));
  const maker = new Maker({ kind: "quote", outer: null });
  let next = 0;
  const tokens = remake(templates.get(code)!, maker, () => {
    const inserted = insertion(insertions[next++]);
    for (const { source } of inserted)
      if (source instanceof Maker && source.provenance?.kind === "quote") source.outer ??= maker;
    return inserted;
  });
  if (next < insertions.length)
    throw new TypeError(
      "quote cannot insert into a string, a comment or text; insert the whole string instead",
    );
  if (tokens.length > 0) tokens[0] = tokens[0].withSpacing(tokens[0].flags | SPACE);
  return viewsOf(tokens);
}

/** A name of the caller's. */
export function ident(name: string): Token {
  return nameToken(name, new Maker({ kind: "caller" }));
}

export function nameToken(name: string, maker: Maker): Token {
  if (typeof name !== "string" || !isIdentifierName(name))
    throw new TypeError(`${JSON.stringify(name)} is no identifier`);
  return viewsOf([maker.token(wordKind(name), name, SPACE)])[0];
}

/** Plain data as one token: also `undefined`, a bigint, `Map`, `Set`, `Date`, `RegExp` or typed array. */
export function literal(data: unknown): Token {
  const tokens = tokensFor(data);
  return viewsOf([makeOpaque(":expr", TokenStream.of(tokens), tokens[0])])[0];
}

export function tokensFor(data: unknown): CoreToken[] {
  return remake(readCode(` ${codeFor(data)}`), new Maker({ kind: "quote", outer: null }), null);
}

/** The items, as `quote` inserts them, with the tokens of `separator` between them. */
export function join(items: readonly unknown[], separator: string): Token[] {
  const between = remake(readCode(separator), new Maker({ kind: "quote", outer: null }), null);
  const runs = items.map(insertion).filter(({ length }) => length > 0);
  const spaced = ([first, ...rest]: CoreToken[]): CoreToken[] => [
    first.withSpacing(separator.includes("\n") ? BREAK | SPACE : SPACE),
    ...rest,
  ];
  return viewsOf(runs.flatMap((run, i) => (i === 0 ? run : [...between, ...spaced(run)])));
}

export function insertion(value: unknown): CoreToken[] {
  if (isToken(value)) return coreOf([value]);
  const items = Array.isArray(value) ? (value.flat(Infinity) as unknown[]) : null;
  const isCode = items !== null && (items.length === 0 || items.some(isToken));
  return isCode ? items.flatMap(insertion) : coreOf([literal(value)] satisfies Tokens);
}

/**
 * `\\`, `` \` `` and `\$` are the template literal's own. Other escapes are the code's, so that `"\n"`
 * and `/\d/` mean what they say, unless one stands outside any literal.
 */
function readTemplate(code: TemplateStringsArray): TokenStream {
  const trees = readCode(code.raw.map((text) => text.replace(/\\([\\`$])/g, "$1")).join(HOLE));
  let hasStrayEscape = false;
  forEachLevel(
    trees,
    (level) =>
      void (hasStrayEscape ||= level
        .toArray()
        .some(({ kind, text }) => kind === "punct" && text === "\\")),
  );
  return hasStrayEscape ? readCode(code.join(HOLE)) : trees;
}

function readCode(code: string): TokenStream {
  try {
    return read(new Source("quote.tsx", "", code), DEFAULT_LIMITS).trees;
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    const { source, start } = error.span;
    const line = source.lineText(source.locate(start).line).replaceAll(HOLE, "${…}");
    throw new SyntaxError(`${error.message}, in quote\`${line.trim()}\``, { cause: error });
  }
}

function remake(trees: TokenStream, maker: Maker, fill: (() => CoreToken[]) | null): CoreToken[] {
  let carried = 0;
  return trees.toArray().flatMap((token) => {
    const spacing = (token.flags & SPACING) | carried;
    if (token.text === HOLE && fill !== null) {
      const [first, ...rest] = fill();
      carried = first === undefined ? spacing : 0;
      return first === undefined ? [] : [first.withSpacing(spacing), ...rest];
    }
    carried = 0;
    const made = maker.token(token.kind, token.text, spacing);
    if (token.trees === null) return [made];
    made.trees = TokenStream.of(remake(token.trees, maker, fill));
    made.close = maker.token("punct", token.close!.text, token.close!.flags & SPACING);
    return [made];
  });
}
