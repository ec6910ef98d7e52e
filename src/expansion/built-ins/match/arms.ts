// Reads the input of `match!` and `matches!`. It needs only the grammar, so Prettier uses it too.

import type { CompileError } from "../../../syntax/compile-error.ts";
import type { ParserDriver } from "../../../syntax/parser/driver.ts";
import { FragmentEnds } from "../../../syntax/parser/fragments.ts";
import { makeOpaque } from "../../../syntax/tokens/opaque.ts";
import type { TokenStream } from "../../../syntax/tokens/token-stream.ts";
import { COMMA_LIST, describe, END, type Token } from "../../../syntax/tokens/token.ts";
import { VerbatimExpression } from "../../../syntax/tree/verbatim-expression.ts";
import { prefersBlock, readAsObject } from "../../placement/braces.ts";
import { badPattern, parsePattern } from "./pattern-parser.ts";
import type { Pattern } from "./patterns.ts";

/** A pattern and its guard. Code is kept as a matcher would capture it: as one opaque token. */
export interface ArmHead {
  readonly written: TokenStream;
  readonly pattern: Pattern;
  readonly guard: Token | null;
}

export interface Arm extends ArmHead {
  /** Each `#` and its brackets. */
  readonly attributes: readonly (readonly [Token, Token])[];
  /** An `expr`, a `stmt`, or braces that may be an object or a block. */
  readonly result: Token;
}

const MATCH = "match!(value, { pattern => result, pattern if guard => result })";
const MATCHES = "matches!(value, pattern if guard)";

/** `end` is the bracket that closes the input. Each arm is read when it is asked for. */
export function parseMatch(
  input: TokenStream,
  end: Token,
  parser: ParserDriver,
): { readonly subject: Token; readonly braces: Token; readonly arms: Iterable<Arm> } {
  const reader = new ArmReader(input, end, parser, MATCH);
  const subject = reader.subject();
  const braces = reader.expect("{");
  reader.finish();
  return {
    subject,
    braces,
    arms: new ArmReader(braces.inside, braces.closer, parser, MATCH).arms(),
  };
}

export function parseMatches(
  input: TokenStream,
  end: Token,
  parser: ParserDriver,
): { readonly subject: Token; readonly head: ArmHead } {
  const reader = new ArmReader(input, end, parser, MATCHES);
  const subject = reader.subject();
  const head = reader.head(",");
  reader.finish();
  return { subject, head };
}

/** Whether the braces of a result are a block. They are read as a template's are: `{ name }` is one. */
export function isBlock(braces: Token, parser: ParserDriver): boolean {
  const plain = braces.withFlags(braces.flags & ~COMMA_LIST);
  return prefersBlock(plain) || readAsObject(plain, parser) === null;
}

class ArmReader {
  readonly #trees: TokenStream;
  readonly #end: Token;
  readonly #parser: ParserDriver;
  readonly #usage: string;
  #index = 0;
  /** The furthest that a reading of the code at hand has come. */
  #failure: { readonly index: number; readonly token: Token; readonly expected: string } | null =
    null;

  constructor(trees: TokenStream, end: Token, parser: ParserDriver, usage: string) {
    this.#trees = trees;
    this.#end = end;
    this.#parser = parser;
    this.#usage = usage;
  }

  get #token(): Token {
    return this.#trees.at(this.#index);
  }

  expect(text: string): Token {
    const token = this.#token;
    if (token.text !== text) throw this.#unexpected(token, `\`${text}\``);
    this.#index++;
    return token;
  }

  finish(): void {
    if (this.#token.text === ",") this.#index++;
    if (this.#token !== END) throw this.#unexpected(this.#token, "the end of the input");
  }

  subject(): Token {
    const subject = this.#expression(",");
    this.expect(",");
    return subject;
  }

  head(follower: string): ArmHead {
    const start = this.#index;
    for (let last = ""; this.#token !== END; last = this.#trees.at(this.#index++).text) {
      const { text } = this.#token;
      if (text === follower || (text === "if" && last !== ".")) break;
    }
    const written = this.#trees.slice(start, this.#index);
    const pattern = parsePattern(written.toArray(), this.#token === END ? this.#end : this.#token);
    if (this.#token.text !== "if") return { written, pattern, guard: null };
    this.#index++;
    return { written, pattern, guard: this.#expression(follower) };
  }

  *arms(): Iterable<Arm> {
    while (this.#token !== END) {
      const attributes: [Token, Token][] = [];
      while (this.#token.text === "#") attributes.push([this.expect("#"), this.expect("[")]);
      const { written, pattern, guard } = this.head("=>");
      const arrow = this.expect("=>");
      if (this.#token === END || this.#token.text === ",")
        throw badPattern(
          "this arm has no result",
          arrow,
          "write one after `=>`, or `{}` to do nothing",
        );
      yield { attributes, written, pattern, guard, result: this.#result() };
      if (this.#token.text === ",") this.#index++;
    }
  }

  /** After braces the comma is optional, so `{ a: 1 }.a,` has to be tried before `{ a: 1 }`. */
  #result(): Token {
    const isBraces = this.#token.text === "{";
    const next = this.#trees.at(this.#index + 1);
    if (isBraces && (next === END || next.text === ",")) return this.expect("{");
    const result =
      this.#fragment("expr", ",") ?? (isBraces ? this.expect("{") : this.#fragment("stmt", ","));
    if (result !== null) this.#failure = null;
    return result ?? this.#fail("a result");
  }

  #expression(follower: string): Token {
    return this.#fragment("expr", follower) ?? this.#fail("an expression");
  }

  /** Takes the shortest such fragment that `follower` or the end comes after. */
  #fragment(fragment: "expr" | "stmt", follower: string): Token | null {
    const trees = this.#trees;
    const from = this.#index;
    const ends = new FragmentEnds(this.#parser, fragment, trees, from, (t) => t.text === follower);
    for (let end = ends.next(); end >= 0; end = ends.next()) {
      const token = trees.at(end);
      if (token !== END && token.text !== follower) {
        this.#note({ index: end, token, expected: `\`${follower}\`` });
        continue;
      }
      const taken = trees.slice(from, end);
      if (fragment === "expr" && ends.node !== null && trees.tapeSlice !== null)
        taken.verbatim = VerbatimExpression.of(ends.node, taken, trees.tapeSlice);
      this.#index = end;
      this.#failure = null;
      return makeOpaque(`:${fragment}`, taken, token);
    }
    if (ends.failure !== null) this.#note(ends.failure);
    return null;
  }

  #note(failure: { index: number; token: Token; expected: string }): void {
    if (failure.index > (this.#failure?.index ?? -1)) this.#failure = failure;
  }

  #fail(what: string): never {
    const { token, expected } = this.#failure ?? { token: this.#token, expected: what };
    throw this.#unexpected(token, expected);
  }

  #unexpected(found: Token, expected: string): CompileError {
    const token = found === END ? this.#end : found;
    const message = `expected ${expected}, found ${describe(token)}`;
    return badPattern(message, token, `write it as \`${this.#usage}\``);
  }
}
