import { describe, expect, test } from "vitest";
import { type Limits, MacroError } from "../../src/index.ts";
import { attempt } from "./support/expansion.ts";

const COUNT = "macro_rules! count { () => { 0 }; (x $($rest:tt)*) => { 1 + count!($($rest)*) } }";
const ID = "macro_rules! id { ($x:expr) => { $x } }";
const ALL = "macro_rules! all { ($($t:tt)*) => { $($t)* } }";

function outcomeOf(code: string, limits: Partial<Limits> = {}) {
  const result = attempt(code, { limits });
  if (!(result instanceof MacroError)) return "expanded";
  const [{ code: kind, message }] = result.diagnostics;
  expect(result.message.length, "a short message").toBeLessThan(2500);
  return `${kind}: ${/`limits\.(\w+)`/.exec(message)?.[1] ?? message}`;
}

const nested = (depth: number, open: string, close = "") =>
  `${open.repeat(depth)}1${close.repeat(depth)}`;

describe.each<[keyof Limits, string, (size: number) => string]>([
  ["depth", "recursion", (size) => `${COUNT} f(count!(${"x ".repeat(size - 1)}));`],
  ["calls", "calls side by side", (size) => `${ID} ${"f(id!(1));".repeat(size)}`],
  ["calls", "recursion", (size) => `${COUNT} f(count!(${"x ".repeat(size - 1)}));`],
  ["tokens", "one expansion", (size) => `${ALL} all! { ${"; ".repeat(size)} }`],
  ["tokens", "the output", (size) => `${ALL} ${"all! { ; } ".repeat(size)}`],
  ["nesting", "brackets beside a macro", (size) => `${ID} x = ${nested(size, "[", "]")};`],
  ["nesting", "brackets in a call", (size) => `${ID} x = id!(${nested(size - 1, "(", ")")});`],
])("limits.%s, for %s", (limit, _title, programOf) => {
  test("allows as much as it says", () => {
    expect(outcomeOf(programOf(50), { [limit]: 50 })).toBe("expanded");
  });

  test("stops one more, and names the option", () => {
    expect(outcomeOf(programOf(51), { [limit]: 50 })).toBe(`limit: ${limit}`);
  });
});

/** The lowest `limits.work` under which a muncher gets through its input. */
function workToCount(items: number) {
  const code = `${COUNT} f(count!(${"x ".repeat(items)}));`;
  let [tooLittle, enough] = [1, 2 ** 22];
  while (enough - tooLittle > 1) {
    const work = (tooLittle + enough) >> 1;
    if (outcomeOf(code, { work }) === "expanded") enough = work;
    else tooLittle = work;
  }
  expect(outcomeOf(code, { work: enough })).toBe("expanded");
  expect(outcomeOf(code, { work: tooLittle })).toBe("limit: work");
  return enough;
}

test("limits.work is exact, and a muncher's work grows in proportion to its input", () => {
  expect(workToCount(1000) / workToCount(100)).toBeLessThan(11);
});

test("a matcher that is built to backtrack fails without exponential work", () => {
  const code = `macro_rules! m { ($($($($a:tt)+)+)+ !) => {} } m!(${"a ".repeat(60)});`;
  expect(outcomeOf(code, { work: 200_000 })).toMatch(/^no-rule-matches/);
});

test("brackets may go deeper in a file that uses no macro", () => {
  expect(outcomeOf(`f!(${nested(60, "[", "]")});`, { nesting: 50 })).toBe("expanded");
});

test.each([
  ["depth", "recursion", "() => { m!() }", ""],
  ["depth", "recursion in an operand", "() => { 1 + m!() }", ""],
  ["tokens", "doubling of tokens", "($($t:tt)*) => { m!($($t)* $($t)*) }", "a"],
  ["tokens", "doubling of a capture", "($x:expr) => { m!($x + $x) }", "a"],
  ["work", "doubling of a name", "($x:ident) => { m!(${concat($x, $x)}) }", "a"],
  [
    "calls",
    "a tree of calls",
    "() => { 0 }; (a $($t:tt)*) => { m!($($t)*) + m!($($t)*) }",
    "a ".repeat(40),
  ],
])("a runaway ends at limits.%s: %s", (limit, _title, rules, input) => {
  const limits = { depth: 500, calls: 2000, tokens: 20_000, work: 1_000_000 };
  expect(outcomeOf(`macro_rules! m { ${rules} } f(m!(${input}));`, limits)).toBe(`limit: ${limit}`);
});

/** `first`, and then forty declarations, of which each refers twice to the one before. */
const doubling = (first: string, next: (own: number, before: number) => string) =>
  [first, ...Array.from({ length: 40 }, (_, i) => next(i + 1, i))].join("\n");

test.each([
  [
    "a template literal type",
    doubling('type T0 = "a";', (n, b) => `type T${n} = \`\${T${b}}\${T${b}}\`;`),
  ],
  [
    "a constant",
    doubling(
      'const c0 = "a"; type T40 = typeof c40;',
      (n, b) => `const c${n} = \`\${c${b}}\${c${b}}\` as const;`,
    ),
  ],
  [
    "a member of an enum",
    `enum T40 { ${doubling('c0 = "a",', (n, b) => `c${n} = c${b} + c${b},`)} }`,
  ],
  [
    "a shared base",
    doubling("interface T0 { a: 1 }", (n, b) => `interface T${n} extends T${b}, T${b} {}`),
  ],
  [
    "a flattened field",
    doubling(
      "interface T0 {}",
      (n, b) => `interface T${n} { #[serde(flatten)] a: T${b}; #[serde(flatten)] b: T${b} }`,
    ),
  ],
])("a type that doubles by way of %s ends at limits.work", (_title, declarations) => {
  const code = `import { deserialize } from "macro-rules/std";\n${declarations}\ndeserialize!<T40>(data);`;
  expect(outcomeOf(code, { work: 1_000_000 })).toBe("limit: work");
});

test("a format string counts towards limits.work by its length", () => {
  const formatting = (length: number) =>
    `import { format } from "macro-rules/std"; format!("${"a".repeat(length)}");`;
  expect(outcomeOf(formatting(10), { work: 50_000 })).toBe("expanded");
  expect(outcomeOf(formatting(200_000), { work: 50_000 })).toBe("limit: work");
});

test("few tokens that are too long for a string together are a limit error", () => {
  const code = `macro_rules! m {
    ($text:tt) => {};
    ($text:tt a $($rest:tt)*) => { f($text); m!($text $($rest)*); m!($text $($rest)*); };
  } m!("${"a".repeat(500_000)}" ${"a ".repeat(11)});`;
  expect(outcomeOf(code)).toBe("limit: the expansion is longer than a string can be");
});

describe("with the default limits, the stack does not overflow", () => {
  test("10,000 calls within calls", () => {
    expect(outcomeOf(`${COUNT} f(count!(${"x ".repeat(9999)}));`)).toBe("expanded");
  });

  test.each([
    ["brackets", "[", "]"],
    ["objects", "{ a: ", "}"],
    ["template literals", "`${", "}`"],
    ["functions", "function () { return ", "}"],
    ["unary operators", "- ", ""],
    ["arrow functions", "a => ", ""],
    ["conditionals", "a ? b : ", ""],
    ["assignments", "a = ", ""],
  ])("%s", (_title, open, close) => {
    const outcomeAt = (depth: number) => outcomeOf(`${ID} x = id!(${nested(depth, open, close)});`);
    expect(outcomeAt(990)).toBe("expanded");
    expect(outcomeAt(20_000)).toBe("limit: nesting");
  });
});
