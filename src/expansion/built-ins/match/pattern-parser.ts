// Reads a pattern:
//
//     pattern  = "|"? single ("|" single)*
//     single   = "_" | name ("@" single)? | constant | range | "typeof" string
//              | path? "{" field,* "}" | "[" element,* "]" | "(" pattern ")"
//     constant = literal | name ("." word)+
//     range    = constant? (".." | "..=") constant?
//     field    = name | key ":" pattern
//     element  = pattern | "..." pattern?

import { CompileError } from "../../../syntax/compile-error.ts";
import { nearest } from "../../../syntax/nearest.ts";
import { stringValue } from "../../../syntax/tokens/literals.ts";
import { describe, END, isWord, type Token } from "../../../syntax/tokens/token.ts";
import {
  type ArrayPattern,
  boundOf,
  type ConstantPattern,
  type FieldPattern,
  type Pattern,
  type Primitive,
  WILDCARD,
} from "./patterns.ts";

const FORMS =
  'write a literal, `_`, a name, `A.b`, `1..=5`, `typeof "string"`, `{ … }`, `[ … ]`, ' +
  "`Class { … }`, `name @ …` or `a | b`; anything else goes in a guard";

const WORDS: ReadonlyMap<string, Primitive> = new Map(
  [true, false, null, undefined, NaN, Infinity].map((value) => [String(value), value]),
);

const TYPES = "string number bigint boolean symbol undefined object function".split(" ");

/** `end` is the token that follows the pattern. */
export function parsePattern(tokens: readonly Token[], end: Token): Pattern {
  return new PatternParser(tokens, end).whole();
}

export function badPattern(message: string, token: Token, help: string): CompileError {
  return new CompileError("bad-input", message, token, { help });
}

/** Reads the tokens at one level of brackets. */
class PatternParser {
  readonly #tokens: readonly Token[];
  readonly #end: Token;
  #index = 0;

  constructor(tokens: readonly Token[], end: Token) {
    this.#tokens = tokens.some(({ kind }) => kind === "opaque") ? tokens.flatMap(opened) : tokens;
    this.#end = end;
  }

  whole(): Pattern {
    const pattern = this.#pattern();
    if (this.#token !== END) throw this.#unexpected("the end of the pattern");
    return pattern;
  }

  get #token(): Token {
    return this.#tokens[this.#index] ?? END;
  }

  #take(): Token {
    return this.#tokens[this.#index++];
  }

  #eat(text: string): boolean {
    if (this.#token.text !== text) return false;
    this.#index++;
    return true;
  }

  #unexpected(expected: string, help = FORMS): CompileError {
    const token = this.#token === END ? this.#end : this.#token;
    return badPattern(`expected ${expected}, found ${describe(token)}`, token, help);
  }

  /** Takes the next tree, and gives a parser of its inside. */
  #enter(): PatternParser {
    const tree = this.#take();
    return new PatternParser(tree.inside.toArray(), tree.close ?? tree);
  }

  #pattern(): Pattern {
    this.#eat("|");
    const alternatives = [this.#single()];
    while (this.#eat("|")) alternatives.push(this.#single());
    return alternatives.length === 1 ? alternatives[0] : { kind: "or", alternatives };
  }

  #single(): Pattern {
    const first = this.#token;
    if (first.text === "(" || first.kind === "opaque") return this.#enter().whole();
    if (first.text === "[") return this.#enter().#array();
    if (first.text === "{") return { kind: "object", class: null, fields: this.#enter().#fields() };
    if (this.#eat("typeof")) return this.#typeof();
    if (this.#eat("_")) return WILDCARD;
    const constant = this.#constant();
    if (this.#token.text === ".." || this.#token.text === "..=") return this.#range(constant);
    if (constant === null) throw this.#unexpected("a pattern");
    if (constant.kind === "literal") return constant;
    if (this.#token.text === "{")
      return { kind: "object", class: constant.tokens, fields: this.#enter().#fields() };
    return constant.tokens.length > 1 ? constant : this.#binding(first);
  }

  #binding(name: Token): Pattern {
    if (name.kind === "keyword") {
      const help = "choose another name; for a property, write `key: name`";
      throw badPattern("a reserved word cannot be bound", name, help);
    }
    return { kind: "binding", name, pattern: this.#eat("@") ? this.#single() : null };
  }

  /** A name counts as a path here. */
  #constant(): ConstantPattern | null {
    const start = this.#index;
    const first = this.#token;
    if (first.kind === "regex") {
      const help = "test it in a guard: `text if /…/.test(text)`";
      throw badPattern("a regular expression is no pattern", first, help);
    }
    const isNegative = this.#eat("-");
    const literal = literalOf(this.#token);
    if (literal !== null) {
      const { value } = literal;
      const isNumeric = typeof value === "number" || typeof value === "bigint";
      if (isNegative && !isNumeric) throw this.#unexpected("a number");
      const tokens = this.#tokens.slice(start, ++this.#index);
      return { kind: "literal", tokens, value: isNegative && isNumeric ? -value : value };
    }
    if (isNegative) throw this.#unexpected("a number");
    if (!isWord(first)) return null;
    do {
      if (!isWord(this.#token)) throw this.#unexpected("a name");
      this.#index++;
    } while (this.#eat("."));
    return { kind: "path", tokens: this.#tokens.slice(start, this.#index) };
  }

  #range(from: ConstantPattern | null): Pattern {
    const dots = this.#take();
    const to = this.#constant();
    const isInclusive = dots.text === "..=";
    if (to === null && (from === null || isInclusive)) {
      const help = "write `1..=5`, `1..5`, `1..` or `..5`; the rest of an array is `...`";
      throw badPattern("this range has no end", dots, help);
    }
    const [low, high] = [boundOf(from), boundOf(to)];
    for (const bound of [from, to]) {
      if (bound?.kind !== "literal" || (boundOf(bound) !== null && !Number.isNaN(bound.value)))
        continue;
      const help = "compare other values in a guard";
      throw badPattern("the bounds of a range are numbers", bound.tokens[0], help);
    }
    if (low !== null && high !== null) {
      if (typeof low !== typeof high)
        throw badPattern(
          "this range mixes a number and a bigint",
          dots,
          "write `n` on both or none",
        );
      if (isInclusive ? low > high : low >= high)
        throw badPattern("this range is empty", dots, "`a..=b` includes `b`, and `a..b` does not");
    }
    const type = typeof (low ?? high) === "bigint" ? "bigint" : "number";
    return { kind: "range", from, to, isInclusive, type };
  }

  #typeof(): Pattern {
    const type = stringValue(this.#token);
    if (type === null)
      throw this.#unexpected("a type's name in quotes", 'write it as `typeof "string"`');
    const name = this.#take();
    if (TYPES.includes(type)) return { kind: "typeof", name, type };
    const meant = nearest(type, TYPES);
    const help = meant === null ? `it gives ${TYPES.join(", ")}` : `did you mean "${meant}"?`;
    throw badPattern(`\`typeof\` never gives ${name.text}`, name, help);
  }

  #list<Item>(item: () => Item): Item[] {
    const items: Item[] = [];
    while (this.#token !== END) {
      items.push(item());
      if (!this.#eat(",") && this.#token !== END) throw this.#unexpected("`,`");
    }
    return items;
  }

  #fields(): FieldPattern[] {
    return this.#list(() => {
      const key = this.#token;
      const literal = isWord(key) ? null : literalOf(key);
      const hasPattern = this.#tokens[this.#index + 1]?.text === ":";
      if (!isWord(key) && (literal === null || !hasPattern)) {
        const help =
          "write `name` or `key: pattern`; an object may have more properties than its pattern names";
        throw badPattern("this is no field of a pattern", key, help);
      }
      if (hasPattern) this.#index += 2;
      const pattern = hasPattern ? this.#pattern() : parsePattern([this.#take()], key);
      return { key, name: literal === null ? key.text : String(literal.value), pattern };
    });
  }

  #array(): ArrayPattern {
    let restAt = -1;
    let count = 0;
    const elements = this.#list(() => {
      const dots = this.#token;
      count++;
      if (!this.#eat("...")) return this.#pattern();
      if (restAt >= 0)
        throw badPattern("an array pattern has room for one rest", dots, "remove one of them");
      restAt = count - 1;
      return this.#token === END || this.#token.text === "," ? WILDCARD : this.#pattern();
    });
    if (restAt < 0) return { kind: "array", before: elements, rest: null, after: [] };
    const [before, after] = [elements.slice(0, restAt), elements.slice(restAt + 1)];
    return { kind: "array", before, rest: elements[restAt], after };
  }
}

/** Another macro's capture counts as its tokens. One that holds alternatives stays one pattern. */
function opened(token: Token): Token[] {
  if (token.kind !== "opaque") return [token];
  const inside = token.inside.toArray();
  return inside.some(({ text }) => text === "|") ? [token] : inside.flatMap(opened);
}

function literalOf(token: Token): { readonly value: Primitive } | null {
  if (isWord(token)) return WORDS.has(token.text) ? { value: WORDS.get(token.text) } : null;
  if (token.kind === "number") {
    const digits = token.text.replaceAll("_", "");
    const isBigInt = /^(?:\d+|0x[\da-f]+|0o[0-7]+|0b[01]+)n$/i.test(digits);
    return { value: isBigInt ? BigInt(digits.slice(0, -1)) : Number(digits) };
  }
  const value = stringValue(token);
  return value === null ? null : { value };
}
