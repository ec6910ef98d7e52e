// Types, and values that are meant to be of them or nearly so. The compiler says which are.

import type { Random } from "../core/support/random.ts";

interface RandomType {
  readonly text: string;
  /** A value, as JSON. */
  value(): unknown;
}

interface RandomObject extends RandomType {
  readonly keys: readonly string[];
  value(): Record<string, unknown>;
}

const SCALARS = [
  "",
  "a",
  "b",
  "u-1",
  "u-x",
  "u-1e3",
  "u-",
  "a.b",
  "A",
  0,
  1,
  -1,
  2.5,
  true,
  false,
  null,
];
const KEYS = ["a", "b", "c", "d e"];

export class RandomTypes {
  readonly declarations: string[] = [];
  readonly #random: Random;
  readonly #prefix: string;

  constructor(random: Random, prefix: string) {
    this.#random = random;
    this.#prefix = prefix;
  }

  type(depth: number): RandomType {
    const random = this.#random;
    if (depth === 0) return this.#leaf();
    const inner = () => this.type(random.below(depth));
    const few = (item: RandomType) => Array.from({ length: random.below(3) }, item.value);
    const [a, b] = [inner(), inner()];
    const either = () => random.pick([a, b]).value();
    return random.pick<() => RandomType>([
      () => this.object(depth),
      () => this.object(depth),
      () => ({ text: `(${a.text} | ${b.text})`, value: either }),
      () => ({
        text: random.pick([`${a.text}[]`, `ReadonlyArray<${a.text}>`]),
        value: () => few(a),
      }),
      () => ({ text: `[${a.text}, ${b.text}?]`, value: () => [a.value(), ...few(b).slice(0, 1)] }),
      () => ({ text: `[x: ${a.text}, ...y: ${b.text}[]]`, value: () => [a.value(), ...few(b)] }),
      () => ({ text: `Record<string, ${a.text}>`, value: () => ({ ...few(a) }) }),
      () => ({ text: `NonNullable<${a.text} | null>`, value: a.value }),
      () => ({ text: `[${a.text}, ${b.text}][${random.word("0 1 number")}]`, value: either }),
      () => ({
        text: `${random.word("Exclude Extract")}<${a.text} | ${b.text}, ${random.pick(["string", "number | null", "true", "object", '"a"'])}>`,
        value: either,
      }),
      () => ({ text: this.#declare((name) => `type ${name} = ${a.text};`), value: a.value }),
      () => {
        const { text, keys } = this.object(depth);
        return random.oneIn(2)
          ? { text: `(keyof ${text})`, value: () => random.pick(KEYS) }
          : { text: `${text}["${keys[0]}"]`, value: either };
      },
      () => {
        const variants = ["p", "q", "r", "s"].map((kind) => ({ kind, ...inner() }));
        return {
          text: `(${variants.map(({ kind, text }) => `{ v: ${text}; kind: "${kind}" }`).join(" | ")})`,
          value: () => ({
            kind: random.pick(variants.slice(0, 2)).kind,
            v: random.pick(variants.slice(0, 2)).value(),
          }),
        };
      },
      () => {
        const text = this.#declare(
          (name) => `interface ${name} { v: ${a.text}; next?: ${name} | ${name}[] }`,
        );
        const value = () => ({
          v: a.value(),
          ...(random.oneIn(2) && { next: random.oneIn(2) ? value() : [value()] }),
        });
        return { text, value };
      },
    ])();
  }

  /** Each has the field `id`, since the compiler has a rule of its own for a type without a required one. */
  object(depth: number): RandomObject {
    const random = this.#random;
    const keys = KEYS.filter(() => random.oneIn(2)).concat("id");
    const fields = keys.map((key) => ({
      key,
      optional: key !== "id" && random.oneIn(3),
      ...(key === "id" ? { text: "number", value: () => 7 } : this.type(random.below(depth))),
    }));
    const members = fields.map(
      ({ key, optional, text }) => `"${key}"${optional ? "?" : ""}: ${text}`,
    );
    const body = `{ ${members.join("; ")} }`;
    const value = () =>
      Object.fromEntries(
        fields
          .filter(({ optional }) => !optional || random.oneIn(2))
          .map((field) => [field.key, field.value()]),
      );
    const own = { text: body, keys, value };
    if (depth === 0 || random.oneIn(3)) return own;
    const other = this.object(depth - 1);
    const [key] = other.keys;
    const like = (text: string, left = other.keys) => ({ ...other, text, keys: left });
    return random.pick<() => RandomObject>([
      () => ({
        ...own,
        text: this.#declare((name) =>
          members.map((member) => `interface ${name} { ${member} }`).join(" "),
        ),
      }),
      () => ({
        ...own,
        text: `(${body} & ${other.text})`,
        value: () => ({ ...other.value(), ...value() }),
      }),
      () => {
        const base = this.#declare((name) => `type ${name}<T = string> = { base: T } & ${body};`);
        return {
          ...like(
            this.#declare((name) => `interface ${name} extends ${base} { id: 7 }`),
            keys,
          ),
          value: () => ({ base: "a", ...value() }),
        };
      },
      () => like(`(Partial<${other.text}> & { id: number })`),
      () => like(`${random.word("Required Readonly")}<${other.text}>`),
      () => like(`Pick<${other.text}, "${key}" | "id">`, [key]),
      () =>
        like(
          `${this.#declare((name) => `type ${name}<T, K extends keyof T> = { [P in K]: T[P] };`)}<${other.text}, "${key}" | "id">`,
          [key],
        ),
      () => like(`Omit<${other.text}, "${key === "id" ? "z" : key}">`, ["id"]),
      () =>
        like(
          `${this.#declare((name) => `type ${name}<T> = { [K in keyof T]${random.pick(["", "-?"])}: T[K] | null };`)}<${other.text}>`,
        ),
    ])();
  }

  /** The value with one part of it changed. */
  spoil(value: unknown): unknown {
    const random = this.#random;
    const entries = typeof value === "object" && value !== null ? Object.entries(value) : [];
    if (entries.length === 0 || random.oneIn(6))
      return random.pick([...SCALARS, [], {}, [0], { id: 7 }]);
    const index = random.below(entries.length);
    if (random.oneIn(3)) entries.splice(index, 1);
    else entries[index][1] = this.spoil(entries[index][1]);
    return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
  }

  #leaf(): RandomType {
    const random = this.#random;
    const among = (text: string, ...values: unknown[]) => ({
      text,
      value: () => random.pick(values),
    });
    const constant = random.pick(SCALARS);
    return random.pick<() => RandomType>([
      () => among("string", "", "a"),
      () => among("number", 0, 2.5),
      () => among("boolean", true, false),
      () => among(JSON.stringify(constant), constant),
      () => among("`u-${number}`", "u-1", "u-1e3", "u-x", "u- ", "u-0x1f"),
      () => among("`${string}.${'b' | 1}`", "a.b", ".1", "a.b.c"),
      () => {
        const name = this.#declare((name) => `enum ${name} { A, B, C = ~A, D = 5 / 2 }`);
        const some = `${name}.${random.word("A B C D")}`;
        return among(
          random.pick([
            name,
            `Exclude<${name}, ${some}>`,
            `Extract<${name}, ${some}>`,
            `(${name} & ${some})`,
          ]),
          0,
          1,
          -1,
          2.5,
        );
      },
      () => among('Uppercase<"a" | "b">', "A", "a"),
      () =>
        among(
          `(typeof ${this.#declare((name) => `const ${name} = ["a", -1, ...[true] as const] as const;`)})[number]`,
          "a",
          -1,
          true,
        ),
      () =>
        among(
          `(keyof typeof ${this.#declare((name) => `const ${name} = { a: 1, 0: 2 };`)})`,
          "a",
          0,
          "0",
        ),
    ])();
  }

  #declare(write: (name: string) => string) {
    const name = `${this.#prefix}_${this.declarations.length}`;
    this.declarations.push(write(name));
    return name;
  }
}
