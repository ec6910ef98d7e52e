// Reads a JSX element as one tree: the tokens of its tags, its text, and a tree for each pair of
// braces and each element inside it. Where no whole element follows, `<` is punctuation.

import { Fault } from "./fault.ts";
import type { Lexer } from "./lexer.ts";
import { isCloserOrEnd, type Mode, type Reader } from "./reader.ts";
import { isWord, type Token, touches } from "./token.ts";
import { Trees } from "./trees.ts";

const TEXT_END = /[<>{}]/g;
const NAME_PUNCTUATION = new Set([".", "-", "--", ":"]);

export class JsxReader {
  readonly #reader: Reader;
  readonly #lexer: Lexer;
  /** Where an element was tried in vain. Without it, nested attempts take exponential time. */
  readonly #failed = new Set<number>();

  constructor(reader: Reader) {
    this.#reader = reader;
    this.#lexer = reader.lexer;
  }

  tryElement(mode: Mode): Token | null {
    const lexer = this.#lexer;
    if (this.#failed.has(lexer.position)) return null;
    const element = lexer.take("jsx", "<>", lexer.position + 1);
    const depth = this.#reader.descend(element);
    try {
      if (this.#readInside(element, mode)) return element;
    } catch (error) {
      if (!(error instanceof Fault) || error.code !== "syntax") throw error;
    } finally {
      this.#reader.ascend(depth);
    }
    this.#failed.add(element.start);
    lexer.rewind(element);
    return null;
  }

  #readInside(element: Token, mode: Mode): boolean {
    const parts: Token[] = [];
    if (!this.#readTag(parts, mode)) return false;
    if (parts.at(-1)?.text !== "/") {
      const name = tagName(parts, 0);
      parts.push(this.#punctuation(">"));
      if (!this.#readChildren(parts, mode)) return false;
      const closingName = parts.length;
      if (!this.#readTag(parts, mode) || tagName(parts, closingName) !== name) return false;
    }
    this.#reader.closeTree(element, Trees.of(parts), this.#punctuation(">"));
    return true;
  }

  /** Reads a tag's name and attributes, up to its `>`. */
  #readTag(parts: Token[], mode: Mode): boolean {
    const lexer = this.#lexer;
    const first = parts.length;
    let typeArguments = 0;
    for (let code = lexer.skipTrivia(); !isCloserOrEnd(code); code = lexer.skipTrivia()) {
      const character = lexer.text[lexer.position];
      if (character === ">" && typeArguments === 0) return true;
      const isValue = typeArguments === 0 && parts.at(-1)?.text === "=";
      const token = isValue
        ? this.#readValue(code, parts, mode)
        : this.#readTagToken(code, parts, mode);
      if (token === null || (parts.length === first && !isWord(token))) return false;
      if (token.text === "<") typeArguments++;
      else if (token.text === ">") typeArguments--;
      else if (token.text === "," && typeArguments === 0 && mode !== "template") return false;
      parts.push(token);
    }
    return false;
  }

  #readTagToken(code: number, parts: Token[], mode: Mode): Token {
    const character = this.#lexer.text[this.#lexer.position];
    if (character === ">" || character === "/") return this.#punctuation(character);
    return this.#reader.readTree(code, parts, mode);
  }

  #readValue(code: number, parts: Token[], mode: Mode): Token | null {
    const { text, position } = this.#lexer;
    const character = text[position];
    if (character === "<") return this.tryElement(mode);
    if (character !== '"' && character !== "'") return this.#reader.readTree(code, parts, mode);
    // An attribute's string knows no escapes and may span lines.
    const end = text.indexOf(character, position + 1);
    return end < 0 ? null : this.#lexer.takeSlice("string", end + 1);
  }

  /** Reads the children and the `</` after them. */
  #readChildren(parts: Token[], mode: Mode): boolean {
    const lexer = this.#lexer;
    for (;;) {
      TEXT_END.lastIndex = lexer.position;
      const found = TEXT_END.exec(lexer.text);
      if (found === null || found[0] === ">" || found[0] === "}") return false;
      if (found.index > lexer.position) parts.push(lexer.takeSlice("text", found.index));
      if (found[0] === "{") {
        parts.push(this.#reader.readGroup("{", mode));
        continue;
      }
      const opener = this.#punctuation("<");
      if (lexer.skipTrivia() === 47) {
        parts.push(opener, this.#punctuation("/"));
        return true;
      }
      lexer.rewind(opener);
      const child = this.tryElement(mode);
      if (child === null) return false;
      parts.push(child);
    }
  }

  #punctuation(text: string): Token {
    return this.#lexer.take("punct", text, this.#lexer.position + 1);
  }
}

function tagName(parts: readonly Token[], from: number): string {
  let name = "";
  for (let i = from; i < parts.length; i++) {
    const token = parts[i];
    const continues = i === from || touches(token) || token.text === "." || name.endsWith(".");
    if (
      !continues ||
      !(isWord(token) || token.kind === "number" || NAME_PUNCTUATION.has(token.text))
    )
      break;
    name += token.text;
  }
  return name;
}
