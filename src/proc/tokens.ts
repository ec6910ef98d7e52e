// Tokens as build-time code sees them. Each is a view of the expander's own, which says where it is from.

import { endOfTree } from "../rules/matcher/captures.ts";
import { literalLength } from "../rules/matcher/run.ts";
import { normalizeLineBreaks, stringValue } from "../syntax/tokens/literals.ts";
import { spell } from "../syntax/tokens/spelling.ts";
import { TokenStream } from "../syntax/tokens/token-stream.ts";
import {
  BLOCK,
  isWord,
  type Token as CoreToken,
  touches,
  withCommentsBefore,
  wordKind,
} from "../syntax/tokens/token.ts";
import { makerOf } from "./maker.ts";

export type Tokens = readonly Token[];
export type Token = Word | Literal | Tree;

interface TokenPosition {
  /** From 1, in the calling file. For a token that the macro made, in the text that it was made of. */
  readonly line: number;
  readonly column: number;
  /** Whether space, a line break or a comment stands before it. */
  readonly spaceBefore: boolean;
}

interface Word extends TokenPosition {
  /** A keyword is an `ident` too. `text` is the text between the code parts of a template or element. */
  readonly kind: "ident" | "punct" | "text";
  readonly text: string;
  readonly value?: undefined;
  readonly tokens?: undefined;
}

interface Literal extends TokenPosition {
  readonly kind: "literal";
  /** As it is written, with its quotes. */
  readonly text: string;
  readonly value: string | number | bigint | boolean | RegExp | null;
  readonly tokens?: undefined;
}

interface Tree extends TokenPosition {
  /** A `capture` is a fragment of several tokens that another macro has passed on whole. */
  readonly kind: "group" | "template" | "jsx" | "capture";
  /** All of it, brackets included. */
  readonly text: string;
  /** `(`, `[` or `{` for a group, or `${` in a template. */
  readonly delimiter: string;
  readonly tokens: Tokens;
  readonly value?: undefined;
}

const CORE = Symbol.for("macro-rules.tokens");

type TokenView = Token & { readonly [CORE]: readonly CoreToken[] };

export function isToken(value: unknown): value is Token {
  return typeof value === "object" && value !== null && CORE in value;
}

export function viewsOf(tokens: readonly CoreToken[]): Token[] {
  const trees = TokenStream.of([...tokens]);
  const views: Token[] = [];
  for (let from = 0, to = 0; from < tokens.length; from = to) {
    to = endOfTree(trees, from);
    const { kind, trees: inner, flags, commented } = tokens[from];
    // Bare braces could be taken for a block.
    const isObject = tokens[from].text === ":expr" && inner!.at(0).text === "{";
    // And a block that stands for a value must not be taken for an object.
    const isBlock =
      (flags & BLOCK) !== 0 || (tokens[from].text === ":expr" && inner!.at(0).text === ":block");
    const unwrapped = (token: CoreToken): CoreToken =>
      withCommentsBefore(
        (isBlock ? token.withFlags(token.flags | BLOCK) : token).withSpacing(flags),
        commented,
      );
    if (kind === "opaque" && inner!.length <= 1 && !isObject)
      views.push(...viewsOf(inner!.toArray().map(unwrapped)));
    else views.push(sharedViewOf(tokens.slice(from, to)));
  }
  return views;
}

/** A token that a parser gives back is the very one that went in, so `===` and `indexOf` work. */
const knownViews = new WeakMap<CoreToken, TokenView>();

function sharedViewOf(pieces: CoreToken[]): TokenView {
  const known = knownViews.get(pieces[0]);
  if (known?.[CORE].length === pieces.length) return known;
  const view = Object.setPrototypeOf(viewOf(pieces), AS_TEXT) as TokenView;
  knownViews.set(pieces[0], view);
  return view;
}

/** In an ordinary template literal a token stands for its text. */
const AS_TEXT = {
  toString(this: Token): string {
    return this.text;
  },
};

function viewOf(pieces: CoreToken[]): TokenView {
  const [token] = pieces;
  const whole = TokenStream.of(pieces);
  const { line, column } = makerOf(token).layoutOf(token);
  const placed = { line, column, spaceBefore: !touches(token), [CORE]: pieces };
  if (literalLength(whole, 0) > 0)
    return { kind: "literal", text: spell(whole), value: valueOf(token), ...placed };
  if (token.trees === null) {
    const kind = isWord(token) ? "ident" : (token.kind as Word["kind"]);
    return { kind, text: normalizeLineBreaks(pieces.map(({ text }) => text).join("")), ...placed };
  }
  return {
    kind: token.kind === "opaque" ? "capture" : (token.kind as Tree["kind"]),
    get text() {
      return spell(whole);
    },
    delimiter: token.kind === "group" ? token.text : "",
    tokens: viewsOf(token.trees.toArray()),
    ...placed,
  };
}

function valueOf(token: CoreToken): Literal["value"] {
  const { kind, text, trees } = token;
  if (kind === "opaque") {
    const value = valueOf(trees!.at(trees!.length - 1));
    return trees!.length === 1 ? value : -(value as number);
  }
  if (kind === "regex")
    return new RegExp(text.slice(1, text.lastIndexOf("/")), text.slice(text.lastIndexOf("/") + 1));
  if (kind !== "number") return stringValue(token) ?? (text === "null" ? null : text === "true");
  const digits = text.replaceAll("_", "");
  return digits.endsWith("n") ? BigInt(digits.slice(0, -1)) : Number(digits);
}

/** A copy of a view with other `tokens`, or an identifier with another `text`, counts as changed. */
export function coreOf(views: Tokens): CoreToken[] {
  return views.flatMap((view) => {
    if (!isToken(view))
      throw new TypeError(`expected a token, but got ${typeof view}; make tokens with quote\`…\``);
    const pieces = (view as TokenView)[CORE];
    const [token] = pieces;
    if (view.tokens !== undefined) {
      const inside = coreOf(view.tokens.flat(Infinity));
      const isSame =
        inside.length === token.trees!.length &&
        inside.every((inner, i) => inner === token.trees!.at(i));
      return isSame ? token : token.withTrees(TokenStream.of(inside));
    }
    return view.kind === "ident" && view.text !== token.text
      ? token.respell(wordKind(view.text), view.text)
      : pieces;
  });
}
