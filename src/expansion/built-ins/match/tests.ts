// Takes a pattern apart into the tests that it makes of a value, and the names that it binds. For
// a value `s`, the pattern `{ kind: "circle", r }` gives
//
//     tests     s is an object; s has kind; s.kind equals "circle"; s has r
//     bindings  r = s.r

import type { Budget } from "../../../syntax/limits.ts";
import { getOrInsert } from "../../../syntax/maps.ts";
import type { Mark } from "../../../syntax/tokens/origin.ts";
import type { Token } from "../../../syntax/tokens/token.ts";
import { areExclusive } from "./exclusion.ts";
import {
  type ArrayPattern,
  type ConstantPattern,
  type FieldPattern,
  isConstant,
  isSameName,
  namesUndefined,
  type ObjectPattern,
  type Pattern,
  type RangePattern,
} from "./patterns.ts";

/** The value that is matched, or a part of it. Equal places have equal ids. */
export type ValuePlace = { readonly id: string } & (
  | { readonly kind: "subject" }
  | { readonly kind: "field"; readonly of: ValuePlace; readonly key: Token }
  /** A negative index counts from the end. */
  | { readonly kind: "element"; readonly of: ValuePlace; readonly index: number }
  | { readonly kind: "slice"; readonly of: ValuePlace; readonly skips: readonly [number, number] }
);

/** Equal tests have equal ids. */
export type Test = { readonly id: string; readonly place: ValuePlace } & TestKind;

type TestKind =
  | { readonly kind: "object" | "array" }
  /** `isTag`: a comparison with constants follows, which a missing property would fail anyway. */
  | {
      readonly kind: "has";
      readonly field: ValuePlace;
      readonly key: Token;
      readonly isTag: boolean;
    }
  | { readonly kind: "lacks"; readonly key: Token }
  | { readonly kind: "equals"; readonly constant: ConstantPattern }
  | { readonly kind: "typeof"; readonly type: string; readonly name: Token | null }
  | { readonly kind: "range"; readonly range: RangePattern }
  | { readonly kind: "instance"; readonly class: readonly Token[] }
  | { readonly kind: "length"; readonly length: number; readonly isExact: boolean }
  | { readonly kind: "either"; readonly options: readonly (readonly Test[])[] };

export interface PatternBinding {
  readonly name: Token;
  /** It takes the first of these whose tests hold. No place means a missing property. */
  readonly sources: readonly {
    readonly when: readonly Test[];
    readonly place: ValuePlace | null;
  }[];
}

/** One way in which a pattern can fit. */
export interface Fit {
  readonly tests: readonly Test[];
  readonly bindings: readonly PatternBinding[];
}

export const SUBJECT: ValuePlace = { kind: "subject", id: "" };

const COPY_COST = 64;
const ALWAYS: Fit = { tests: [], bindings: [] };

export class TestMaker {
  readonly #budget: Budget;
  readonly #marks = new Map<Mark | null, number>();
  #splits = false;

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  /**
   * Without `splits` there is one fit. With it, alternatives that may fit the same value stay
   * apart, so that a guard can be tried for each: `[x, _] | [_, x] if x > 3`.
   */
  fitsOf(pattern: Pattern, splits: boolean): Fit[] {
    this.#splits = splits;
    return this.#fits(pattern, SUBJECT);
  }

  #fits(pattern: Pattern, place: ValuePlace): Fit[] {
    switch (pattern.kind) {
      case "wildcard":
        return [ALWAYS];
      case "binding": {
        const bindings = [{ name: pattern.name, sources: [{ when: [], place }] }];
        const own = [{ tests: [], bindings }];
        return pattern.pattern === null ? own : this.#both(own, this.#fits(pattern.pattern, place));
      }
      case "literal":
      case "path":
        return only(test(place, `=${this.#idOf(pattern)}`, { kind: "equals", constant: pattern }));
      case "typeof":
        return only(typeTest(place, pattern.type, pattern.name));
      case "range": {
        const [from, to] = [pattern.from, pattern.to].map((bound) => bound && this.#idOf(bound));
        const id = `${from}..${pattern.isInclusive}${to}`;
        const bounds = test(place, id, { kind: "range", range: pattern });
        return only(typeTest(place, pattern.type, null), bounds);
      }
      case "object":
        return this.#object(pattern, place);
      case "array":
        return this.#array(pattern, place);
      case "or":
        return this.#either(
          pattern.alternatives.flatMap((alternative) => this.#fits(alternative, place)),
          place,
        );
    }
  }

  /** The tag is tested first, since it is what arms have in common. Reading a path may throw, so one keeps its turn. */
  #object({ class: path, fields }: ObjectPattern, place: ValuePlace): Fit[] {
    let fits = only(
      path === null
        ? test(place, "object", { kind: "object" })
        : test(place, `new ${this.#idOfPath(path)}`, { kind: "instance", class: path }),
    );
    const tag = fields.find(
      ({ pattern }, i) => isConstant(pattern, i === 0) && !namesUndefined(pattern),
    );
    for (const field of tag ? [tag, ...fields.filter((other) => other !== tag)] : fields)
      fits = this.#both(fits, this.#field(field, place, field === tag && path === null));
    return fits;
  }

  #field({ key, name, pattern }: FieldPattern, of: ValuePlace, isTag: boolean): Fit[] {
    const field: ValuePlace = { kind: "field", id: `${of.id}.${JSON.stringify(name)}`, of, key };
    const has = only(test(of, `has ${field.id}`, { kind: "has", field, key, isTag }));
    const fits = this.#fits(pattern, field);
    if (!namesUndefined(pattern)) return this.#both(has, fits);
    // Whatever such a pattern binds, it binds to the property itself.
    const lacks = test(of, `lacks ${field.id}`, { kind: "lacks", key });
    const orMissing = ({ tests, bindings }: Fit): Fit => ({
      tests: tests.length === 0 ? tests : [eitherTest(of, [[lacks], tests])],
      bindings: bindings.map((binding) => ({
        name: binding.name,
        sources: [{ when: [lacks], place: null }, ...binding.sources],
      })),
    });
    return fits.flatMap((fit) =>
      fit.tests.every(acceptsUndefined) ? [orMissing(fit)] : this.#both(has, [fit]),
    );
  }

  #array({ before, rest, after }: ArrayPattern, of: ValuePlace): Fit[] {
    const length = before.length + after.length;
    const isExact = rest === null;
    let fits = only(test(of, "array", { kind: "array" }));
    const add = (more: Fit[]): Fit[] => (fits = this.#both(fits, more));
    const element = (pattern: Pattern, index: number): Fit[] =>
      this.#fits(pattern, { kind: "element", id: `${of.id}[${index}]`, of, index });
    if (isExact || length > 0)
      add(only(test(of, `length ${length} ${isExact}`, { kind: "length", length, isExact })));
    before.forEach((pattern, i) => add(element(pattern, i)));
    if (rest !== null) {
      const skips = [before.length, after.length] as const;
      add(this.#fits(rest, { kind: "slice", id: `${of.id}[${skips}]`, of, skips }));
    }
    after.forEach((pattern, i) => add(element(pattern, i - after.length)));
    return fits;
  }

  #both(firsts: readonly Fit[], seconds: readonly Fit[]): Fit[] {
    const fits: Fit[] = [];
    for (const first of firsts) {
      for (const second of seconds) {
        const tests = first.tests.concat(second.tests);
        const bindings = first.bindings.concat(second.bindings);
        // Each further fit is a copy of the arm.
        this.#budget.spend(
          (fits.length > 0 ? COPY_COST : 1) * (1 + tests.length + bindings.length),
        );
        fits.push({ tests, bindings });
      }
    }
    return fits;
  }

  /** The tests that all alternatives start with are made once. */
  #either(fits: readonly Fit[], place: ValuePlace): Fit[] {
    if (this.#splits && this.#mayOverlap(fits)) return [...fits];
    const [first] = fits;
    const differs = first.tests.findIndex(({ id }, i) => fits.some((f) => f.tests[i]?.id !== id));
    const shared = differs < 0 ? first.tests.length : differs;
    const options = fits.map(({ tests }) => tests.slice(shared));
    // In `{ a: 1 } | { a: _ }`, the second needs the test for `a` that the first can do without.
    const tests = first.tests
      .slice(0, shared)
      .map((own, i) => fits.map((fit) => fit.tests[i]).find((each) => !isTag(each)) ?? own);
    if (options.every(({ length }) => length > 0)) tests.push(eitherTest(place, options));
    const bindings = first.bindings.map(({ name }) => ({
      name,
      sources: fits.flatMap((fit, i) =>
        fit.bindings
          .filter((binding) => isSameName(binding.name, name))
          .flatMap(({ sources }) => sources)
          .map((source) => ({ when: [...options[i], ...source.when], place: source.place })),
      ),
    }));
    return [{ tests, bindings }];
  }

  #mayOverlap(fits: readonly Fit[]): boolean {
    this.#budget.spend(fits.length ** 2);
    const overlap = (a: Fit, b: Fit): boolean =>
      !areExclusive(a.tests, b.tests, bindSame(a, b) ? "paths-differ" : "none");
    return fits.some((fit, i) => fits.slice(0, i).some((other) => overlap(fit, other)));
  }

  #idOf(constant: ConstantPattern): string {
    if (constant.kind === "path") return this.#idOfPath(constant.tokens);
    return `${typeof constant.value} ${JSON.stringify(String(constant.value))}`;
  }

  #idOfPath(path: readonly Token[]): string {
    const author = getOrInsert(this.#marks, path[0].mark, () => this.#marks.size);
    return `${author} ${path.map(({ text }) => text).join("")}`;
  }
}

export function isTag(question: Test): boolean {
  return question.kind === "has" && question.isTag;
}

/** Whether the two bind the same names to the same parts. */
export function bindSame(a: Pick<Fit, "bindings">, b: Pick<Fit, "bindings">): boolean {
  const placeOf = ({ sources }: PatternBinding): string | undefined =>
    sources.length === 1 ? sources[0].place?.id : undefined;
  return (
    a.bindings.length === b.bindings.length &&
    a.bindings.every((binding, i) => {
      const place = placeOf(binding);
      const other = b.bindings[i];
      return (
        place !== undefined && place === placeOf(other) && isSameName(binding.name, other.name)
      );
    })
  );
}

function test(place: ValuePlace, id: string, question: TestKind): Test {
  return { id: `${place.id} ${id}`, place, ...question };
}

function typeTest(place: ValuePlace, type: string, name: Token | null): Test {
  return test(place, `typeof ${type}`, { kind: "typeof", type, name });
}

function eitherTest(place: ValuePlace, given: readonly (readonly Test[])[]): Test {
  const options = given.flatMap((option) =>
    option.length === 1 && option[0].kind === "either" ? option[0].options : [option],
  );
  const id = options.map((option) => option.map((each) => each.id).join("&")).join("|");
  return test(place, `(${id})`, { kind: "either", options });
}

function only(...tests: Test[]): Fit[] {
  return [{ tests, bindings: [] }];
}

function acceptsUndefined(question: TestKind): boolean {
  if (question.kind === "either") return question.options.some((o) => o.every(acceptsUndefined));
  if (question.kind === "equals") return namesUndefined(question.constant);
  return question.kind === "typeof" && question.type === "undefined";
}
