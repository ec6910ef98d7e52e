// Making tokens.

import { CompileError } from "../syntax/compile-error.ts";
import { read } from "../syntax/lexer/reader.ts";
import { DEFAULT_LIMITS } from "../syntax/limits.ts";
import { Source } from "../syntax/source.ts";
import { isIdentifierName } from "../syntax/tokens/literals.ts";
import { makeOpaque } from "../syntax/tokens/opaque.ts";
import { forEachLevel, TokenStream } from "../syntax/tokens/token-stream.ts";
import {
  BREAK,
  COMMENT,
  SPACE,
  type Token as CoreToken,
  withCommentsBefore,
  wordKind,
} from "../syntax/tokens/token.ts";
import { codeFor } from "./data.ts";
import { Maker, makerOf, type Making } from "./maker.ts";
import { coreOf, isToken, type Token, type Tokens, viewsOf } from "./tokens.ts";

/** Stands for an insertion while a `quote` is read. It is an operand, and joins no token beside it. */
const HOLE = '"\uE000"';

interface ReadCode {
  readonly source: Source;
  readonly trees: TokenStream;
}

/** Each is read once, for the place in the code where it stands. */
const templates = new WeakMap<TemplateStringsArray, ReadCode & { readonly making: Making }>();

/**
 * Tokens from code, hygienic like a template. An inserted token or array of tokens goes in as it
 * is. Any other value becomes a literal, never code.
 */
export function quote(code: TemplateStringsArray, ...insertions: unknown[]): Token[] {
  let template = templates.get(code);
  if (template === undefined) {
    const frame = new Error().stack?.split("\n")[2];
    template = { ...readTemplate(code), making: { kind: "quote", frame } };
    templates.set(code, template);
  }
  const maker = new Maker(template.making, template.source);
  let next = 0;
  const tokens = remake(template.trees, maker, () => {
    const inserted = insertion(insertions[next++]);
    for (const inner of inserted.map(makerOf))
      if (inner.making.kind === "quote") inner.outer ??= maker;
    return inserted;
  });
  if (next < insertions.length)
    throw new TypeError(
      "quote cannot insert into a string, a comment or text; insert the whole string instead",
    );
  if (tokens.length > 0) tokens[0] = tokens[0].withSpacing(tokens[0].flags | SPACE);
  return viewsOf(tokens);
}

/** Text read as code. Its names are the caller's, as if the text stood at the call. */
export function tokenize(text: string): Token[] {
  if (typeof text !== "string") throw new TypeError(`tokenize takes a string, not ${typeof text}`);
  return viewsOf(tokensFrom(text, { kind: "caller" }));
}

/** A name of the caller's. */
export function ident(name: string): Token {
  return nameToken(name, { kind: "caller" });
}

export function nameToken(name: string, making: Making): Token {
  if (typeof name !== "string" || !isIdentifierName(name))
    throw new TypeError(`${JSON.stringify(name)} is no identifier`);
  return viewsOf([new Maker(making).token(wordKind(name), name, SPACE)])[0];
}

/** Plain data as one token: also `undefined`, a bigint, `Map`, `Set`, `Date`, `RegExp` or typed array. */
export function literal(data: unknown): Token {
  const tokens = tokensFrom(` ${codeFor(data)}`);
  return viewsOf([makeOpaque(":expr", TokenStream.of(tokens), tokens[0])])[0];
}

export function tokensFrom(code: string, making: Making = { kind: "quote" }): CoreToken[] {
  const { source, trees } = readCode(code);
  return remake(trees, new Maker(making, source), null);
}

/** The items, as `quote` inserts them, with the tokens of `separator` between them. */
export function join(items: readonly unknown[], separator: string | Tokens): Token[] {
  const isText = typeof separator === "string";
  const between = isText ? tokensFrom(separator) : insertion(separator);
  const runs = items.map(insertion).filter(({ length }) => length > 0);
  const spaced = ([first, ...rest]: CoreToken[]): CoreToken[] => [
    first.withSpacing(isText && separator.includes("\n") ? BREAK | SPACE : SPACE),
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
function readTemplate(code: TemplateStringsArray): ReadCode {
  const raw = readCode(code.raw.map((text) => text.replace(/\\([\\`$])/g, "$1")).join(HOLE));
  let hasStrayEscape = false;
  forEachLevel(
    raw.trees,
    (level) =>
      void (hasStrayEscape ||= level
        .toArray()
        .some(({ kind, text }) => kind === "punct" && text === "\\")),
  );
  return hasStrayEscape ? readCode(code.join(HOLE)) : raw;
}

function readCode(code: string): ReadCode {
  const source = new Source("quote.tsx", "", code);
  try {
    return { source, trees: read(source, DEFAULT_LIMITS).trees };
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    const line = source.lineText(source.locate(error.span.start).line).replaceAll(HOLE, "${…}");
    throw new SyntaxError(`${error.message}, in quote\`${line.trim()}\``, { cause: error });
  }
}

function remake(trees: TokenStream, maker: Maker, fill: (() => CoreToken[]) | null): CoreToken[] {
  /** What stood before an empty insertion goes to the token after it. */
  let carried: CoreToken | null = null;
  return trees.toArray().flatMap((written) => {
    const made = maker.adopt(written);
    made.flags |= carried?.flags ?? 0;
    made.commented = carried && ifCommented(carried);
    carried = null;
    if (written.text === HOLE && fill !== null) {
      const [first, ...rest] = fill();
      if (first !== undefined)
        return [withCommentsBefore(first.withSpacing(made.flags), ifCommented(made)), ...rest];
      carried = made;
      return [];
    }
    if (written.trees !== null) made.trees = TokenStream.of(remake(written.trees, maker, fill));
    if (written.close !== null) made.close = maker.adopt(written.close);
    return [made];
  });
}

function ifCommented(token: CoreToken): CoreToken | null {
  return (token.flags & COMMENT) === 0 ? null : token;
}
