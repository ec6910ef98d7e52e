// Cuts text into single tokens, and puts them on a tape. Whether a `/` or `<` starts a literal is
// for the reader to say.

import { CompileError, type ErrorDetails } from "../compile-error.ts";
import { isValidRegex } from "../tokens/literals.ts";
import type { Source } from "../source.ts";
import {
  type EntryKind,
  ESCAPED_WORD,
  NUMBER,
  PUNCT,
  REGEX,
  STRING,
  Tape,
  WORD,
} from "../tokens/tape.ts";
import { BREAK, COMMENT, JOINT, SPACE, WRITTEN_BREAK } from "../tokens/token.ts";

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
const GREATER = 62;
const BACKSLASH = 92;
/** Stands for every character beyond ASCII. */
const UNUSUAL = 127;
const LINE_BREAK = SPACE | BREAK | WRITTEN_BREAK;

const WORD_CHARACTERS = new Uint8Array(128).map((_, code) =>
  Number(/[\w$]/.test(String.fromCharCode(code))),
);

const ESCAPE = String.raw`\\u(?:[\da-fA-F]{4}|\{[\da-fA-F]+\})`;
const WORD_PATTERN = new RegExp(
  String.raw`(?:[$_\p{ID_Start}]|${ESCAPE})(?:[$\p{ID_Continue}]|\u200c|\u200d|${ESCAPE})*`,
  "uy",
);
/** The dot in `1..5` is not the number's. */
const NUMBER_PATTERN =
  /0[xX][\da-fA-F_]+n?|0[oObB][\d_]+n?|\d[\d_]*n|(?:\d[\d_]*(?:\.(?!\.)[\d_]*)?|\.\d[\d_]*)(?:[eE][+-]?\d[\d_]*)?/y;
const REGEX_FLAGS = /[\w$]*/y;
const REST_OF_LINE = /.*/y;
const HAS_LINE_BREAK = /[\n\r\u2028\u2029]/;

/** The longer operators that start with each character, longest first. `>` and `<<` come in pieces. */
const OPERATORS: string[][] = Array.from({ length: 128 }, () => []);
for (const operator of [
  ["..", "::", "->", "=>", "==", "!=", "<=", "++", "--", "**", "&&", "||", "??", "?."],
  ["+=", "-=", "*=", "/=", "%=", "&=", "|=", "^="],
  ["...", "..=", "===", "!==", "**=", "&&=", "||=", "??="],
].flat()) {
  OPERATORS[operator.charCodeAt(0)].unshift(operator);
}

/** The characters that come second in some operator. */
const CONTINUES_OPERATOR = new Uint8Array(128);
for (const character of ".:>=+-*&|?") CONTINUES_OPERATOR[character.charCodeAt(0)] = 1;

/** What may follow an operator of one character. A digit may make a dot part of a number. */
const ENDS_OPERATOR = CONTINUES_OPERATOR.map((continues, code) =>
  Number(!continues && !isDigit(code)),
);

const Group = { other: 0, blank: 1, lineBreak: 2, letter: 3, operator: 4 } as const;
const GROUPS = new Uint8Array(128).map((_, code) => {
  const patterns = [/[ \t]/, /[\n\r]/, /[a-zA-Z_$]/, /[.,;:?+\-*%&|^~]/];
  return 1 + patterns.findIndex((pattern) => pattern.test(String.fromCharCode(code)));
});

const encoder = new TextEncoder();
/** Enough for most files, and slow to allocate. One lexer is done before the next begins. */
const scratch = new Uint8Array(1 << 17);

/** A byte for each UTF-16 unit, and then a 0. These are read several times as fast as a string. */
function bytesOf(text: string): Uint8Array {
  const fits = text.length < scratch.length;
  const bytes = fits ? scratch : new Uint8Array(text.length + 1);
  // The encoder is faster only for ASCII, and a long text is too dear to try it on.
  const encoded = fits ? encoder.encodeInto(text, bytes) : null;
  if (encoded?.read !== text.length || encoded.written !== text.length)
    for (let i = 0; i < text.length; i++) bytes[i] = Math.min(text.charCodeAt(i), UNUSUAL);
  bytes[text.length] = 0;
  return bytes;
}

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
  readonly tape: Tape;
  position = 0;
  readonly #bytes: Uint8Array;
  /** What was skipped since the last token. */
  #flags = 0;

  constructor(source: Source) {
    this.source = source;
    this.text = source.text;
    this.tape = new Tape(source);
    this.#bytes = bytesOf(source.text);
    if (this.text.startsWith("#!") && !/^#!\s*\[/.test(this.text))
      this.position = this.tape.firstGap = this.#endOf(REST_OF_LINE, 0);
  }

  /** Skips space and comments. Returns the next character's code, or -1 at the end. */
  skipTrivia(): number {
    const bytes = this.#bytes;
    let at = this.position;
    let code = bytes[at];
    if (code === BLANK) {
      this.#flags |= SPACE;
      code = bytes[(this.position = ++at)];
    }
    return code > BLANK && code !== SLASH && code !== UNUSUAL ? code : this.#skipMoreTrivia();
  }

  /**
   * Reads on for as long as there are only words, lone operators and white space, which is most of
   * any file. Then it does as `skipTrivia`.
   */
  skipToNotable(): number {
    const { tape } = this;
    const bytes = this.#bytes;
    let at = this.position;
    let flags = this.#flags;
    for (;;) {
      const code = bytes[at];
      const group = GROUPS[code];
      let end = at + 1;
      if (group === Group.blank) {
        flags |= SPACE;
      } else if (group === Group.letter) {
        while (WORD_CHARACTERS[bytes[end]] === 1) end++;
        if (bytes[end] === UNUSUAL || bytes[end] === BACKSLASH) break;
        tape.add(WORD, flags, at, end);
        flags = 0;
      } else if (group === Group.operator && ENDS_OPERATOR[bytes[end]] === 1) {
        tape.add(PUNCT, flags, at, end);
        flags = 0;
      } else if (group === Group.lineBreak) {
        flags |= LINE_BREAK;
      } else {
        break;
      }
      at = end;
    }
    this.position = at;
    this.#flags = flags;
    return this.skipTrivia();
  }

  /** Makes an entry of the text from here to `end`, and moves past it. Returns its index. */
  take(kind: EntryKind, end: number): number {
    const index = this.tape.add(kind, this.#flags, this.position, end);
    this.position = end;
    this.#flags = 0;
    return index;
  }

  /** Goes back to just before the entry at `index`. */
  rewind(index: number): void {
    const { tape } = this;
    this.position = tape.startAt(index);
    this.#flags = tape.flagsAt(index);
    tape.truncate(index);
  }

  /** Reads a word, number, string or operator that starts with `code`. */
  token(code: number): number {
    if (WORD_CHARACTERS[code] === 1) return isDigit(code) ? this.#number() : this.#word();
    if (code === DOUBLE_QUOTE || code === SINGLE_QUOTE) return this.#string(code);
    if (code === UNUSUAL || code === BACKSLASH) return this.#unusualWord();
    if (code === DOT && isDigit(this.#bytes[this.position + 1])) return this.#number();
    return this.#operator(code);
  }

  /** Reads a regular expression, if a valid one starts here. */
  tryRegex(): boolean {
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
        if (isValid) this.take(REGEX, end);
        return isValid;
      }
    }
    return false;
  }

  error(message: string, start: number, details?: ErrorDetails): CompileError {
    const span = { source: this.source, start, end: start + 1, origin: null };
    return new CompileError("syntax", message, span, details);
  }

  #skipMoreTrivia(): number {
    const { text } = this;
    const bytes = this.#bytes;
    let at = this.position;
    let flags = this.#flags;
    for (;;) {
      const code = bytes[at];
      if (code === BLANK || code === TAB) {
        flags |= SPACE;
        at++;
      } else if (code === LINE_FEED || code === CARRIAGE_RETURN) {
        flags |= LINE_BREAK;
        at++;
      } else if (code === SLASH) {
        const end = this.#endOfComment(at);
        if (end === at) break;
        const hasBreak = bytes[at + 1] === STAR && HAS_LINE_BREAK.test(text.slice(at, end));
        flags |= COMMENT | (hasBreak ? LINE_BREAK : SPACE);
        at = end;
      } else if ((code > BLANK && code < UNUSUAL) || !/\s/.test(text.charAt(at))) {
        break;
      } else {
        flags |= HAS_LINE_BREAK.test(text[at]) ? LINE_BREAK : SPACE;
        at++;
      }
    }
    this.position = at;
    this.#flags = flags;
    return at < text.length ? bytes[at] : -1;
  }

  #endOf(pattern: RegExp, from: number): number {
    pattern.lastIndex = from;
    return pattern.test(this.text) ? pattern.lastIndex : from;
  }

  #endOfComment(start: number): number {
    const second = this.#bytes[start + 1];
    if (second === SLASH) return this.#endOf(REST_OF_LINE, start);
    if (second !== STAR) return start;
    const end = this.text.indexOf("*/", start + 2);
    if (end < 0) throw this.error("this comment is never closed", start, { label: "needs a `*/`" });
    return end + 2;
  }

  #number(): number {
    return this.take(NUMBER, this.#endOf(NUMBER_PATTERN, this.position));
  }

  #word(): number {
    const bytes = this.#bytes;
    let end = this.position + 1;
    while (WORD_CHARACTERS[bytes[end]] === 1) end++;
    const isPlain = bytes[end] !== UNUSUAL && bytes[end] !== BACKSLASH;
    return isPlain ? this.take(WORD, end) : this.#unusualWord();
  }

  /** A word with escapes or in another script. A character that starts none is punctuation. */
  #unusualWord(): number {
    const { text, position } = this;
    const end = this.#endOf(WORD_PATTERN, position);
    if (end === position)
      return this.take(PUNCT, position + (text.codePointAt(position)! > 0xffff ? 2 : 1));
    return this.take(text.slice(position, end).includes("\\") ? ESCAPED_WORD : WORD, end);
  }

  #string(quote: number): number {
    const { text, position } = this;
    const bytes = this.#bytes;
    for (let at = position + 1; at < text.length; at++) {
      const code = bytes[at];
      if (code === quote) return this.take(STRING, at + 1);
      if (code === LINE_FEED || code === CARRIAGE_RETURN) break;
      if (code === BACKSLASH) at += text.startsWith("\r\n", at + 1) ? 2 : 1;
    }
    throw this.error("this string is never closed", position, {
      label: `needs a \`${text[position]}\` before the line ends`,
    });
  }

  #operator(code: number): number {
    const { position } = this;
    if (code >= LESS && code <= GREATER && this.#flags === 0 && this.#continuesOperator(code)) {
      this.#flags = JOINT;
      if (code !== LESS) return this.take(PUNCT, position + 1);
    }
    const isAlone = CONTINUES_OPERATOR[this.#bytes[position + 1]] === 0;
    return this.take(PUNCT, position + (isAlone ? 1 : this.#lengthOfOperator(code)));
  }

  #lengthOfOperator(code: number): number {
    const { text, position } = this;
    for (const operator of OPERATORS[code]) {
      if (!text.startsWith(operator, position)) continue;
      return operator === "?." && isDigit(this.#bytes[position + 2]) ? 1 : operator.length;
    }
    return 1;
  }

  #continuesOperator(code: number): boolean {
    const { tape } = this;
    const previous = tape.length - 1;
    if (previous < 0 || tape.kindAt(previous) !== PUNCT) return false;
    if (code !== LESS) return tape.characterAt(previous) === GREATER;
    return tape.characterAt(previous) === LESS && (tape.flagsAt(previous) & JOINT) === 0;
  }
}
