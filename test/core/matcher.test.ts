// Compares the matcher with one that tries every reading in turn, in the order of preference that
// the language gives. The template prints all captures, so transcription is compared as well.

import fc from "fast-check";
import { expect, test } from "vitest";
import { MacroError } from "../../src/index.ts";
import { attempt, evaluate } from "./support/expansion.ts";
import { Random, SCALE } from "./support/random.ts";

/** An array is a group in square brackets. */
type Tree = string | Tree[];

type Element =
  | { kind: "token"; text: string }
  | { kind: "capture"; fragment: string }
  | { kind: "group" | "inner"; body: Element[] }
  | { kind: "repetition"; body: Element[]; operator: string; separator: string };

/** What an element captured: its text, and one entry for each of its parts or rounds. */
interface Match {
  readonly text: string;
  readonly parts: Match[];
}

interface Cursor {
  readonly at: number;
  /** An expression was cut short, which only a literal token may do. */
  readonly isCut: boolean;
}

const TOKENS = ["a", "b", "1", "|", ";"];
const isName = (tree?: Tree) => tree === "a" || tree === "b";
const isOperand = (tree?: Tree) => isName(tree) || tree === "1";
const ACCEPTS = {
  tt: (tree?: Tree) => tree !== undefined,
  ident: isName,
  literal: (tree?: Tree) => tree === "1",
};

function spell(trees: Tree[]): string {
  return trees.map((tree) => (Array.isArray(tree) ? `[ ${spell(tree)} ]` : tree)).join(" ");
}

/** There a `tt` may also take the `|` that has cut an expression short, which the reference does not model. */
function offersTreeAndBar(rule: Element[]) {
  const text = JSON.stringify(rule);
  return ['"repetition"', '"expr"', '"tt"', '"|"'].every((part) => text.includes(part));
}

class Reference {
  constructor(readonly trees: Tree[]) {}

  whole(elements: Element[]) {
    for (const [{ at }, matches] of this.#sequence(elements, { at: 0, isCut: false }))
      if (at === this.trees.length) return matches;
    return null;
  }

  *#sequence([first, ...rest]: Element[], cursor: Cursor): Generator<[Cursor, Match[]]> {
    if (first === undefined) return yield [cursor, []];
    for (const [next, parts] of this.#element(first, cursor)) {
      const text = spell(this.trees.slice(cursor.at, next.at));
      for (const [end, matches] of this.#sequence(rest, next))
        yield [end, [{ text, parts }, ...matches]];
    }
  }

  *#element(element: Element, cursor: Cursor): Generator<[Cursor, Match[]]> {
    const tree = this.trees[cursor.at];
    const next = { at: cursor.at + 1, isCut: false };
    if (element.kind === "token") {
      if (tree === element.text) yield [next, []];
    } else if (element.kind === "group") {
      const parts = Array.isArray(tree) && new Reference(tree).whole(element.body);
      if (parts) yield [next, parts];
    } else if (element.kind === "inner") {
      yield* this.#sequence(element.body, cursor);
    } else if (element.kind === "repetition") {
      yield* this.#rounds(element, cursor, 0);
    } else if (element.kind === "capture" && !cursor.isCut) {
      if (element.fragment === "expr") yield* this.#expression(cursor.at);
      else if (ACCEPTS[element.fragment](tree)) yield [next, []];
    }
  }

  /** Operands with `|` between them, the shortest first. */
  *#expression(start: number): Generator<[Cursor, Match[]]> {
    for (let at = start, isCut = true; isCut && isOperand(this.trees[at]); at += 2) {
      isCut = this.trees[at + 1] === "|" && isOperand(this.trees[at + 2]);
      yield [{ at: at + 1, isCut }, []];
    }
  }

  /** The most rounds first. */
  *#rounds(element, cursor: Cursor, done: number): Generator<[Cursor, Match[]]> {
    const { body, operator, separator } = element;
    const lead: Element[] = done > 0 && separator ? [{ kind: "token", text: separator }] : [];
    if (operator !== "?" || done === 0) {
      for (const [next, parts] of this.#sequence([...lead, ...body], cursor))
        for (const [end, rounds] of this.#rounds(element, next, done + 1))
          yield [end, [{ text: "", parts: parts.slice(lead.length) }, ...rounds]];
    }
    if (operator !== "+" || done > 0) yield [cursor, []];
  }
}

/** A capture is named after its path. `template` gives an array that holds every capture. */
function ruleOf(elements: Element[], path = "$x"): { matcher: string; template: string } {
  const rules = elements.map((element, index) => {
    const name = `${path}_${index}`;
    if (element.kind === "token") return [element.text, ""];
    if (element.kind === "capture") return [`${name}:${element.fragment}`, `stringify!(${name}),`];
    const { matcher, template } = ruleOf(element.body, name);
    if (element.kind === "inner") return [`${name}:( ${matcher} )`, `stringify!(${name}),`];
    if (element.kind !== "repetition") return [`[ ${matcher} ]`, template];
    const rounds = template === "" ? "" : `[ $( [ ${template} ] ),* ],`;
    return [`$( ${matcher} ) ${element.separator}${element.operator}`, rounds];
  });
  return {
    matcher: rules.map(([part]) => part).join(" "),
    template: rules.map(([, part]) => part).join(""),
  };
}

function capturesOf(elements: Element[], matches: Match[]): unknown[] {
  return elements.flatMap((element, index) => {
    const { text, parts } = matches[index];
    if (element.kind === "token") return [];
    if (element.kind === "capture" || element.kind === "inner") return [text];
    if (element.kind === "group") return capturesOf(element.body, parts);
    if (ruleOf(element.body).template === "") return [];
    return [parts.map((round) => capturesOf(element.body, round.parts))];
  });
}

/** Input that the elements match, but for a slip now and then. */
function inputFor(elements: Element[], random: Random): Tree[] {
  return elements.flatMap((element): Tree[] => {
    if (random.oneIn(15)) return random.oneIn(2) ? [] : [random.pick(TOKENS)];
    if (element.kind === "token") return [element.text];
    if (element.kind === "group") return [inputFor(element.body, random)];
    if (element.kind === "capture") {
      const samples = {
        tt: TOKENS,
        ident: ["a", "b"],
        literal: ["1"],
        expr: ["a", "b | 1", "a | b | a"],
      };
      return random.pick<string>(samples[element.fragment]).split(" ");
    }
    if (element.kind !== "repetition") return inputFor(element.body, random);
    return Array.from({ length: random.below(element.operator === "?" ? 2 : 4) }, (_, round) => [
      ...(round > 0 && element.separator ? [element.separator] : []),
      ...inputFor(element.body, random),
    ]).flat();
  });
}

function matchers(fragments: string[], brackets: ("group" | "inner")[], depth: number) {
  const token = fc.record({ kind: fc.constant("token"), text: fc.constantFrom(...TOKENS) });
  const capture = fc.record({
    kind: fc.constant("capture"),
    fragment: fc.constantFrom(...fragments),
  });
  const single = fc.oneof(token, capture);
  if (depth === 0) return fc.array(single, { maxLength: 2 });
  const body = matchers(fragments, brackets, depth - 1);
  // Each round takes a token, so that none repeats for ever.
  const round = fc.tuple(body, single, fc.boolean());
  const repetition = fc
    .tuple(round, fc.constantFrom("*", "+", "?"), fc.constantFrom("", "", "|", ";"))
    .map(([[others, one, isFirst], operator, separator]) => ({
      kind: "repetition",
      body: isFirst ? [one, ...others] : [...others, one],
      operator,
      separator: operator === "?" ? "" : separator,
    }));
  const nested = brackets.map((kind) => fc.record({ kind: fc.constant(kind), body }));
  return fc.array(fc.oneof(single, repetition, repetition, ...nested), { maxLength: 3 });
}

test.each([
  ["tokens, groups and repetitions", matchers(["tt", "ident", "literal"], ["group", "inner"], 2)],
  ["expressions that a token may cut short", matchers(["expr", "expr", "tt", "ident"], [], 2)],
])("the first rule that can match captures what the reference does: %s", (_title, matcher) => {
  const outcomes = new Set<unknown>();
  const property = fc.property(matcher, matcher, fc.nat(), (first, second, seed) => {
    const rules: Element[][] = [first, second];
    const input = inputFor(rules[seed % 2], new Random(seed));
    fc.pre(spell(input).length < 40);
    fc.pre(!rules.some(offersTreeAndBar));
    const matches = rules.map((rule) => new Reference(input).whole(rule));
    const winner = matches.findIndex((match) => match !== null);
    const expected =
      winner < 0 ? "no-rule-matches" : [winner, ...capturesOf(rules[winner], matches[winner]!)];

    const body = rules
      .map((rule) => ruleOf(rule))
      .map((rule, index) => `(${rule.matcher}) => { [${index}, ${rule.template}] };`);
    const code = `macro_rules! m {\n${body.join("\n")}\n}\nconst result = m!(${spell(input)});`;
    const result = attempt(code);
    const actual =
      result instanceof MacroError
        ? result.diagnostics[0].code
        : evaluate(`${result.code}; return result;`);
    const unspaced = (value: unknown) => JSON.stringify(value).replaceAll(" ", "");
    expect(unspaced(actual), code).toBe(unspaced(expected));
    outcomes.add(winner);
  });
  fc.assert(property, { seed: 1, numRuns: 600 * SCALE });
  expect(outcomes).toEqual(new Set([-1, 0, 1]));
});
