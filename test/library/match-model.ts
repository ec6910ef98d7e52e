// Random calls of `match!`, and a plain interpreter of their patterns.

import { isDeepStrictEqual } from "node:util";
import type { Random } from "../core/support/random.ts";

class Point {
  constructor(fields: object) {
    Object.assign(this, fields);
  }
}
const K = { one: 1, same: 1, b: "b" };
const valueOf = (text: string) => new Function("Point", "K", `return (${text});`)(Point, K);

const CONSTANTS = `0 1 2 0x1 -1 1n "a" 'a' "b" true null undefined NaN K.one K.same K.b`;
const OTHERS = `3 1.5 -0 2n "" "1" false (()=>1)`;
const RANGES = `0..=1 0..1 1..3 2.. ..1 ..=-1 K.one..=2 1n..=2n`;
const KEYS = ["a", "b", "kind", "length"];

export interface ModelPattern {
  readonly text: string;
  /** The bindings of each way in which the value fits, in order. */
  fits(value): object[];
  /** The text of a value that is likely to fit. */
  sample(): string;
  readonly takesMissing?: boolean;
}

export class PatternMaker {
  constructor(readonly random: Random) {}

  /** One that binds exactly these names. */
  pattern(names: string[], depth: number): ModelPattern {
    const { random } = this;
    if (depth <= 0 || random.oneIn(5)) return names.length ? this.name(names, depth) : this.leaf();
    return random
      .pick([this.object, this.object, this.array, this.or])
      .call(this, names, depth - 1);
  }

  leaf(): ModelPattern {
    const { random } = this;
    const test = (text, holds, sample = () => this.value(0), takesMissing = false) => ({
      text,
      fits: (value) => (holds(value) ? [{}] : []),
      sample,
      takesMissing,
    });
    if (random.oneIn(6)) return test("_", () => true);
    if (random.oneIn(8)) {
      const type = random.word("string number object undefined function");
      return test(`typeof "${type}"`, (v) => typeof v === type, undefined, type === "undefined");
    }
    if (random.oneIn(8)) {
      const text = random.word(RANGES);
      const [from, to] = text.split(/\.\.=?/).map((bound) => (bound ? valueOf(bound) : null));
      const isBelow = (v) => to === null || v < to || (text.includes("=") && v === to);
      return test(
        text,
        (v) => typeof v === typeof (from ?? to) && (from === null || v >= from) && isBelow(v),
      );
    }
    const text = random.word(CONSTANTS);
    const constant = valueOf(text);
    const equals = (value) => value === constant || (text === "NaN" && Number.isNaN(value));
    return test(text, equals, () => text, text === "undefined");
  }

  name([name, ...others]: string[], depth: number): ModelPattern {
    if (others.length === 0 && !this.random.oneIn(4))
      return { text: name, fits: (value) => [{ [name]: value }], sample: () => this.value(1) };
    const inner = this.pattern(others, depth - 1);
    const fits = (value) => inner.fits(value).map((bound) => ({ ...bound, [name]: value }));
    return { ...inner, text: `${name} @ (${inner.text})`, fits };
  }

  or(names: string[], depth: number): ModelPattern {
    const sides = [0, 1].map(() => this.pattern(names, depth));
    return {
      text: sides.map(({ text }) => text).join(" | "),
      fits: (value) => sides.flatMap((side) => side.fits(value)),
      sample: () => this.random.pick(sides).sample(),
      takesMissing: sides.some(({ takesMissing }) => takesMissing),
    };
  }

  object(names: string[], depth: number): ModelPattern {
    const { random } = this;
    const isClass = random.oneIn(6);
    const parts = this.parts(names, depth);
    const first = random.below(2);
    const fields = (write) => parts.map((part, i) => write(KEYS[(first + i) % 4], part)).join(", ");
    const read = (value, i) => {
      const key = KEYS[(first + i) % 4];
      return key in value || parts[i].takesMissing ? parts[i].fits(value[key]) : [];
    };
    const isKind = (value) =>
      isClass ? value instanceof Point : typeof value === "object" && value !== null;
    return {
      text: `${isClass ? "Point " : ""}{ ${fields((key, { text }) => `${random.oneIn(5) ? `"${key}"` : key}: ${text}`)} }`,
      fits: (value) => (isKind(value) ? product(parts.map((_, i) => read(value, i))) : []),
      sample: () =>
        `${isClass ? "new Point" : ""}({ ${fields((key, part) => (random.oneIn(6) ? "...{}" : `${key}: ${part.sample()}`))} })`,
    };
  }

  array(names: string[], depth: number): ModelPattern {
    const parts = this.parts(names, depth);
    const rest = this.random.oneIn(3) ? this.random.below(parts.length) : -1;
    const elements = (value) => {
      if (rest < 0) return value.length === parts.length ? value : null;
      const end = value.length - (parts.length - rest - 1);
      return end < rest
        ? null
        : [...value.slice(0, rest), value.slice(rest, end), ...value.slice(end)];
    };
    const filler = () => `...[${this.random.oneIn(2) ? this.value(0) : ""}]`;
    return {
      text: `[${parts.map(({ text }, i) => (i === rest ? `...(${text})` : text)).join(", ")}]`,
      fits(value) {
        const values = Array.isArray(value) ? elements(value) : null;
        return values === null ? [] : product(parts.map((part, i) => part.fits(values[i])));
      },
      sample: () => `[${parts.map((part, i) => (i === rest ? filler() : part.sample()))}]`,
    };
  }

  parts(names: string[], depth: number) {
    const shares: string[][] = Array.from({ length: 1 + this.random.below(3) }, () => []);
    for (const name of names) this.random.pick(shares).push(name);
    return shares.map((share) => this.pattern(share, depth));
  }

  value(depth: number): string {
    const { random } = this;
    if (depth <= 0 || random.oneIn(2)) return random.word(`${CONSTANTS} ${OTHERS}`);
    const [a, b] = [this.value(depth - 1), this.value(depth - 1)];
    return random.pick([`[${a}, ${b}]`, `[${a}]`, `({ a: ${a}, b: ${b} })`, `({ b: ${a} })`]);
  }
}

function product(lists: object[][]) {
  return lists.reduce((all, list) => all.flatMap((a) => list.map((b) => ({ ...a, ...b }))), [{}]);
}

/** The places that a call may stand in, each of which is lowered in its own way. */
const PLACES = [
  (call) => `return ${call};`,
  (call) => `const result = ${call}; return result;`,
  (call) =>
    `const result = [${call.replace("=> [", "=> s === stop ? leave!() : [")}]; return result[0];`,
  (call) =>
    `let result; for (;;) { ${call.replaceAll("=> [", "=> result = [")}; break; } return result;`,
];

export function randomMatch(maker: PatternMaker) {
  const { random } = maker;
  const arms = Array.from({ length: 1 + random.below(5) }, () => {
    // `s` is also the name of the value.
    const names = random.pick([[], [], ["x"], ["x"], ["x", "y"], ["s"]]);
    const guard = random.oneIn(3) ? random.below(4) : null;
    return { names, pattern: maker.pattern(names, random.below(4)), guard };
  });
  const texts = arms.map(({ names, pattern, guard }, i) => {
    const condition = guard === null ? "" : ` if ask(${guard}, [${i}, ${names}])`;
    return `${pattern.text}${condition} => [${i}, ${names}]`;
  });
  const call = `match!(${random.oneIn(3) ? "(s)" : "s"}, { ${texts.join(", ")} })`;
  const samples = arms.flatMap(({ pattern }) => [1, 2, 3].map(() => pattern.sample()));
  return {
    code: `(s) => { ${random.pick(PLACES)(call)} }`,
    values: [...samples, maker.value(2), maker.value(2)],
    /** What the call gives for a value, or "none". */
    interpret(value: unknown, ask) {
      for (const [i, { names, pattern, guard }] of arms.entries()) {
        for (const bound of pattern.fits(value)) {
          const result = [i, ...names.map((name) => bound[name])];
          if (guard === null || ask(guard, result)) return result;
        }
      }
      return "none";
    },
  };
}

/**
 * Runs a call and its interpreter on each of its values, and says where they first differ. A guard
 * holds for the n-th different bindings that it is asked about, so each alternative must be tried in turn.
 */
export function compare({ code, values, interpret }, compile) {
  for (const text of values) {
    const value = valueOf(text);
    const [actual, expected] = [
      (ask) => compile(ask, Point, K)(value),
      (ask) => interpret(value, ask),
    ].map(outcomeOf);
    if (!isDeepStrictEqual(actual, expected))
      return `${code}\nfor ${text}\ngave ${JSON.stringify([actual, expected], (_, v) => (typeof v === "object" ? v : String(v)))}`;
  }
}

function outcomeOf(run) {
  const asked: unknown[] = [];
  const ask = (n: number, bound: unknown[]) => {
    if (!asked.some((other) => isDeepStrictEqual(other, bound))) asked.push(bound);
    return n === asked.findIndex((other) => isDeepStrictEqual(other, bound));
  };
  try {
    return { result: run(ask), asked };
  } catch (error) {
    return { result: error.message.startsWith("no arm") ? "none" : error.message, asked };
  }
}
