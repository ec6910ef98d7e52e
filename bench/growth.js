// How time and memory grow with ten times the input.

import assert from "node:assert/strict";
import { measure, milliseconds, printRow, printTitle } from "./support.js";

const RUNS = 5;
/** A small input takes more runs to warm V8 up. */
const SMALL_RUNS = 50;

const times = (count, write, separator = "\n") =>
  Array.from({ length: count }, (_, i) => write(i)).join(separator);

const SQUARE = "macro_rules! square { ($x:expr) => { $x * $x } }\n";
const TEMPORARY = "macro_rules! keep { ($x:expr) => { const tmp = $x; f(tmp); } }\n";
const UNWRAP =
  "macro_rules! unwrap { ($x:expr) => {{ const r = $x; if (!r.ok) return r; r.value }} }\n";

/** The smaller size, and the project of a size. */
const INPUTS = {
  "calls in a file": [2000, (n) => SQUARE + times(n, (i) => `const v${i} = square!(a + ${i});`)],
  "calls on one line": [
    2000,
    (n) => `${SQUARE}f([${times(n, (i) => `square!(a + ${i})`, ", ")}]);`,
  ],
  "early returns in a function": [
    500,
    (n) => `${UNWRAP}function f() {${times(n, (i) => `g(h(), unwrap!(p(${i})));`)}}`,
  ],
  "early returns in an expression": [
    500,
    (n) => `${UNWRAP}function f() { return [${times(n, (i) => `unwrap!(p(${i})),`)}]; }`,
  ],
  "rounds of a repetition": [
    2000,
    (n) =>
      `macro_rules! table { ($($k:ident = $v:expr),*) => { $(const tmp = $v; export const $k = tmp;)* } }
      table!(${times(n, (i) => `k${i} = a + ${i}`, ",\n")});`,
  ],
  "name conflicts": [2000, (n) => `${TEMPORARY}let tmp;\n${times(n, () => "keep!(tmp);")}`],
  "definitions in a file": [
    1000,
    (n) =>
      times(
        n,
        (i) => `const h${i} = 1; export macro_rules! m${i} { () => { h${i} } } f(m${i}!());`,
      ),
  ],
  "modules behind a barrel": [
    200,
    (n) => ({
      "main.tsm": `import { ${times(n, (i) => `m${i},`)} } from "./barrel";\n${times(n, (i) => `f(m${i}!());`)}`,
      "barrel.ts": times(n, (i) => `export * from "./m${i}";`),
      ...Object.fromEntries(
        Array.from({ length: n }, (_, i) => [
          `m${i}.tsm`,
          `const h = ${i};\nexport macro_rules! m${i} { () => { h } }`,
        ]),
      ),
    }),
  ],
  "calls of comptime!": [
    200,
    (n) =>
      `import { comptime } from "macro-rules/std";
      const square = (n: number) => n * n;
      ${times(n, (i) => `const k${i} = ${i}; export const v${i} = comptime!(square(k${i}));`)}`,
  ],
  "the input of a muncher": [
    500,
    (n) =>
      `macro_rules! sum { () => { 0 }; ($x:expr, $($rest:tt)*) => { $x + sum!($($rest)*) } }
      f(sum!(${times(n, (i) => `a * ${i},`)}));`,
  ],
  "the statements of a muncher": [
    900,
    (n) =>
      `macro_rules! each { () => {}; ($s:stmt; $($rest:tt)*) => { $s; each!($($rest)*); } }
      function f() { each!(${times(n, (i) => `g(a + ${i});`)}); }`,
  ],
  "the input of an accumulator": [
    500,
    (n) =>
      `macro_rules! all {
        ([$($done:tt)*]) => { [$($done)*] };
        ([$($done:tt)*] $x:expr; $($rest:tt)*) => { all!([$($done)* $x,] $($rest)*) };
      }
      f(all!([] ${times(n, (i) => `a * ${i};`)}));`,
  ],
};

printTitle(
  `Growth: the best of ${SMALL_RUNS} and of ${RUNS} runs, and the memory that the first adds to the process`,
);
printRow("", "size", "time", "× 10: time", "memory");
for (const [name, [size, inputOf]] of Object.entries(INPUTS)) {
  const [small, large] = [measure(inputOf(size), SMALL_RUNS), measure(inputOf(10 * size), RUNS)];
  assert.deepEqual([small.outcome, large.outcome], ["expanded", "expanded"], name);
  const growth = (key) => `× ${(large[key] / small[key]).toFixed(1)}`;
  printRow(name, `${size}`, milliseconds(small.time), growth("time"), growth("added"));
}
