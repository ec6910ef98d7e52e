// Reads a JSX element as one tree: the tokens of its tags, its text, and a tree for each pair of
// braces and each element inside it. Where no whole element follows, `<` is punctuation.

import { CompileError } from "../compile-error.ts";
import type { Lexer } from "./lexer.ts";
import { isCloserOrEnd, type Mode, type Reader } from "./reader.ts";
import { GROUP, JSX, NUMBER, PUNCT, STRING, type Tape, TEXT } from "../tokens/tape.ts";
import { BREAK, SPACE } from "../tokens/token.ts";

const SLASH = 47;
const CLOSE_BRACE = 125;
const TEXT_END = /[<>{}]/g;
const NAME_PUNCTUATION = new Set([".", "-", "--", ":"]);

export class JsxReader {
  readonly #reader: Reader;
  readonly #lexer: Lexer;
  readonly #tape: Tape;
  /** Where an element was tried in vain. Without it, nested attempts take exponential time. */
  readonly #failed = new Set<number>();

  constructor(reader: Reader) {
    this.#reader = reader;
    this.#lexer = reader.lexer;
    this.#tape = reader.tape;
  }

  tryElement(mode: Mode): boolean {
    const lexer = this.#lexer;
    const start = lexer.position;
    if (this.#failed.has(start)) return false;
    const element = lexer.take(JSX, start + 1);
    const depth = this.#reader.descend(element);
    try {
      if (this.#readInside(element, mode)) return true;
    } catch (error) {
      if (!(error instanceof CompileError) || error.code !== "syntax") throw error;
    } finally {
      this.#reader.ascend(depth);
    }
    this.#failed.add(start);
    lexer.rewind(element);
    return false;
  }

  #readInside(element: number, mode: Mode): boolean {
    const tape = this.#tape;
    if (!this.#readTag(mode)) return false;
    if (tape.textAt(tape.last) !== "/") {
      const name = tagName(tape, element + 1);
      this.#punctuation();
      if (!this.#readChildren(mode)) return false;
      const closingName = tape.length;
      if (!this.#readTag(mode) || tagName(tape, closingName) !== name) return false;
    }
    this.#reader.closeTree(element);
    this.#reader.hasJsx = true;
    return true;
  }

  /** Reads a tag's name and attributes, up to its `>`. */
  #readTag(mode: Mode): boolean {
    const lexer = this.#lexer;
    const tape = this.#tape;
    const first = tape.length;
    let typeArguments = 0;
    let text = "";
    for (let code = lexer.skipTrivia(); !isCloserOrEnd(code); code = lexer.skipTrivia()) {
      const character = lexer.text[lexer.position];
      if (character === ">" && typeArguments === 0) return true;
      if (typeArguments > 0 || text !== "=") this.#readTagToken(code, mode);
      else if (!this.#readValue(code, mode)) return false;
      if (!tape.isWordAt(first)) return false;
      text = tape.textAt(tape.last);
      if (text === "<") typeArguments++;
      else if (text === ">") typeArguments--;
      else if (text === "," && typeArguments === 0 && mode !== "template") return false;
    }
    return false;
  }

  #readTagToken(code: number, mode: Mode): void {
    const character = this.#lexer.text[this.#lexer.position];
    if (character === ">" || character === "/") this.#punctuation();
    else this.#reader.readTree(code, mode);
  }

  #readValue(code: number, mode: Mode): boolean {
    const { text, position } = this.#lexer;
    const character = text[position];
    if (character === "<") return this.tryElement(mode);
    if (character !== '"' && character !== "'") {
      this.#reader.readTree(code, mode);
      return true;
    }
    // An attribute's string knows no escapes and may span lines.
    const end = text.indexOf(character, position + 1);
    if (end >= 0) this.#lexer.take(STRING, end + 1);
    return end >= 0;
  }

  /** Reads the children and the `</` after them. */
  #readChildren(mode: Mode): boolean {
    const lexer = this.#lexer;
    for (;;) {
      TEXT_END.lastIndex = lexer.position;
      const found = TEXT_END.exec(lexer.text);
      if (found === null || found[0] === ">" || found[0] === "}") return false;
      if (found.index > lexer.position) lexer.take(TEXT, found.index);
      if (found[0] === "{") {
        this.#reader.readInside(lexer.take(GROUP, lexer.position + 1), CLOSE_BRACE, mode);
        continue;
      }
      const opener = this.#punctuation();
      if (lexer.skipTrivia() === SLASH) {
        this.#punctuation();
        return true;
      }
      lexer.rewind(opener);
      if (!this.tryElement(mode)) return false;
    }
  }

  #punctuation(): number {
    return this.#lexer.take(PUNCT, this.#lexer.position + 1);
  }
}

function tagName(tape: Tape, from: number): string {
  let name = "";
  for (let index = from; index < tape.length; index++) {
    const text = tape.textAt(index);
    const touches = (tape.flagsAt(index) & (SPACE | BREAK)) === 0;
    const continues = index === from || touches || text === "." || name.endsWith(".");
    const fits =
      tape.isWordAt(index) || tape.kindAt(index) === NUMBER || NAME_PUNCTUATION.has(text);
    if (!continues || !fits) break;
    name += text;
  }
  return name;
}
