import { internalError } from "../internal-error.ts";
import { Source } from "../source.ts";
import type { Expansion, Mark } from "./origin.ts";
import type { TokenStream } from "./token-stream.ts";

export type TokenKind =
  | "ident"
  /** A reserved word. Words such as `type` and `async` are identifiers. */
  | "keyword"
  | "punct"
  | "number"
  | "string"
  | "regex"
  /** The text between the code parts of a template literal or a JSX element. */
  | "text"
  /** `(…)`, `[…]`, `{…}`, or `${…}` in a template literal. */
  | "group"
  | "template"
  | "jsx"
  /** A capture that is passed on whole. Its text is `:` and the name of its fragment. */
  | "opaque"
  /** Code that the expander writes when it emits a file. It is never read again. */
  | "generated"
  | "end";

/** Space or a comment stands before the token. */
export const SPACE = 1;
/** A line break stands before the token, for semicolon insertion and for layout. */
export const BREAK = 2;
/**
 * The token continues the operator before it. `>>=` is read as three tokens and `<<` as two, so
 * that a type may end in the middle; to a matcher each is still one tree.
 */
export const JOINT = 4;
/** A line break stands before the token where it was written, wherever it is now. */
export const WRITTEN_BREAK = 8;
/** A comment stands before the token where it was written. */
export const COMMENT = 16;
/** The token comes from inside an opaque capture, so a `!` after it makes no call. */
export const SEALED = 32;
/** The braces are a `block` capture, never an object. */
export const BLOCK = 64;
/** The template wrote a repetition with commas in these braces. */
export const COMMA_LIST = 128;
/** A token of the source is or holds what may be a call's input, a definition or an attribute. */
export const MAY_HOLD_MACRO = 256;
/** Produced by a procedural macro or a built-in; always parsed as TypeScript, even in a .js file. */
export const QUOTED = 512;
/** A matcher has taken the doc comments before the token as `#[doc = "…"]`, so they no longer travel with it. */
export const DOCS_TAKEN = 1024;
/** Nobody wrote these braces: they make a block of a `value` such as `return x`. */
export const IMPLICIT = 2048;
/** This `;` ends an expression that is the value of the block around it, wherever in that it stands. */
export const RESULT = 4096;
/** These braces only keep names apart, and are left out if no name needs that. */
export const SPARE = 8192;

/** The flags that a token takes over from the `$name` that it replaces. */
export const SPACING = SPACE | BREAK | JOINT;

/** A token, or a tree of them. Once read or transcribed it never changes, so trees can be shared. */
export class Token {
  kind: TokenKind;
  /** For a tree, its opening bracket. The grammar needs no more than this to tell tokens apart. */
  text: string;
  flags: number;
  source: Source;
  /** Where the token before it ended. */
  readonly gap: number;
  readonly start: number;
  end: number;
  /** Whose name this is; `null` for the author of the file. */
  mark: Mark | null;
  /** The expansion whose template wrote it; `null` if the author of the file did. */
  origin: Expansion | null;
  trees: TokenStream | null;
  /** A tree's closing bracket. */
  close: Token | null;
  /** The `$name` that it replaced, if a comment stands before that. */
  commented: Token | null;

  constructor(
    kind: TokenKind,
    text: string,
    flags: number,
    source: Source,
    gap: number,
    start: number,
    end: number,
  ) {
    this.kind = kind;
    this.text = text;
    this.flags = flags;
    this.source = source;
    this.gap = gap;
    this.start = start;
    this.end = end;
    this.mark = null;
    this.origin = null;
    this.trees = null;
    this.close = null;
    this.commented = null;
  }

  /** `trees`, for a token that is known to be a tree or an opaque capture. */
  get inside(): TokenStream {
    return this.trees ?? internalError(`\`${this.text}\` is no tree`);
  }

  /** `close`, for a token that is known to be a tree. */
  get closer(): Token {
    return this.close ?? internalError(`\`${this.text}\` has no closing bracket`);
  }

  copy(): Token {
    const { kind, text, flags, source, gap, start, end } = this;
    const token = new Token(kind, text, flags, source, gap, start, end);
    token.mark = this.mark;
    token.origin = this.origin;
    token.trees = this.trees;
    token.close = this.close;
    token.commented = this.commented;
    return token;
  }

  withFlags(flags: number): Token {
    if (flags === this.flags) return this;
    const token = this.copy();
    token.flags = flags;
    return token;
  }

  withSpacing(spacing: number): Token {
    return this.withFlags((this.flags & ~SPACING) | (spacing & SPACING));
  }

  withMark(mark: Mark | null): Token {
    const token = this.copy();
    token.mark = mark;
    return token;
  }

  withTrees(trees: TokenStream): Token {
    if (trees === this.trees) return this;
    const token = this.copy();
    token.trees = trees;
    return token;
  }

  withCommentsOf(other: Token | null): Token {
    if (other === null) return this;
    const token = this.copy();
    token.commented = other;
    return token;
  }

  /** Another token in this one's place, with its spacing, mark and origin. */
  respell(kind: TokenKind, text: string): Token {
    const token = this.copy();
    token.kind = kind;
    token.text = text;
    token.trees = token.close = null;
    return token;
  }
}

/** What the grammar sees past the last token. */
export const END = new Token("end", "", 0, new Source("", "", ""), 0, 0, 0);

const RESERVED_WORDS = `break case catch class const continue debugger default delete do else enum
  export extends false finally for function if import in instanceof new null return super switch
  this throw true try typeof var void while with`.split(/\s+/);

/** Each reserved word, as the one string that every token of that word shares. */
export const RESERVED: ReadonlyMap<string, string> = new Map(RESERVED_WORDS.map((w) => [w, w]));

export function wordKind(text: string): TokenKind {
  return RESERVED.has(text) ? "keyword" : "ident";
}

export function isWord(token: Token): boolean {
  return token.kind === "ident" || token.kind === "keyword";
}

/** Whether the token is `(…)`, `[…]` or `{…}`. */
export function isBracket(token: Token): boolean {
  return token.kind === "group" && token.text !== "${";
}

/** By the text of a tree. */
export const CLOSERS: Readonly<Record<string, string>> = {
  "(": ")",
  "[": "]",
  "{": "}",
  "${": "}",
  "`": "`",
  "<>": ">",
};

/** `token`, with the comments that travel with `other` before its own. */
export function withCommentsBefore(token: Token, other: Token | null): Token {
  if (other === null) return token;
  const { commented } = token;
  return token.withCommentsOf(commented === null ? other : withCommentsBefore(commented, other));
}

export function isTypeScript(token: Token): boolean {
  return token.source.dialect.typescript || (token.flags & QUOTED) !== 0;
}

export function hasBreak(token: Token): boolean {
  return (token.flags & BREAK) !== 0;
}

/** Whether nothing stands between the token and the one before it. */
export function touches(token: Token): boolean {
  return (token.flags & (SPACE | BREAK)) === 0;
}

/** Whether `token` came right after `before` where the two were written. */
export function areNeighbours(before: Token, token: Token): boolean {
  return before.end === token.gap && before.source === token.source;
}

/** The text that the token starts with. */
export function openingText(token: Token): string {
  return token.kind === "jsx" ? "<" : token.text;
}

/** The token as a message names it. */
export function describe(token: Token): string {
  switch (token.kind) {
    case "end":
      return "the end";
    case "template":
      return "a template literal";
    case "jsx":
      return "a JSX element";
    case "opaque":
      return `a captured \`${token.text.slice(1)}\``;
    default:
      return `\`${token.text.length > 40 ? `${token.text.slice(0, 39)}…` : token.text}\``;
  }
}
