// The benchmark's input: 200 files of about 200 lines with 20 macro calls each, in three forms.
// `ours` imports its macros from one file, `macroforge` is in that peer's syntax, and `plain` is
// expanded by hand.

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const FILES = 200;
const SECTIONS_IN_A_FILE = 5;

const FORMS = {
  ours: {
    head: 'import { assert_eq, square, sum } from "./macros";',
    square: (x) => `square!(${x})`,
    sum: (...xs) => `sum!(${xs.join(", ")})`,
    assertEq: (a, b) => `assert_eq!(${a}, ${b});`,
  },
  macroforge: {
    head: [
      'import { macroRules } from "macroforge/rules";',
      "const $square = macroRules`($x:Expr) => (($x) * ($x))`;",
      "const $sum = macroRules`($a:Expr, $b:Expr, $c:Expr) => (($a) + ($b) + ($c))`;",
      'const $assertEq = macroRules`($a:Expr, $b:Expr) => { if (($a) !== ($b)) throw new Error("not equal"); }`;',
    ].join("\n"),
    square: (x) => `$square(${x})`,
    sum: (...xs) => `$sum(${xs.join(", ")})`,
    assertEq: (a, b) => `$assertEq(${a}, ${b});`,
  },
  plain: {
    head: "",
    square: (x) => `(${x}) * (${x})`,
    sum: (...xs) => xs.map((x) => `(${x})`).join(" + "),
    assertEq: (a, b) =>
      `{ const left = ${a}, right = ${b}; if (left !== right) throw new Error("not equal"); }`,
  },
};

const MACROS = `export macro_rules! square { ($x:expr) => { $x * $x } }
export macro_rules! sum { ($first:expr $(, $rest:expr)*) => { $first $(+ $rest)* } }
export macro_rules! assert_eq {
  ($a:expr, $b:expr) => {{ const left = $a, right = $b; if (left !== right) throw new Error("not equal"); }}
}
`;

const section = (m, n) => `
/** One line of an order, priced in cents. */
export interface Line${n}<Meta = Record<string, unknown>> {
  readonly id: string;
  quantity: number;
  price: number;
  tags?: ReadonlyArray<"sale" | "new" | "fragile">;
  meta: Meta;
}

export class Basket${n}<Meta> {
  private readonly lines = new Map<string, Line${n}<Meta>>();

  constructor(private readonly owner: { name: string; discount?: number }) {}

  add(line: Line${n}<Meta>): this {
    if (!/^[a-z0-9/-]+$/i.test(line.id)) throw new RangeError(\`bad id \${line.id} for \${this.owner.name}\`);
    this.lines.set(line.id, { ...line, tags: line.tags?.filter((tag) => tag !== "new") ?? [] });
    ${m.assertEq("this.lines.get(line.id)?.price", "line.price")}
    return this;
  }

  // Large orders weigh more, so the spread grows with the square.
  spread(mean: number): number {
    let total = 0;
    for (const { quantity, price } of this.lines.values()) {
      const deviation = ${m.square("price / quantity - mean")};
      total += deviation;
    }
    return Math.sqrt(total / Math.max(1, this.lines.size));
  }

  async checkout(quote: (ids: string[]) => Promise<[number, number]>): Promise<number> {
    const [shipping, tax] = await quote([...this.lines.keys()]);
    const goods = [...this.lines.values()].reduce((all, line) => all + line.price * line.quantity, ${n});
    const due = ${m.sum("goods * (1 - (this.owner.discount ?? 0))", "shipping", "tax")};
    const risk = ${m.square("due / 100 + 1")};
    return risk > 1e6 ? Math.ceil(due) : due;
  }
}
`;

/** Writes a folder for each form, and gives each form's files as `{ path, code }`. */
export function writeCorpus(root) {
  const corpus = {};
  for (const [name, form] of Object.entries(FORMS)) {
    mkdirSync(join(root, name), { recursive: true });
    corpus[name] = Array.from({ length: FILES }, (_, file) => {
      const path = join(root, name, `file${file}.ts`);
      const sections = Array.from({ length: SECTIONS_IN_A_FILE }, (_, index) =>
        section(form, file * SECTIONS_IN_A_FILE + index),
      );
      const code = `${form.head}\n${sections.join("")}`;
      writeFileSync(path, code);
      return { path, code };
    });
  }
  writeFileSync(join(root, "ours/macros.ts"), MACROS);
  return corpus;
}
