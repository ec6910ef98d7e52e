// Reads a file into token trees.

import type { CompileError } from "../compile-error.ts";
import { limitError, type Limits, placeLimit } from "../limits.ts";
import type { Source } from "../source.ts";
import { treesBetween } from "../tokens/tape-slice.ts";
import { CLOSER, GROUP, JSX, NONE, PUNCT, type Tape, TEMPLATE, TEXT } from "../tokens/tape.ts";
import type { TokenStream } from "../tokens/token-stream.ts";
import { CLOSERS, MAY_HOLD_MACRO } from "../tokens/token.ts";
import { expressionMayStart, mayCloseTypeArguments } from "./expression-start.ts";
import { JsxReader } from "./jsx-reader.ts";
import { Lexer } from "./lexer.ts";

/** In a definition's body (`rules`) a matcher is read apart: there `/` and `<` start nothing. */
export type Mode = "code" | "rules" | "matcher" | "template";

export interface ReadFile {
  readonly trees: TokenStream;
  readonly tape: Tape;
  /** Set if brackets are nested beyond the limit, which only a file that uses macros must keep. */
  readonly tooDeep: CompileError | null;
  readonly hasJsx: boolean;
}

const BANG = 33;
const HASH = 35;
const DOLLAR = 36;
const OPEN_PARENTHESIS = 40;
const CLOSE_PARENTHESIS = 41;
const SLASH = 47;
const LESS = 60;
const OPEN_BRACKET = 91;
const CLOSE_BRACKET = 93;
const BACKTICK = 96;
const OPEN_BRACE = 123;
const CLOSE_BRACE = 125;

const SPARE_DEPTH = 100;
const TEMPLATE_TEXT_END = /[`\\]|\$\{/g;

export function read(source: Source, limits: Limits): ReadFile {
  const reader = new Reader(source, limits);
  try {
    const trees = reader.readFile();
    return { trees, tape: reader.tape, tooDeep: reader.tooDeep, hasJsx: reader.hasJsx };
  } catch (error) {
    throw placeLimit(
      error,
      limits,
      { source, start: 0, end: source.text.length, origin: null },
      null,
    );
  }
}

export class Reader {
  readonly lexer: Lexer;
  readonly tape: Tape;
  tooDeep: CompileError | null = null;
  hasJsx = false;
  /** The place of the last thing that may be a call's input, a definition or an attribute. */
  #lastMacro = -1;
  #hasDefinition = false;
  readonly #limits: Limits;
  readonly #jsx: JsxReader | null;
  #depth = 0;

  constructor(source: Source, limits: Limits) {
    this.lexer = new Lexer(source);
    this.tape = this.lexer.tape;
    this.#limits = limits;
    this.#jsx = source.dialect.jsx ? new JsxReader(this) : null;
  }

  readFile(): TokenStream {
    const { lexer } = this;
    if (this.#readTrees("code") >= 0)
      throw lexer.error(`this \`${lexer.text[lexer.position]}\` closes nothing`, lexer.position);
    return treesBetween(this.tape, 0, lexer.take(CLOSER, lexer.position));
  }

  /** Reads what follows the entry `group`, up to the bracket with the code `closer`. */
  readInside(group: number, closer: number, mode: Mode): number {
    const depth = this.descend(group);
    if (this.#readTrees(mode) !== closer) throw this.#unclosed(group);
    this.ascend(depth);
    return this.closeTree(group);
  }

  /** Reads the token or tree that starts with `code`, which closes nothing. */
  readTree(code: number, mode: Mode): number {
    switch (code) {
      case OPEN_PARENTHESIS:
        return this.#readGroup(CLOSE_PARENTHESIS, mode);
      case OPEN_BRACKET:
        return this.#readGroup(CLOSE_BRACKET, mode);
      case OPEN_BRACE:
        return this.#readGroup(CLOSE_BRACE, mode);
      case BACKTICK:
        return this.#readTemplateLiteral(mode);
      case BANG:
        return this.#readBang();
      default:
        return this.lexer.token(code);
    }
  }

  /** Takes the next character as the end of `tree`. */
  closeTree(tree: number): number {
    const { lexer, tape } = this;
    lexer.take(CLOSER, lexer.position + 1);
    tape.closeTree(tree);
    if (this.#lastMacro >= tape.startAt(tree)) tape.addFlags(tree, MAY_HOLD_MACRO);
    return tree;
  }

  /** Goes one tree deeper. Returns the depth to come back to. */
  descend(tree: number): number {
    if (++this.#depth > this.#limits.nesting) {
      const { source } = this.tape;
      const span = { source, start: this.tape.startAt(tree), end: this.tape.endAt(tree) };
      this.tooDeep ??= limitError(this.#limits, "nesting", { ...span, origin: null });
      // There is stack to spare for a file that may turn out to use no macro, but not without end.
      if (this.#depth > this.#limits.nesting + SPARE_DEPTH) throw this.tooDeep;
    }
    return this.#depth - 1;
  }

  ascend(depth: number): void {
    this.#depth = depth;
  }

  /** Reads up to a closing bracket or the end of the file. Returns that bracket's code, or -1. */
  #readTrees(mode: Mode): number {
    for (;;) {
      const code = this.lexer.skipToNotable();
      if (isCloserOrEnd(code)) return code;
      const isLiteral = code === SLASH ? this.#tryRegex(mode) : code === LESS && this.#tryJsx(mode);
      if (!isLiteral) this.readTree(code, mode);
    }
  }

  #readGroup(closer: number, mode: Mode): number {
    const { lexer, tape } = this;
    const inner = this.#hasDefinition ? innerMode(tape, mode) : mode;
    if (inner !== mode || followsMacroSign(tape)) this.#lastMacro = lexer.position;
    return this.readInside(lexer.take(GROUP, lexer.position + 1), closer, inner);
  }

  #readBang(): number {
    const { tape } = this;
    const bang = this.lexer.token(BANG);
    if (!tape.isWordAt(bang - 1)) return bang;
    const isDefinition = tape.textAt(bang - 1) === "macro_rules";
    // An input in brackets is flagged itself, once it is read.
    const next = this.lexer.skipTrivia();
    if (isDefinition || next === LESS || next === BACKTICK) {
      this.#hasDefinition ||= isDefinition;
      this.#lastMacro = tape.startAt(bang);
      tape.addFlags(bang, MAY_HOLD_MACRO);
    }
    return bang;
  }

  #tryRegex(mode: Mode): boolean {
    const { lexer, tape } = this;
    if (mode === "matcher" || !expressionMayStart(tape, mode === "template")) return false;
    const divides =
      mayCloseTypeArguments(tape, tape.last) && lexer.text[lexer.position + 1] === " ";
    return !divides && lexer.tryRegex();
  }

  #tryJsx(mode: Mode): boolean {
    if (this.#jsx === null || mode === "matcher") return false;
    // A macro's input may have an element after a word of its own, as in `render <p>it's</p>`.
    const { text, position, tape } = this.lexer;
    const standsApart = /^\s<[\w$>]/.test(text.slice(position - 1, position + 2));
    const mayStart =
      standsApart ||
      (tape.last !== NONE && tape.kindAt(tape.last) === JSX) ||
      expressionMayStart(tape, mode === "template");
    return mayStart && this.#jsx.tryElement(mode);
  }

  #readTemplateLiteral(mode: Mode): number {
    const { lexer } = this;
    const start = lexer.position;
    const literal = lexer.take(TEMPLATE, start + 1);
    for (let from = lexer.position; ;) {
      TEMPLATE_TEXT_END.lastIndex = from;
      const found = TEMPLATE_TEXT_END.exec(lexer.text);
      if (found === null) throw lexer.error("this template literal is never closed", start);
      if (found[0] === "\\") {
        from = found.index + 2;
        continue;
      }
      if (found.index > lexer.position) lexer.take(TEXT, found.index);
      if (found[0] === "`") return this.closeTree(literal);
      this.readInside(lexer.take(GROUP, lexer.position + 2), CLOSE_BRACE, mode);
      from = lexer.position;
    }
  }

  #unclosed(group: number): CompileError {
    const { lexer, tape } = this;
    const { source, position, text } = lexer;
    const opener = tape.textAt(group);
    const found = { source, start: position, end: position + 1, origin: null };
    return lexer.error(`this \`${opener}\` is never closed`, tape.startAt(group), {
      label: `needs a \`${CLOSERS[opener]}\``,
      notes:
        position < text.length
          ? [{ message: `\`${text[position]}\` comes first`, span: found }]
          : [],
    });
  }
}

export function isCloserOrEnd(code: number): boolean {
  return (
    code === CLOSE_PARENTHESIS || code === CLOSE_BRACKET || code === CLOSE_BRACE || code === -1
  );
}

/** Whether the tape ends with `name!`, `#` or `#!`. */
function followsMacroSign(tape: Tape): boolean {
  const last = tape.length - 1;
  if (last < 0 || tape.kindAt(last) !== PUNCT) return false;
  const character = tape.characterAt(last);
  if (character !== BANG) return character === HASH;
  return tape.isWordAt(last - 1) || tape.characterAt(last - 1) === HASH;
}

function innerMode(tape: Tape, mode: Mode): Mode {
  if (mode === "rules") {
    const last = tape.textAt(tape.last);
    return last === "=>" ? "template" : last === "$" ? "rules" : "matcher";
  }
  return mode !== "matcher" && endsWithDefinitionHead(tape) ? "rules" : mode;
}

/** Whether the tape ends with `macro_rules! name`, or `macro_rules! ${…}` in a template. */
function endsWithDefinitionHead(tape: Tape): boolean {
  let name = tape.last;
  if (tape.characterAt(name) === DOLLAR) return false;
  if (tape.characterAt(name) === OPEN_BRACE && tape.characterAt(tape.before(name)) === DOLLAR)
    name--;
  const bang = tape.before(name);
  return (
    tape.isWordAt(name) &&
    tape.characterAt(bang) === BANG &&
    tape.textAt(tape.before(bang)) === "macro_rules"
  );
}
