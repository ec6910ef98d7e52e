// Cuts text into single tokens. Whether a `/` or `<` starts a literal is for the reader to say.

import { Fault, type FaultDetails } from "./fault.ts";
import { decodeEscapes, isValidRegex } from "./literals.ts";
import type { Source } from "./source.ts";
import {
  BREAK,
  COMMENT,
  GLUED,
  RESERVED,
  SPACE,
  Token,
  type TokenKind,
  WRITTEN_BREAK,
} from "./token.ts";

const TAB = 9;
const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const BLANK = 32;
const DOUBLE_QUOTE = 34;
const SINGLE_QUOTE = 39;
const STAR = 42;
const DOT = 46;
const SLASH = 47;
const LESS = 60;
const EQUALS = 61;
const GREATER = 62;
const BACKSLASH = 92;
const LINE_BREAK = SPACE | BREAK | WRITTEN_BREAK;

const WORD_CHARACTERS = new Uint8Array(128).map((_, code) =>
  Number(/[\w$]/.test(String.fromCharCode(code))),
);

const ESCAPE = String.raw`\\u(?:[\da-fA-F]{4}|\{[\da-fA-F]+\})`;
const WORD = new RegExp(
  String.raw`(?:[$_\p{ID_Start}]|${ESCAPE})(?:[$\p{ID_Continue}]|\u200c|\u200d|${ESCAPE})*`,
  "uy",
);
/** The dot in `1..5` is not the number's. */
const NUMBER =
  /0[xX][\da-fA-F_]+n?|0[oObB][\d_]+n?|\d[\d_]*n|(?:\d[\d_]*(?:\.(?!\.)[\d_]*)?|\.\d[\d_]*)(?:[eE][+-]?\d[\d_]*)?/y;
const REGEX_FLAGS = /[\w$]*/y;
const REST_OF_LINE = /.*/y;
const HAS_LINE_BREAK = /[\n\r\u2028\u2029]/;

/** The operators that start with each character, longest first. `>` and `<<` come in pieces. */
const OPERATORS: string[][] = Array.from({ length: 128 }, (_, code) => [String.fromCharCode(code)]);
for (const operator of [
  ["..", "::", "->", "=>", "==", "!=", "<=", "++", "--", "**", "&&", "||", "??", "?."],
  ["+=", "-=", "*=", "/=", "%=", "&=", "|=", "^="],
  ["...", "..=", "===", "!==", "**=", "&&=", "||=", "??="],
].flat()) {
  OPERATORS[operator.charCodeAt(0)].unshift(operator);
}

/** A word's first and last letters and its length tell nearly all from the reserved ones, without hashing it. */
function shapeOf(word: string): number {
  return (
    ((word.charCodeAt(0) & 31) << 9) |
    ((word.charCodeAt(word.length - 1) & 31) << 4) |
    (word.length & 15)
  );
}

const MAY_BE_RESERVED = new Uint8Array(1 << 14);
for (const word of RESERVED.keys()) MAY_BE_RESERVED[shapeOf(word)] = 1;

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

/** Whether a character may be part of an identifier or number. Beyond ASCII it errs toward yes. */
export function isWordCharacter(code: number): boolean {
  return code >= 128 || WORD_CHARACTERS[code] === 1;
}

export class Lexer {
  readonly source: Source;
  readonly text: string;
  /** The start of every token so far, in order. Source maps have a segment for each. */
  readonly starts: number[] = [];
  position = 0;
  /** Where the last token ended. */
  #gap = 0;
  /** What was skipped since then. */
  #flags = 0;

  constructor(source: Source) {
    this.source = source;
    this.text = source.text;
    if (this.text.startsWith("#!") && !/^#!\s*\[/.test(this.text)) {
      this.position = this.#gap = this.#endOf(REST_OF_LINE, 0);
    }
  }

  /** Skips space and comments. Returns the next character's code, or -1 at the end. */
  skipTrivia(): number {
    const { text } = this;
    let at = this.position;
    let flags = this.#flags;
    let code = -1;
    for (; at < text.length; code = -1) {
      code = text.charCodeAt(at);
      if (code === BLANK || code === TAB) {
        flags |= SPACE;
        at++;
      } else if (code === LINE_FEED || code === CARRIAGE_RETURN) {
        flags |= LINE_BREAK;
        at++;
      } else if (code === SLASH) {
        const end = this.#endOfComment(at);
        if (end === at) break;
        flags |= COMMENT | (HAS_LINE_BREAK.test(text.slice(at, end)) ? LINE_BREAK : SPACE);
        at = end;
      } else if ((code > BLANK && code < 128) || !/\s/.test(text[at])) {
        break;
      } else {
        flags |= HAS_LINE_BREAK.test(text[at]) ? LINE_BREAK : SPACE;
        at++;
      }
    }
    this.position = at;
    this.#flags = flags;
    return code;
  }

  /** Makes a token of the text from here to `end`, and moves past it. */
  take(kind: TokenKind, text: string, end: number): Token {
    const token = new Token(kind, text, this.#flags, this.source, this.#gap, this.position, end);
    this.starts.push(this.position);
    this.position = this.#gap = end;
    this.#flags = 0;
    return token;
  }

  takeSlice(kind: TokenKind, end: number): Token {
    return this.take(kind, this.text.slice(this.position, end), end);
  }

  /** Goes back to just before `token`. */
  rewind(token: Token): void {
    const { starts } = this;
    while (starts.length > 0 && starts[starts.length - 1] >= token.start) starts.pop();
    this.position = token.start;
    this.#gap = token.gap;
    this.#flags = token.flags;
  }

  /** Reads a word, number, string or operator that starts with `code`. */
  token(code: number, previous: Token | undefined): Token {
    if (isDigit(code) || (code === DOT && isDigit(this.text.charCodeAt(this.position + 1)))) {
      return this.takeSlice("number", this.#endOf(NUMBER, this.position));
    }
    if (isWordCharacter(code) || code === BACKSLASH) return this.#word();
    if (code === DOUBLE_QUOTE || code === SINGLE_QUOTE) return this.#string(code);
    return this.#operator(code, previous);
  }

  /** Reads a regular expression, if a valid one starts here. */
  regex(): Token | null {
    const { text, position } = this;
    let inClass = false;
    for (let at = position + 1; at < text.length; at++) {
      const character = text[at];
      if (character === "\n" || character === "\r") break;
      if (character === "\\") at++;
      else if (character === "[") inClass = true;
      else if (character === "]") inClass = false;
      else if (character === "/" && !inClass) {
        const end = this.#endOf(REGEX_FLAGS, at + 1);
        const isValid = isValidRegex(text.slice(position + 1, at), text.slice(at + 1, end));
        return isValid ? this.takeSlice("regex", end) : null;
      }
    }
    return null;
  }

  fault(message: string, start: number, details?: FaultDetails): Fault {
    const span = { source: this.source, start, end: start + 1, origin: null };
    return new Fault("syntax", message, span, details);
  }

  #endOf(pattern: RegExp, from: number): number {
    pattern.lastIndex = from;
    return pattern.test(this.text) ? pattern.lastIndex : from;
  }

  #endOfComment(start: number): number {
    const second = this.text.charCodeAt(start + 1);
    if (second === SLASH) return this.#endOf(REST_OF_LINE, start);
    if (second !== STAR) return start;
    const end = this.text.indexOf("*/", start + 2);
    if (end < 0) throw this.fault("this comment is never closed", start, { label: "needs a `*/`" });
    return end + 2;
  }

  #word(): Token {
    const { text, position } = this;
    let end = position;
    let code = 0;
    while (
      end < text.length &&
      (code = text.charCodeAt(end)) < 128 &&
      WORD_CHARACTERS[code] === 1
    ) {
      end++;
    }
    if (code >= 128 || code === BACKSLASH) return this.#unusualWord();
    const word = text.slice(position, end);
    const reserved = MAY_BE_RESERVED[shapeOf(word)] === 1 ? RESERVED.get(word) : undefined;
    return reserved === undefined
      ? this.take("ident", word, end)
      : this.take("keyword", reserved, end);
  }

  /** A word with escapes or in another script. A character that starts none is punctuation. */
  #unusualWord(): Token {
    const { text, position } = this;
    const end = this.#endOf(WORD, position);
    if (end === position) {
      return this.takeSlice("punct", position + (text.codePointAt(position)! > 0xffff ? 2 : 1));
    }
    const word = decodeEscapes(text.slice(position, end));
    return this.take(RESERVED.has(word) ? "keyword" : "ident", word, end);
  }

  #string(quote: number): Token {
    const { text, position } = this;
    for (let at = position + 1; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === quote) return this.takeSlice("string", at + 1);
      if (code === LINE_FEED || code === CARRIAGE_RETURN) break;
      if (code === BACKSLASH) at += text.startsWith("\r\n", at + 1) ? 2 : 1;
    }
    throw this.fault("this string is never closed", position, {
      label: `needs a \`${text[position]}\` before the line ends`,
    });
  }

  #operator(code: number, previous: Token | undefined): Token {
    const { text, position } = this;
    if (this.#flags === 0 && previous !== undefined && continuesOperator(previous, code)) {
      this.#flags = GLUED;
      if (previous.text === ">")
        return this.take("punct", code === EQUALS ? "=" : ">", position + 1);
    }
    const candidates = OPERATORS[code];
    const next = text.charCodeAt(position + 1);
    let index = next === BLANK || isWordCharacter(next) ? candidates.length - 1 : 0;
    while (index < candidates.length - 1 && !text.startsWith(candidates[index], position)) index++;
    let operator = candidates[index];
    if (operator === "?." && isDigit(text.charCodeAt(position + 2))) operator = "?";
    return this.take("punct", operator, position + operator.length);
  }
}

function continuesOperator(previous: Token, code: number): boolean {
  if (code === LESS) return previous.text === "<" && (previous.flags & GLUED) === 0;
  return (code === GREATER || code === EQUALS) && previous.text === ">";
}
