// Small pieces of code. Inside a derived function values are `any`: its signature is what is checked.

import { isIdentifierName } from "../../syntax/tokens/literals.ts";
import type { Expansion } from "../../syntax/tokens/origin.ts";
import { type Quote, quote } from "../../syntax/tokens/quote.ts";
import { TokenMaker } from "../../syntax/tokens/token-maker.ts";
import { BREAK, SPACE, type Token } from "../../syntax/tokens/token.ts";
import type { LiteralValue } from "../types/description.ts";

export type Code = readonly Token[];

/** A condition and its result. */
export type Branch = readonly [test: Code, result: Code];

export type Json = LiteralValue | readonly Json[] | { readonly [key: string]: Json };

/** A list with more tokens than this gets a line for each item. */
const MAX_TOKENS_IN_LINE = 24;

export class CodeWriter {
  readonly make: TokenMaker;
  readonly q: Quote;

  constructor(expansion: Expansion) {
    this.make = new TokenMaker(expansion);
    this.q = quote(this.make);
  }

  /** A variable, or a helper that `derives.tsm` imports. */
  name(text: string): Code {
    return [this.make.word(text)];
  }

  call(callee: string | Code, ...values: Code[]): Code {
    const name = typeof callee === "string" ? this.name(callee) : callee;
    return [...name, this.make.tree("(", this.join(values, ",", false))];
  }

  /** A value as its literal. Properties that are `undefined` are left out, and `replace` may write others. */
  constant(value: Json, replace?: (key: string, value: Json) => Code | undefined): Code {
    const { make, q } = this;
    if (typeof value === "string") return [make.string(value)];
    if (typeof value === "bigint" || (typeof value === "number" && Number.isFinite(value))) {
      const digits = make.token(
        "number",
        String(value).replace(/^-/, "") + (typeof value === "bigint" ? "n" : ""),
      );
      return value < 0 ? q`-${digits}` : [digits];
    }
    if (typeof value !== "object" || value === null) return this.name(String(value));
    if (Array.isArray(value)) return this.array(value.map((item) => this.constant(item, replace)));
    return this.object(
      Object.entries(value).flatMap(([key, item]) =>
        item === undefined
          ? []
          : [this.entry(key, replace?.(key, item) ?? this.constant(item, replace))],
      ),
    );
  }

  member(object: Code, key: string): Code {
    const { make, q } = this;
    if (!isIdentifierName(key)) return q`${object}[${make.string(key)}]`;
    return [...object, make.punct("."), make.word(key)];
  }

  /** A property of an object literal. A plain `__proto__` would set the prototype. */
  entry(key: string, value: Code): Code {
    const { make, q } = this;
    if (key === "__proto__") return q`[${make.string(key)}]: ${value}`;
    return q`${isIdentifierName(key) ? make.word(key) : make.string(key)}: ${value}`;
  }

  entryIf(condition: Code, key: string, value: Code): Code {
    return this.q`...(${condition} && { ${this.entry(key, value)} })`;
  }

  object(entries: readonly Code[]): Code {
    const { q } = this;
    if (entries.length === 0) return q`{}`;
    if (!isLong(entries)) return q`{ ${this.join(entries, ",", false)} }`;
    return q`{
      ${this.join(entries, ",", true)},
    }`;
  }

  array(items: readonly Code[]): Code {
    return this.q`[${this.join(items, ",", false)}]`;
  }

  arrow(parameters: readonly Code[], body: Code): Code {
    const { q } = this;
    // The underscore is for `noUnusedParameters`.
    const list = parameters.map(
      ([name]) => q`${mentions(body, name) ? name : name.respell("ident", `_${name.text}`)}: any`,
    );
    const value = body[0].text === "{" ? q`(${body})` : body;
    return q`(${this.join(list, ",", false)}) => ${value}`;
  }

  lambda(body: (value: Code) => Code): Code {
    const item = this.name("item");
    return this.arrow([item], body(item));
  }

  /** Tests that are empty always hold. */
  all(tests: readonly Code[]): Code {
    const real = tests.filter(({ length }) => length > 0);
    return this.join(real, "&&", isLong(real));
  }

  some(tests: readonly Code[]): Code {
    if (tests.some(({ length }) => length === 0)) return [];
    if (tests.length <= 1) return tests[0] ?? this.q`false`;
    return this.q`(${this.join(tests, "||", isLong(tests))})`;
  }

  not(test: Code): Code {
    const isOperand = test.every(
      ({ kind, text }) => kind === "ident" || kind === "group" || text === ".",
    );
    return isOperand ? this.q`!${test}` : this.q`!(${test})`;
  }

  /** A test as an expression, though it may be empty. */
  test(test: Code): Code {
    return test.length > 0 ? test : this.q`true`;
  }

  /** Statements that return the result of the first branch whose test holds. */
  choose(branches: readonly Branch[], otherwise: Code): Code {
    const { q } = this;
    const early = branches.map(
      ([test, result]) => q`if (${this.test(unparenthesized(test))}) return ${result};`,
    );
    return this.lines([...early, q`return ${otherwise};`]);
  }

  lines(statements: readonly Code[]): Code {
    const tokens: Token[] = [];
    for (const code of statements)
      for (let i = 0; i < code.length; i++)
        tokens.push(i === 0 ? code[0].withSpacing(BREAK | SPACE) : code[i]);
    return tokens;
  }

  join(parts: readonly Code[], separator: string, breaks: boolean): Token[] {
    const tokens: Token[] = [];
    for (const part of parts) {
      const isFirst = tokens.length === 0;
      if (!isFirst)
        tokens.push(this.make.punct(separator).withSpacing(separator === "," ? 0 : SPACE));
      tokens.push(part[0].withSpacing(isFirst ? 0 : breaks ? BREAK | SPACE : SPACE));
      for (let i = 1; i < part.length; i++) tokens.push(part[i]);
    }
    return tokens;
  }
}

/** Without the parentheses around the whole of it. */
export function unparenthesized(code: Code): Code {
  return code.length === 1 && code[0].text === "(" ? code[0].inside.toArray() : code;
}

/** Whether the variable `name` is used in the code. */
export function mentions(code: Code, name: Pick<Token, "text" | "mark">): boolean {
  return code.some((token, i) =>
    token.trees === null
      ? token.text === name.text &&
        token.mark === name.mark &&
        code[i - 1]?.text !== "." &&
        !(code[i + 1]?.text === ":" && code[i - 1]?.text !== "?")
      : mentions(token.trees.toArray(), name),
  );
}

function isLong(parts: readonly Code[]): boolean {
  let size = 0;
  for (const part of parts) for (const { trees } of part) size += 1 + (trees?.size ?? 0);
  return parts.length > 1 && size > MAX_TOKENS_IN_LINE;
}
