// How soon, and with how much memory, each runaway ends under the default limits.

import { measure, milliseconds, printRow, printTitle } from "./support.js";

const calling = (rules, input = "") => `macro_rules! m { ${rules} }\nf(m!(${input}));`;
const asStatement = (rules, input = "") => `macro_rules! m { ${rules} }\nm!(${input});`;
const ID = "($x:expr) => { $x }";
const WIDE = "a + ".repeat(2000);

const RUNAWAYS = {
  recursion: calling("() => { 1 + m!() }"),
  "recursion in blocks": calling("() => {{ const x = m!(); x }}"),
  "doubling of tokens": calling("($($t:tt)*) => { m!($($t)* $($t)*) }", "a"),
  "doubling of rounds": calling("($($x:expr),*) => { m!($($x,)* $($x),*) }", "a + 1"),
  "doubling of a capture": calling("($x:expr) => { m!($x + $x) }", "a"),
  "doubling of a capture, printed": calling(
    "($x:expr;) => { $x }; ($x:expr; a $($t:tt)*) => { m!($x + $x; $($t)*) }",
    `a; ${"a ".repeat(21)}`,
  ),
  "doubling of a name": calling("($x:ident) => { m!(${concat($x, $x)}) }", "a"),
  "doubling of a string": calling("($x:literal) => { m!(${expand(concat!($x, $x))}) }", '"a"'),
  "a tree of calls": calling(
    "() => { 0 }; (a $($t:tt)*) => { m!($($t)*) + m!($($t)*) }",
    "a ".repeat(40),
  ),
  "a tree of calls that declare": asStatement(
    "() => { const x = 1; f(x); }; (a $($t:tt)*) => { m!($($t)*); m!($($t)*); }",
    "a ".repeat(40),
  ),
  "a tree of definitions": asStatement(
    "() => { macro_rules! n { () => {} } n!(); }; (a $($t:tt)*) => { m!($($t)*); m!($($t)*); }",
    "a ".repeat(40),
  ),
  "a wide endless loop, of output": calling(`() => { ${WIDE} m!() }`),
  "a wide endless loop, of input": calling(
    "($($x:expr),*) => { m!($($x),*) }",
    "a, ".repeat(5000) + "a",
  ),
  "a wide endless loop, of parsing": calling(`($x:expr) => { m!(${WIDE} 1) }`, "1"),
  "200,000 nested brackets": calling(ID, `${"(".repeat(200_000)}1${")".repeat(200_000)}`),
  "a chain of unary operators": calling(ID, `${"- ".repeat(200_000)}1`),
  "a chain of arrows": calling(ID, `${"a => ".repeat(200_000)}1`),
  "a matcher built to backtrack": calling(
    "($($($($a:tt)+)+)+ $($b:expr)* !) => {}",
    "a + ".repeat(20_000),
  ),
  "fragments built to backtrack": calling(
    "($($a:expr)+ , $($b:expr)+ !) => {}",
    "a + ".repeat(5000) + "a",
  ),
  "stops built to backtrack": calling(
    "($a:expr + $b:expr + $c:expr + !) => {}",
    "a + ".repeat(5000) + "a",
  ),
};

printTitle("Runaways: one cold run, and the peak memory of its process");
for (const [name, source] of Object.entries(RUNAWAYS)) {
  const { time, peak, outcome } = measure(source, 1);
  printRow(name, milliseconds(time), `${peak.toFixed(0)} MB`, `  ${outcome}`);
}
