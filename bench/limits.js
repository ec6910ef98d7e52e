// How soon, and with how much memory, each runaway ends under the default limits.

import { measure, milliseconds, printRow, printTitle } from "./support.js";

const calling = (rules, input = "") => `macro_rules! m { ${rules} }\nf(m!(${input}));`;
const asStatement = (rules, input = "") => `macro_rules! m { ${rules} }\nm!(${input});`;
const ID = "($x:expr) => { $x }";
const WIDE = "a + ".repeat(2000);

const RUNAWAYS = {
  recursion: calling("() => { 1 + m!() }"),
  "recursion in blocks": calling("() => {{ const x = m!(); x }}"),
  "recursion of an attribute": `macro_rules! m {
    attr() ($(#[$a:meta])* class A {}) => { /** Again. */ #[m] $(#[$a])* class A {} }
  }\n/** Once. */ #[m] class A {}`,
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

/** These must be expanded. */
const NEAR_LIMITS = {
  "9,999 calls deep": calling(
    "() => { 0 }; (a $($t:tt)*) => { 1 + m!($($t)*) }",
    "a ".repeat(9998),
  ),
  "491,520 calls in trees": `macro_rules! m { () => { 0 }; (a $($t:tt)*) => { m!($($t)*) + m!($($t)*) } }\n${`f(m!(${"a ".repeat(14)}));`.repeat(15)}`,
  "4,900,000 tokens": calling(
    "([$($t:tt)*]) => { [$($t)*] }; ([$($t:tt)*] a $($a:tt)*) => { m!([$($t)* $($t)*] $($a)*) }",
    `[${"1,".repeat(299)}] ${"a ".repeat(13)}`,
  ),
  "990 nested brackets": calling(ID, `${"(".repeat(990)}1${")".repeat(990)}`),
};

printTitle(
  "Runaways, and inputs just below a limit: one cold run, and the peak memory of its process",
);
for (const [name, source] of Object.entries({ ...RUNAWAYS, ...NEAR_LIMITS })) {
  const { time, peak, outcome } = measure({ "main.tsm": source });
  printRow(name, milliseconds(time), `${peak.toFixed(0)} MB`, `  ${outcome}`);
}
