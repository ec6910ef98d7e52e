// What a type checker is told beyond the conditions. TypeScript narrows a variable or a path at a
// time, so it cannot tell that `[null, null]` and `[a, null]` leave no `null` for `a`, nor that the
// arms cover a nested union. So the patterns are written as types too, and the types in
// `std/runtime/coverage.ts` work that out.

import { type Quote, quote } from "../../../syntax/tokens/quote.ts";
import type { TokenMaker } from "../../../syntax/tokens/token-maker.ts";
import { isWord, type Token } from "../../../syntax/tokens/token.ts";
import {
  type ArrayPattern,
  boundOf,
  type FieldPattern,
  isConstant,
  type ObjectPattern,
  type Pattern,
  type RangePattern,
  subpatternsOf,
} from "./patterns.ts";

/**
 * Some patterns have no exact type, such as `0..1e9` or `Limits.max`. This says which way to err:
 * `covers` as far as is useful against a forgotten case, `takes` only what surely fits, and `admits`
 * all that may fit.
 */
type Estimate = "covers" | "takes" | "admits";

/** A range of no more integers than this covers each of them. */
const MAX_ENUMERATED = 1000;

export class TypeWriter {
  readonly #make: TokenMaker;
  readonly #code: Quote;
  readonly #subject: Token;

  constructor(make: TokenMaker, code: Quote, subject: Token) {
    this.#make = make;
    this.#code = code;
    this.#subject = subject;
  }

  /** `true`, or what none of the patterns fits. */
  coverage(patterns: readonly Pattern[]): Token[] {
    return this.#code`Coverage<typeof ${this.#subject}, ${this.#all(patterns.toReversed(), "covers")}>`;
  }

  /** `value`, which `pattern` binds to `name`, less what the `earlier` patterns have taken. */
  narrowed(value: Token[], name: Token, pattern: Pattern, earlier: readonly Pattern[]): Token[] {
    const code = this.#code;
    const left = code`Untaken<typeof ${this.#subject}, ${this.#all(earlier, "takes")}>`;
    const type = this.#typeOfBinding(name, pattern, left);
    return code`(null as unknown as Narrower<${type}>)(${value}, null as unknown as IsResolved<${type}>)`;
  }

  /** For each key of the pattern, an expression that is an error if no member of the type has it. */
  keyChecks(pattern: Pattern, type = this.#code`typeof ${this.#subject}`): Token[][] {
    const code = this.#code;
    if (pattern.kind !== "object")
      return this.#partsOf(pattern, type).flatMap(([each, part]) => this.keyChecks(each, part));
    const whole = this.#holder(pattern, type);
    const tag = pattern.fields.find((field) => isConstant(field.pattern, true));
    return pattern.fields.flatMap((field) => {
      const { key } = field;
      const members =
        tag === undefined || tag === field
          ? whole
          : code`Fitting<${whole}, ${this.#shape(code`object`, [tag], "admits")}>`;
      const name = this.#key(field);
      const holder = code`(null as unknown as KeyReader<${name}>)(null as unknown as MembersByKey<${members}, ${name}>)`;
      return [
        isWord(key) ? code`${holder}.${key}` : code`${holder}[${key}]`,
        ...this.keyChecks(field.pattern, code`PartOf<${members}, ${name}>`),
      ];
    });
  }

  #typeOfBinding(name: Token, pattern: Pattern, whole: Token[]): Token[] {
    const code = this.#code;
    const type = code`Fitting<${whole}, ${this.#type(pattern, "admits")}>`;
    if (pattern.kind === "binding" && pattern.name.text === name.text) return type;
    return this.#partsOf(pattern, type)
      .filter(([each]) => binds(each, name))
      .flatMap(([each, part]) => code` | (${this.#typeOfBinding(name, each, part)})`);
  }

  /** The patterns right within one, each with the type of what it is tried on. */
  #partsOf(pattern: Pattern, type: Token[]): [Pattern, Token[]][] {
    if (pattern.kind === "array") return this.#elementsOf(pattern, type);
    if (pattern.kind !== "object") return subpatternsOf(pattern).map((each) => [each, type]);
    const whole = this.#holder(pattern, type);
    return pattern.fields.map((f) => [f.pattern, this.#code`PartOf<${whole}, ${this.#key(f)}>`]);
  }

  #holder({ class: path }: ObjectPattern, type: Token[]): Token[] {
    return path === null ? type : this.#code`InstanceOf<${type}, ${this.#instance(path)}>`;
  }

  #elementsOf({ before, rest, after }: ArrayPattern, type: Token[]): [Pattern, Token[]][] {
    const code = this.#code;
    const others = rest === null ? [] : [rest, ...after];
    return [
      ...before.map((each, i): [Pattern, Token[]] => [
        each,
        code`PartOf<${type}, ${this.#number(i)}>`,
      ]),
      ...others.map((each, i): [Pattern, Token[]] => [
        each,
        i === 0 ? code`unknown` : code`PartOf<${type}, number>`,
      ]),
    ];
  }

  #all(patterns: readonly Pattern[], estimate: Estimate): Token[] {
    const code = this.#code;
    return code`[${patterns.flatMap((each) => code`${this.#type(each, estimate)},`)}]`;
  }

  #type(pattern: Pattern, estimate: Estimate): Token[] {
    const code = this.#code;
    const inexact = (): Token[] => (estimate === "admits" ? code`unknown` : code`{ or: [] }`);
    switch (pattern.kind) {
      case "wildcard":
        return code`unknown`;
      case "binding":
        return pattern.pattern === null ? code`unknown` : this.#type(pattern.pattern, estimate);
      case "literal":
        return typeof pattern.value === "number" && !Number.isFinite(pattern.value)
          ? inexact()
          : [...pattern.tokens];
      case "path":
        return estimate === "takes"
          ? code`Unit<typeof ${pattern.tokens}>`
          : code`typeof ${pattern.tokens}`;
      case "typeof":
        if (pattern.type === "function") return code`Function`;
        if (pattern.type === "object") return code`{ or: [null, { of: object; has: [] }] }`;
        return [this.#make.word(pattern.type)];
      case "range":
        return (estimate === "admits" ? null : integersIn(pattern, this.#make)) ?? inexact();
      case "or":
        return code`{ or: ${this.#all(pattern.alternatives, estimate)} }`;
      case "object":
        // Types are structural and `instanceof` is not: to TypeScript, any `Error` is a `RangeError`.
        return pattern.class !== null && estimate !== "covers"
          ? inexact()
          : this.#object(pattern, estimate);
      case "array":
        return this.#array(pattern, estimate);
    }
  }

  #object({ class: path, fields }: ObjectPattern, estimate: Estimate): Token[] {
    return this.#shape(path === null ? this.#code`object` : this.#instance(path), fields, estimate);
  }

  #shape(kind: Token[], fields: readonly FieldPattern[], estimate: Estimate): Token[] {
    const code = this.#code;
    const parts = fields.flatMap(
      (field) => code`[${this.#key(field)}, ${this.#type(field.pattern, estimate)}],`,
    );
    return code`{ of: ${kind}; has: [${parts}] }`;
  }

  #array({ before, rest, after }: ArrayPattern, estimate: Estimate): Token[] {
    const code = this.#code;
    const isOpen = rest !== null;
    if (isOpen && estimate === "takes" && ![rest, ...after].every(takesAll))
      return code`{ or: [] }`;
    const slots = [...before, ...(estimate === "covers" ? [] : after)].flatMap(
      () => code`unknown,`,
    );
    const parts = before.flatMap(
      (each, i) => code`[${this.#number(i)}, ${this.#type(each, estimate)}],`,
    );
    return code`{ of: readonly [${slots} ${isOpen ? code`...unknown[]` : []}]; has: [${parts}] }`;
  }

  #instance(path: readonly Token[]): Token[] {
    return this.#code`typeof ${path}.prototype`;
  }

  #key({ key, name }: FieldPattern): Token {
    return key.kind === "number" ? key : this.#make.string(name);
  }

  #number(value: number): Token {
    return this.#make.token("number", String(value));
  }
}

/** As a union; `null` if they are too many, or not known. */
export function integersIn(
  { from, to, isInclusive, type }: RangePattern,
  make: TokenMaker,
): Token[] | null {
  const [low, high] = [boundOf(from), boundOf(to)];
  if (type === "bigint" || typeof low !== "number" || typeof high !== "number") return null;
  if (high - low > MAX_ENUMERATED || !Number.isSafeInteger(Math.ceil(low))) return null;
  const code = quote(make);
  const members: Token[] = [];
  for (let n = Math.ceil(low); isInclusive ? n <= high : n < high; n++) {
    const digits = make.token("number", String(Math.abs(n)));
    members.push(...(n < 0 ? code` | -${digits}` : code` | ${digits}`));
  }
  return members.length === 0 ? null : members;
}

function binds(pattern: Pattern, name: Token): boolean {
  if (pattern.kind === "binding" && pattern.name.text === name.text) return true;
  return subpatternsOf(pattern).some((each) => binds(each, name));
}

function takesAll(pattern: Pattern): boolean {
  return pattern.kind === "wildcard" || (pattern.kind === "binding" && pattern.pattern === null);
}
