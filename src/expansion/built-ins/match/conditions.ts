// Writes tests as conditions, and places as the expressions that read them.

import { getOrInsert } from "../../../syntax/maps.ts";
import type { Quote } from "../../../syntax/tokens/quote.ts";
import type { TokenMaker } from "../../../syntax/tokens/token-maker.ts";
import { isWord, type Token } from "../../../syntax/tokens/token.ts";
import type { RangePattern } from "./patterns.ts";
import type { PatternBinding, Test, ValuePlace } from "./tests.ts";
import { integersIn } from "./types.ts";

/**
 * Who reads the code. It must pass `tsc` if it is TypeScript, and be fast if it runs. What
 * `macro-rules check` reads never runs, so it says all that it can to the compiler.
 */
export type Audience = "javascript" | "typescript" | "checker";

export class ConditionWriter {
  /** The constants that hold a tag while its arms are tried, by the id of its place. */
  readonly tags = new Map<string, Token>();
  /** Statements that must come before the conditions that were written. */
  readonly declarations: Token[][] = [];
  /** Expressions for a checker, which go into the next read. Anywhere else they would stop it narrowing. */
  readonly checks: Token[] = [];
  readonly #indexes = new Map<string, Token>();
  readonly #steps = new Map<ValuePlace, Token[]>();
  readonly #make: TokenMaker;
  readonly #code: Quote;
  readonly #subject: Token;
  readonly #audience: Audience;

  constructor(make: TokenMaker, code: Quote, subject: Token, audience: Audience) {
    this.#make = make;
    this.#code = code;
    this.#subject = subject;
    this.#audience = audience;
  }

  read(place: ValuePlace): Token[] {
    if (place.kind === "subject") {
      if (this.checks.length === 0) return [this.#subject];
      return this.#code`(void [${this.checks.splice(0)}], ${this.#subject})`;
    }
    const path = this.read(place.of);
    // It grows in place, since a copy for each step would make a deep pattern slow.
    for (const token of getOrInsert(this.#steps, place, () => this.#stepTo(place, path)))
      path.push(token);
    return path;
  }

  /** What follows `of` to read a part of it. */
  #stepTo(place: Exclude<ValuePlace, { kind: "subject" }>, of: readonly Token[]): Token[] {
    const code = this.#code;
    if (place.kind === "field")
      return isWord(place.key) ? code`.${place.key}` : code`[${place.key}]`;
    if (place.kind === "element") {
      if (place.index < 0 && this.#audience === "checker") return code`[${this.#standIn(place)}]`;
      const index = this.#number(Math.abs(place.index));
      return place.index < 0 ? code`[${of}.length - ${index}]` : code`[${index}]`;
    }
    const [start, end] = place.skips.map((count) => this.#number(count));
    return place.skips[1] === 0 ? code`.slice(${start})` : code`.slice(${start}, -${end})`;
  }

  /** What a name is bound to, given that its pattern fits. */
  valueOf({ sources }: PatternBinding): Token[] {
    const code = this.#code;
    const read = (place: ValuePlace | null): Token[] =>
      place === null ? code`undefined` : this.read(place);
    if (sources.every(({ place }) => place?.id === sources[0].place?.id))
      return read(sources[0].place);
    const choices: Token[] = [];
    for (const [i, { when, place }] of sources.entries()) {
      // TypeScript does not always see that the last alternative is the only one left.
      if (when.length === 0 || (i === sources.length - 1 && this.#audience !== "checker"))
        return code`${choices} ${read(place)}`;
      choices.push(...code` ${this.all(when)} ? ${read(place)} :`);
    }
    return code`${choices} (() => { throw null; })()`;
  }

  /** That every test holds, and then `guard`. */
  all(tests: readonly Test[], guard: readonly Token[] | null = null): Token[] {
    const needed = tests.filter((test, i) => {
      // `canRead` tests for an object too. JavaScript needs nothing but that test.
      if (this.#audience === "javascript") return tests.length === 1 || !this.#isTag(test);
      const next = tests[i + 1];
      return test.kind !== "object" || !this.#isTag(next) || next.place.id !== test.place.id;
    });
    const isAlone = needed.length === 1 && guard === null;
    const conditions = needed.map((test) =>
      test.kind === "either" && !isAlone ? this.#code`(${this.#one(test)})` : this.#one(test),
    );
    if (guard !== null) conditions.push([...guard]);
    if (conditions.length === 0) return this.#code`true`;
    const [all] = conditions;
    for (const each of conditions.slice(1)) all.push(...this.#code` && ${each}`);
    return all;
  }

  /** TypeScript narrows `list[index]` if `index` is a constant, but never `list[list.length - 1]`. */
  #standIn({ id }: ValuePlace): Token {
    return getOrInsert(this.#indexes, id, () => {
      const name = this.#make.word(`index${this.#indexes.size}`);
      this.declarations.push(this.#code`const ${name}: number = 0;`);
      return name;
    });
  }

  #isTag(test: Test | undefined): boolean {
    return test?.kind === "has" && test.isTag && this.#audience !== "checker";
  }

  #one(test: Test): Token[] {
    const code = this.#code;
    if (test.kind === "either") {
      return test.options.flatMap((tests, i) => {
        const option = tests.length > 1 ? code`(${this.all(tests)})` : this.all(tests);
        return i === 0 ? option : code` || ${option}`;
      });
    }
    const tag = this.tags.get(test.place.id);
    const value = tag !== undefined && test.kind === "equals" ? [tag] : this.read(test.place);
    const isObject = (): Token[] =>
      code`typeof ${value} === "object" && ${this.read(test.place)} !== null`;
    switch (test.kind) {
      case "object":
        return isObject();
      case "array":
        return this.#audience === "javascript"
          ? code`Array.isArray(${value})`
          : code`isArray(${value})`;
      case "has": {
        const key = this.#key(test.key);
        if (!this.#isTag(test)) return code`${key} in ${value}`;
        return this.#audience === "javascript" ? isObject() : code`canRead(${value}, ${key})`;
      }
      case "lacks":
        return code`!(${this.#key(test.key)} in ${value})`;
      case "equals":
        return test.constant.kind === "literal" && Number.isNaN(test.constant.value)
          ? code`Number.isNaN(${value})`
          : code`${value} === ${test.constant.tokens}`;
      case "typeof":
        return code`typeof ${value} === ${test.name ?? this.#make.string(test.type)}`;
      case "range":
        return this.#within(value, test.place, test.range);
      case "instance":
        return code`${value} instanceof ${test.class}`;
      case "length":
        return test.isExact
          ? code`${value}.length === ${this.#number(test.length)}`
          : code`${value}.length >= ${this.#number(test.length)}`;
    }
  }

  #within(value: Token[], place: ValuePlace, range: RangePattern): Token[] {
    const code = this.#code;
    const { from, to, isInclusive } = range;
    const integers = this.#audience === "checker" ? integersIn(range, this.#make) : null;
    if (integers !== null) {
      // Only through `?.` does a type guard narrow the object whose tag it is given.
      const isNamed = place.kind === "field" && isWord(place.key);
      const part =
        place.kind !== "field" && place.kind !== "element"
          ? value
          : code`${value.slice(0, isNamed ? -2 : -1)}?.${value.slice(-1)}`;
      return code`(null as unknown as RangeTest<${integers}>)(${part}, 0)`;
    }
    const above = from === null ? [] : code`${value} >= ${from.tokens}`;
    if (to === null) return above;
    const below = isInclusive ? code`${value} <= ${to.tokens}` : code`${value} < ${to.tokens}`;
    return from === null ? below : code`${above} && ${below}`;
  }

  #key(key: Token): Token {
    return isWord(key) ? this.#make.string(key.text) : key;
  }

  #number(value: number): Token {
    return this.#make.token("number", String(value));
  }
}
