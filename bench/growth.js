// How time and memory grow with ten times the input.

import assert from "node:assert/strict";
import { expandSync } from "../dist/index.js";
import {
  measure,
  median,
  milliseconds,
  printRow,
  printTitle,
  temporaryProject,
  timeInTurns,
} from "./support.js";

const WARM_UP = 2;
const ROUNDS = 7;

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

const filesOf = (input) => (typeof input === "string" ? { "main.tsm": input } : input);

let runs = 0;
function expanding(files, count) {
  const root = temporaryProject(files);
  return () => {
    // Other options make another project, which reads the imported modules anew.
    for (let i = 0; i < count; i++)
      expandSync(files["main.tsm"], { root, filename: "main.tsm", cfg: { run: `${runs++}` } });
  };
}

printTitle(
  `Growth: the median of ${ROUNDS} rounds after ${WARM_UP}, and the memory that one run adds to a new process`,
);
printRow("", "size", "time", "× 10: time", "memory");
// Memory comes first, since on Linux a new process starts with the peak of its parent.
const rows = Object.entries(INPUTS).map(([name, [size, inputOf]]) => {
  const inputs = [size, 10 * size].map((n) => filesOf(inputOf(n)));
  return { name, size, inputs, cold: inputs.map(measure) };
});
for (const { name, size, inputs, cold } of rows) {
  // The small input runs ten times in a round, so that each side pays for its garbage.
  const tasks = [expanding(inputs[0], 10), expanding(inputs[1], 1)];
  const [tenSmall, large] = (await timeInTurns(tasks, WARM_UP + ROUNDS)).map((each) =>
    median(each.slice(WARM_UP)),
  );
  for (const { outcome } of cold) assert.equal(outcome, "expanded", name);
  const factors = [(10 * large) / tenSmall, cold[1].added / cold[0].added];
  printRow(
    name,
    `${size}`,
    milliseconds(tenSmall / 10),
    ...factors.map((factor) => `× ${factor.toFixed(1)}`),
  );
}
