// The exact text of each kind of error and warning.

import { describe, expect, test } from "vitest";
import { render } from "../../src/diagnostics/render.ts";
import { MacroError } from "../../src/index.ts";
import { createProject } from "../support/project.ts";
import { attempt } from "./support/expansion.ts";

expect.addSnapshotSerializer({ test: (value) => typeof value === "string", serialize: String });

function messageFor(lines: string[], files?: Record<string, string>) {
  const result = attempt(lines.join("\n"), { root: files && createProject(files).root });
  return result instanceof MacroError
    ? result.message
    : result.warnings.map((warning) => render(warning)).join("\n\n");
}

describe("syntax", () => {
  test("an unclosed bracket", () => {
    const lines = ["m!(a, [b);"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[syntax]: this \`[\` is never closed
       --> main.tsm:1:7
        |
      1 | m!(a, [b);
        |       ^ needs a \`]\`
      note: \`)\` comes first
       --> main.tsm:1:9
    `);
  });

  test("a bracket that closes nothing", () => {
    const lines = ["m!(a));"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[syntax]: this \`)\` closes nothing
       --> main.tsm:1:6
        |
      1 | m!(a));
        |      ^
    `);
  });

  test("an unclosed string", () => {
    const lines = ['m!("a);'];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[syntax]: this string is never closed
       --> main.tsm:1:4
        |
      1 | m!("a);
        |    ^ needs a \`"\` before the line ends
    `);
  });

  test("an unclosed comment", () => {
    const lines = ["m!(a); /* b"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[syntax]: this comment is never closed
       --> main.tsm:1:8
        |
      1 | m!(a); /* b
        |        ^ needs a \`*/\`
    `);
  });

  test("an unclosed template literal", () => {
    const lines = ["m!(`a${b});"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[syntax]: this template literal is never closed
       --> main.tsm:1:4
        |
      1 | m!(\`a\${b});
        |    ^
    `);
  });

  test("a definition without a name", () => {
    const lines = ["macro_rules! { () => {} }"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-definition]: this definition has no name
       --> main.tsm:1:14
        |
      1 | macro_rules! { () => {} }
        |              ^^^^^^^^^^^^
      help: write it as \`macro_rules! name { … }\`
    `);
  });
});

describe("bad-definition", () => {
  test("no arrow", () => {
    const lines = ["macro_rules! m { () { 1 } }"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-definition]: expected \`=>\`, found \`{\`
       --> main.tsm:1:21
        |
      1 | macro_rules! m { () { 1 } }
        |                     ^^^^^
      help: rules are written as \`(matcher) => { template }\`, with \`;\` between them
    `);
  });

  test("no rules", () => {
    const lines = ["macro_rules! m {}"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-definition]: expected a matcher in brackets, found the end
       --> main.tsm:1:17
        |
      1 | macro_rules! m {}
        |                 ^
      help: rules are written as \`(matcher) => { template }\`, with \`;\` between them
    `);
  });

  test("a template without brackets", () => {
    const lines = ["macro_rules! m { () => 1 }"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-definition]: expected a template in brackets, found \`1\`
       --> main.tsm:1:24
        |
      1 | macro_rules! m { () => 1 }
        |                        ^
      help: rules are written as \`(matcher) => { template }\`, with \`;\` between them
    `);
  });

  test("an unknown fragment", () => {
    const lines = ["macro_rules! m { ($x:exp) => {} }"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-definition]: there is no fragment \`exp\`
       --> main.tsm:1:22
        |
      1 | macro_rules! m { ($x:exp) => {} }
        |                      ^^^ did you mean \`expr\`?
      help: the fragments are \`tt\`, \`ident\`, \`literal\`, \`expr\`, \`value\`, \`arg\`, \`ty\`, \`type\`, \`pat\`, \`path\`, \`block\`, \`stmt\`, \`item\`, \`member\`, \`param\`, \`generics\`, \`vis\`, \`meta\`
    `);
  });

  test("no fragment", () => {
    const lines = ["macro_rules! m { ($x) => {} }"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-definition]: \`$x\` has no fragment
       --> main.tsm:1:19
        |
      1 | macro_rules! m { ($x) => {} }
        |                   ^^
      help: say what it matches, as in \`$x:expr\` or \`$x:tt\`
    `);
  });

  test("a name captured twice", () => {
    const lines = ["macro_rules! m { ($x:tt $x:tt) => {} }"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-definition]: \`$x\` is captured twice in one rule
       --> main.tsm:1:25
        |
      1 | macro_rules! m { ($x:tt $x:tt) => {} }
        |                         ^^
      note: it is first captured here
       --> main.tsm:1:19
    `);
  });

  test("a repetition without an operator", () => {
    const lines = ["macro_rules! m { ($($x:tt)) => {} }"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-definition]: this repetition has no operator
       --> main.tsm:1:26
        |
      1 | macro_rules! m { ($($x:tt)) => {} }
        |                          ^ expected \`*\`, \`+\` or \`?\` after this
    `);
  });

  test("a separator with ?", () => {
    const lines = ["macro_rules! m { ($($x:tt),?) => {} }"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-definition]: a repetition with \`?\` takes no separator, but has \`,\`
       --> main.tsm:1:27
        |
      1 | macro_rules! m { ($($x:tt),?) => {} }
        |                           ^
    `);
  });

  test("an endless repetition", () => {
    const lines = ["macro_rules! m { ($($v:vis)*) => {} }"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-definition]: this repetition can match nothing, over and over
       --> main.tsm:1:19
        |
      1 | macro_rules! m { ($($v:vis)*) => {} }
        |                   ^
      help: make it match at least one token in each round, or give it a separator
    `);
  });

  test("an unknown metafunction", () => {
    const lines = ["macro_rules! m { ($x:tt) => { ${cuont($x)} } }"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-definition]: there is no metafunction \`cuont\`
       --> main.tsm:1:33
        |
      1 | macro_rules! m { ($x:tt) => { \${cuont($x)} } }
        |                                 ^^^^^ did you mean \`\${count($name)}\`?
      help: there are \`index\`, \`len\`, \`count\`, \`ignore\`, \`concat\`, \`caller\`, \`tokens\`, \`type_args\`, \`expand\`
    `);
  });

  test("a metafunction that is misused", () => {
    const lines = ["macro_rules! m { ($x:tt) => { ${count(1)} } }"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-definition]: \`count\` takes a capture of this rule
       --> main.tsm:1:33
        |
      1 | macro_rules! m { ($x:tt) => { \${count(1)} } }
        |                                 ^^^^^
      help: write it as \`\${count($name)}\`
    `);
  });

  test("an index outside a repetition", () => {
    const lines = ["macro_rules! m { () => { ${index()} } }", "m!();"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-definition]: \`index\` needs a repetition around it
       --> main.tsm:1:28
        |
      1 | macro_rules! m { () => { \${index()} } }
        |                            ^^^^^
    `);
  });

  test("a keyword as the name", () => {
    const lines = ["macro_rules! typeof { () => {} }"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-definition]: a macro cannot be named \`typeof\`
       --> main.tsm:1:14
        |
      1 | macro_rules! typeof { () => {} }
        |              ^^^^^^ \`typeof !(…)\` already has a meaning
    `);
  });

  test("an export within a block", () => {
    const lines = ["{ export macro_rules! m { () => {} } }"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-definition]: only a macro at the top level of a file can be exported
       --> main.tsm:1:23
        |
      1 | { export macro_rules! m { () => {} } }
        |                       ^
    `);
  });

  test("two exports of one name", () => {
    const lines = ["export macro_rules! m { () => {} }", "export macro_rules! m { () => {} }"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-definition]: two macros are exported as \`m\`
       --> main.tsm:2:21
        |
      2 | export macro_rules! m { () => {} }
        |                     ^
      note: the first is here
       --> main.tsm:1:21
    `);
  });

  test("a macro and a variable exported as one", () => {
    const lines = ["export macro_rules! m { () => {} }", "export const m = 1;"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-definition]: \`m\` cannot be exported as both a macro and a declaration
       --> main.tsm:1:21
        |
      1 | export macro_rules! m { () => {} }
        |                     ^
      note: the declaration is here
       --> main.tsm:2:14
      help: rename one of them
    `);
  });
});

describe("unknown-macro", () => {
  test("a misspelt name", () => {
    const lines = ["macro_rules! point { () => {} }", "piont! { 1; 2 }"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[unknown-macro]: there is no macro \`piont!\` here
       --> main.tsm:2:1
        |
      2 | piont! { 1; 2 }
        | ^^^^^ did you mean \`point!\`?
    `);
  });

  test("a name that is out of scope", () => {
    const lines = ["{ macro_rules! m { () => {} } }", "m!(a => b, ;);"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[unknown-macro]: there is no macro \`m!\` here
       --> main.tsm:2:1
        |
      2 | m!(a => b, ;);
        | ^
      help: define it with \`macro_rules! m { … }\`, or import it
    `);
  });

  test("an attribute", () => {
    const lines = ["#[loged] function f() {}"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[unknown-macro]: there is no attribute \`loged\`
       --> main.tsm:1:3
        |
      1 | #[loged] function f() {}
        |   ^^^^^
    `);
  });

  test("in ${expand}", () => {
    const lines = ["macro_rules! m { () => { ${expand(none!())} } }", "m!();"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[unknown-macro]: there is no macro \`none!\` to expand here
       --> main.tsm:1:35
        |
      1 | macro_rules! m { () => { \${expand(none!())} } }
        |                                   ^^^^^^^
      note: in this call of \`m!\`
       --> main.tsm:2:1
    `);
  });
});

describe("macro-as-value", () => {
  test("a call without !", () => {
    const lines = ["macro_rules! m { () => { 1 } }", "m();"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[macro-as-value]: \`m\` is a macro, but is used here without \`!\`
       --> main.tsm:2:1
        |
      2 | m();
        | ^ write \`m!(…)\`
      help: a macro has no value at run time; if a lint fix has removed the \`!\`, turn that rule off for this file
    `);
  });
});

describe("no-rule-matches", () => {
  test("the furthest of several rules", () => {
    const lines = [
      "macro_rules! point {",
      "  () => {};",
      "  ($x:expr, $y:expr) => {};",
      "}",
      "const p = point!(1; 2);",
    ];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[no-rule-matches]: no rule of \`point!\` accepts \`;\`
       --> main.tsm:5:19
        |
      5 | const p = point!(1; 2);
        |                   ^ expected \`,\`
      note: rule 2 came furthest
       --> main.tsm:3:3
    `);
  });

  test("input that ends too soon", () => {
    const lines = ["macro_rules! m { ($a:ident = $b:expr) => {} }", "m!(a =);"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[no-rule-matches]: no rule of \`m!\` accepts input that ends here
       --> main.tsm:2:7
        |
      2 | m!(a =);
        |       ^ expected an expression
      note: the macro's only rule is here
       --> main.tsm:1:18
    `);
  });

  test("input that goes on", () => {
    const lines = ["macro_rules! m { ($a:ident) => {} }", "m!(a b);"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[no-rule-matches]: no rule of \`m!\` accepts \`b\`
       --> main.tsm:2:6
        |
      2 | m!(a b);
        |      ^ expected the end of the input
      note: the macro's only rule is here
       --> main.tsm:1:18
    `);
  });

  test("a fault deep in a fragment", () => {
    const lines = ["macro_rules! m { ($e:expr) => {} }", "m!(f(a, [b c]));"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[no-rule-matches]: no rule of \`m!\` accepts \`c\`
       --> main.tsm:2:12
        |
      2 | m!(f(a, [b c]));
        |            ^ expected \`,\`
      note: the macro's only rule is here
       --> main.tsm:1:18
    `);
  });

  test("a regular expression", () => {
    const lines = ["macro_rules! m { (/ $a:ident /) => {} }", "m!(/a/);"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[no-rule-matches]: no rule of \`m!\` accepts \`/a/\`
       --> main.tsm:2:4
        |
      2 | m!(/a/);
        |    ^^^ expected \`/\`
      note: the macro's only rule is here
       --> main.tsm:1:18
      help: \`/a/\` was read as one regular expression, since one could start there
    `);
  });

  test("an opaque capture", () => {
    const lines = [
      "macro_rules! inner { ($a:ident) => {} }",
      "macro_rules! outer { ($e:expr) => { inner!($e) } }",
      "outer!(a);",
    ];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[no-rule-matches]: no rule of \`inner!\` accepts a captured \`expr\`
       --> main.tsm:3:8
        |
      3 | outer!(a);
        |        ^ expected an identifier
      note: the macro's only rule is here
       --> main.tsm:1:22
      note: in this call of \`inner!\`
       --> main.tsm:2:37
      note: in this call of \`outer!\`
       --> main.tsm:3:1
      help: a captured \`expr\` is passed on as one opaque tree; capture it as \`tt\`, or open it with \`\${tokens(…)}\`
    `);
  });

  test("the end of a long recursion", () => {
    const lines = [
      "macro_rules! m { (a $($t:tt)*) => { m!($($t)*) } }",
      "m!(a a a a a a a a a a a a b);",
    ];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[no-rule-matches]: no rule of \`m!\` accepts \`b\`
       --> main.tsm:2:28
        |
      2 | m!(a a a a a a a a a a a a b);
        |                            ^ expected \`a\`
      note: the macro's only rule is here
       --> main.tsm:1:18
      note: in 12 nested calls of \`m!\`
       --> main.tsm:1:37
      note: in this call of \`m!\`
       --> main.tsm:2:1
    `);
  });
});

describe("bad-expansion", () => {
  test("captures of unequal length", () => {
    const lines = [
      "macro_rules! m { ($($a:literal)*; $($b:tt)*) => { $($a + $b;)* } }",
      "m!(1 2; 3);",
    ];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-expansion]: the captures of this repetition disagree: \`$a\` repeats 2 times, but \`$b\` repeats once
       --> main.tsm:1:51
        |
      1 | macro_rules! m { ($($a:literal)*; $($b:tt)*) => { $($a + $b;)* } }
        |                                                   ^
      note: in this call of \`m!\`
       --> main.tsm:2:1
    `);
  });

  test("a capture that still repeats", () => {
    const lines = ["macro_rules! m { ($($a:tt)*) => { $a } }", "m!(1 2);"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-expansion]: \`$a\` is still repeating here
       --> main.tsm:1:35
        |
      1 | macro_rules! m { ($($a:tt)*) => { $a } }
        |                                   ^^
      note: in this call of \`m!\`
       --> main.tsm:2:1
      help: write it inside a repetition, as in \`$($a),*\`
    `);
  });

  test("a repetition of nothing", () => {
    const lines = ["macro_rules! m { () => { $(a)* } }", "m!();"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-expansion]: no capture in this repetition repeats here
       --> main.tsm:1:26
        |
      1 | macro_rules! m { () => { $(a)* } }
        |                          ^
      note: in this call of \`m!\`
       --> main.tsm:2:1
      help: a repetition needs a capture from a repetition of the matcher; \`\${ignore($name)}\` adds one without its tokens
    `);
  });

  test("no expression", () => {
    const lines = ["macro_rules! m { () => { 1 + * 2 } }", "const a = m!();"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-expansion]: \`m!\` must expand to a value here: found \`*\`
       --> main.tsm:1:30
        |
      1 | macro_rules! m { () => { 1 + * 2 } }
        |                              ^ expected an expression
      note: in this call of \`m!\`
       --> main.tsm:2:11
    `);
  });

  test("an expansion that ends too soon", () => {
    const lines = ["macro_rules! m { () => { 1 + } }", "const a = m!();"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-expansion]: \`m!\` must expand to a value here, but ends too soon
       --> main.tsm:1:28
        |
      1 | macro_rules! m { () => { 1 + } }
        |                            ^ expected an expression after this
      note: in this call of \`m!\`
       --> main.tsm:2:11
    `);
  });

  test("no type", () => {
    const lines = ["macro_rules! m { () => {} }", "let a: m!();"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-expansion]: \`m!\` must expand to a type here, but expands to nothing
       --> main.tsm:2:8
        |
      2 | let a: m!();
        |        ^ expected a type
      note: in this template
       --> main.tsm:1:24
    `);
  });

  test("no members", () => {
    const lines = ["macro_rules! m { () => { let a = 1; } }", "class A { m!(); }"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-expansion]: \`m!\` must expand to members of a class here: found \`a\`
       --> main.tsm:1:30
        |
      1 | macro_rules! m { () => { let a = 1; } }
        |                              ^ expected \`;\`
      note: in this call of \`m!\`
       --> main.tsm:2:11
    `);
  });

  test("no clause", () => {
    const lines = ["macro_rules! m { () => { a(); } }", "switch (a) { m!(); }"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-expansion]: \`m!\` stands first in a \`switch\`, so it must start with a clause
       --> main.tsm:1:26
        |
      1 | macro_rules! m { () => { a(); } }
        |                          ^ expected \`case\` or \`default\`
      note: in this call of \`m!\`
       --> main.tsm:2:14
    `);
  });

  test("a name that is no identifier", () => {
    const lines = ["macro_rules! m { ($a:tt) => { ${concat($a, x)} } }", "m!(1);"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-expansion]: these parts give \`1x\`, which is no identifier
       --> main.tsm:1:31
        |
      1 | macro_rules! m { ($a:tt) => { \${concat($a, x)} } }
        |                               ^
      note: in this call of \`m!\`
       --> main.tsm:2:1
    `);
  });

  test("a part that is no name", () => {
    const lines = ["macro_rules! m { ($a:tt) => { ${concat(x, $a)} } }", "m!(+);"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-expansion]: \`+\` cannot be part of a name
       --> main.tsm:2:4
        |
      2 | m!(+);
        |    ^ expected an identifier, a string or an integer
      note: in this template
       --> main.tsm:1:29
    `);
  });

  test("an assignment to a sum", () => {
    const lines = ["macro_rules! m { ($a:expr) => { $a = 1 } }", "m!(a + b);"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-expansion]: this expression is assigned to, but is no variable or property
       --> main.tsm:2:4
        |
      2 | m!(a + b);
        |    ^^^^^
      note: in this template
       --> main.tsm:1:31
    `);
  });

  test("the caller's label", () => {
    const lines = ["macro_rules! m { () => { break outer; } }", "outer: for (;;) m!();"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-expansion]: the label \`outer\` is not declared where the macro is defined
       --> main.tsm:1:32
        |
      1 | macro_rules! m { () => { break outer; } }
        |                                ^^^^^
      note: in this call of \`m!\`
       --> main.tsm:2:17
      help: take the caller's label as an \`ident\`, or write \`\${caller(outer)}\`
    `);
  });

  test("a return in a default", () => {
    const lines = ["macro_rules! m { () => { return; } }", "function f(a = m!()) {}"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-expansion]: a block with \`return\` cannot run in a parameter's default
       --> main.tsm:1:26
        |
      1 | macro_rules! m { () => { return; } }
        |                          ^^^^^^
      note: in this call of \`m!\`
       --> main.tsm:2:16
      help: call \`m!\` in a statement of its own, and use its value here
    `);
  });

  test("a break in the head of a loop", () => {
    const lines = ["macro_rules! m { () => { break; } }", "for (;;) while (m!()) {}"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-expansion]: this \`break\` is in the head of a loop, so it is unclear which loop it means
       --> main.tsm:1:26
        |
      1 | macro_rules! m { () => { break; } }
        |                          ^^^^^
      note: in this call of \`m!\`
       --> main.tsm:2:17
      help: give the loop a label and name it here
    `);
  });

  test("a block that a callee in parentheses may skip", () => {
    const lines = ["macro_rules! m { () => { return; } }", "() => (a?.[m!()])();"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-expansion]: a block cannot run in an optional chain that is called in parentheses
       --> main.tsm:1:26
        |
      1 | macro_rules! m { () => { return; } }
        |                          ^^^^^^
      note: in this call of \`m!\`
       --> main.tsm:2:12
      help: remove the parentheses, or call the macro in a statement of its own
    `);
  });

  test("names that cannot be renamed", () => {
    const lines = [
      "macro_rules! m { () => { declare const a: 1; } }",
      "declare const a: 2;",
      "m!();",
    ];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-expansion]: two different names are both \`a\` here, and neither can be renamed
       --> main.tsm:1:40
        |
      1 | macro_rules! m { () => { declare const a: 1; } }
        |                                        ^
      note: the other is here
       --> main.tsm:2:15
      note: in this call of \`m!\`
       --> main.tsm:3:1
      help: rename one of them
    `);
  });

  test("JSX in a file without it", () => {
    const lines = ['import { m } from "./lib.tsmx";', "m!();"];
    const files = { "lib.tsmx": "export macro_rules! m { () => { <br /> } }" };
    expect(messageFor(lines, files)).toMatchInlineSnapshot(`
      error[bad-expansion]: JSX cannot land in main.tsm, a file without JSX
       --> lib.tsmx:1:33
        |
      1 | export macro_rules! m { () => { <br /> } }
        |                                 ^^^^^^
      note: in this call of \`m!\`
       --> main.tsm:2:1
      help: call the macro from a .tsx, .tsmx or .jsx file
    `);
  });

  test("a relative specifier in another file", () => {
    const lines = ['import { m } from "./lib";', "m!();"];
    const files = { "lib.tsm": 'export macro_rules! m { () => { import("./a") } }' };
    expect(messageFor(lines, files)).toMatchInlineSnapshot(`
      error[bad-expansion]: the relative specifier \`./a\` would name another module in main.tsm
       --> lib.tsm:1:40
        |
      1 | export macro_rules! m { () => { import("./a") } }
        |                                        ^^^^^
      note: in this call of \`m!\`
       --> main.tsm:2:1
      help: import it in the macro's own file, or load it in a function there, and use that name in the template
    `);
  });

  test("an assignment to another file's constant", () => {
    const lines = ['import { m } from "./lib";', "m!();"];
    const files = { "lib.tsm": "const a = 1;\nexport macro_rules! m { () => { a = 2 } }" };
    expect(messageFor(lines, files)).toMatchInlineSnapshot(`
      error[bad-expansion]: \`a\` is assigned to from another file, but is no \`let\`
       --> lib.tsm:2:33
        |
      2 | export macro_rules! m { () => { a = 2 } }
        |                                 ^
      note: it is declared here
       --> lib.tsm:1:7
      note: in this call of \`m!\`
       --> main.tsm:2:1
    `);
  });
});

describe("bad-input", () => {
  test("concat! of a variable", () => {
    const lines = ['concat!("a", b);'];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-input]: \`concat!\` takes literals with commas between them, but found \`b\`
       --> main.tsm:1:14
        |
      1 | concat!("a", b);
        |              ^ expected a literal
    `);
  });

  test("line! with input", () => {
    const lines = ["line!(1);"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-input]: \`line!\` takes no input
       --> main.tsm:1:7
        |
      1 | line!(1);
        |       ^
    `);
  });

  test("compile_error! without a string", () => {
    const lines = ["compile_error!();"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-input]: \`compile_error!\` takes one string
       --> main.tsm:1:1
        |
      1 | compile_error!();
        | ^^^^^^^^^^^^^
      help: write it as \`compile_error!("message")\`
    `);
  });

  test("#[macro_export] on a function", () => {
    const lines = ["#[macro_export] function f() {}"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[bad-input]: \`#[macro_export]\` must stand before a \`macro_rules!\`
       --> main.tsm:1:3
        |
      1 | #[macro_export] function f() {}
        |   ^^^^^^^^^^^^
    `);
  });
});

describe("compile-error", () => {
  test("from a template", () => {
    const lines = [
      'macro_rules! m { ($x:tt) => { compile_error!(concat!("no ", stringify!($x))) } }',
      "m!(way);",
    ];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[compile-error]: no way
       --> main.tsm:2:1
        |
      2 | m!(way);
        | ^
      note: in this call of \`compile_error!\`
       --> main.tsm:1:31
      note: in this call of \`m!\`
       --> main.tsm:2:1
    `);
  });
});

describe("limit", () => {
  test("endless recursion", () => {
    const lines = ["macro_rules! m { () => { m!() } }", "m!();"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[limit]: calls are nested more than 10,000 deep; the option \`limits.depth\` raises this
       --> main.tsm:2:1
        |
      2 | m!();
        | ^
      note: in 10,000 nested calls of \`m!\`
       --> main.tsm:1:26
      note: in this call of \`m!\`
       --> main.tsm:2:1
    `);
  });
});

describe("warnings", () => {
  test("a near miss of a macro", () => {
    const lines = ["macro_rules! point { () => {} }", "piont!(1);"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      warning[unknown-macro]: there is no macro \`piont!\`, so this is a non-null assertion on an undeclared name
       --> main.tsm:2:1
        |
      2 | piont!(1);
        | ^^^^^ did you mean \`point!\`?
    `);
  });

  test("a near miss of a capture", () => {
    const lines = ["macro_rules! m { ($value:expr) => { $vaule } }"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      warning[unknown-capture]: this rule captures no \`$vaule\`, so it is an ordinary name
       --> main.tsm:1:37
        |
      1 | macro_rules! m { ($value:expr) => { $vaule } }
        |                                     ^^^^^^ did you mean \`$value\`?
    `);
  });

  test("a metafunction in a template literal", () => {
    const lines = ["macro_rules! m { ($($x:tt)*) => { $(`${index()}` + $x;)* } }"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      warning[short-metavariable]: in a template literal \`\${\` is JavaScript's, so this calls a function at run time
       --> main.tsm:1:38
        |
      1 | macro_rules! m { ($($x:tt)*) => { $(\`\${index()}\` + $x;)* } }
        |                                      ^^^^^^^^^^
      help: write \`\${\${index(…)}}\` for the macro's own
    `);
  });

  test("a variable that hides a built-in", () => {
    const lines = ["const line = () => 1;", "line!();"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      warning[hidden-built-in]: this calls the variable \`line\`, not the built-in \`line!\`
       --> main.tsm:2:1
        |
      2 | line!();
        | ^^^^
      note: the variable is declared here
       --> main.tsm:1:7
      help: import \`line\` from "macro-rules/std" to call the macro, or drop the \`!\` to call the variable
    `);
  });

  test("a private name", () => {
    const lines = ["macro_rules! m { () => { const total = 1; } }", "m!();", "console.log(total);"];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      warning[private-name]: \`total\` is not declared here; the \`total\` of \`m!\` is private to its expansion
       --> main.tsm:3:13
        |
      3 | console.log(total);
        |             ^^^^^
      note: the template declares it here
       --> main.tsm:1:32
      help: write \`\${caller(total)}\` in the template to give the name to the caller
    `);
  });
});

describe("a common slip gets advice", () => {
  const m = (rules: string, call: string) => [`macro_rules! m { ${rules} }`, call];
  const files = { "lib.tsm": "macro_rules! hidden { () => { 1 } }\nexport const a = 1;" };
  test.each([
    ["${concat(get_, $x)}", m("($x:ident) => { function get_$x() {} }", "m!(a);")],
    ["${concat($x, _count)}", m("($x:ident) => { let $x_count; }", "m!(a);")],
    ["did you mean `$x`?", m("($x:expr) => { [x * x] }", "f(m!(2));")],
    ["only inside `paste! { … }`", m("($x:ident) => { let [<get_ $x>] = 1; }", "m!(a);")],
    ["needs its input in brackets", m("($x:expr) => { $x }", "f(m!, 1);")],
    ["only in a .tsmx", m("() => { <div>a</div> }", "f(m!());")],
    ["`$($x),*` puts commas", m("($($x:expr),*) => { [$($x)*] }", "f(m!(1, 2));")],
    ["an object needs its own", m("() => { a: 1, b: 2 }", "x = m!();")],
    ["ends with `$(,)?`", m("($($x:expr),*) => {}", "m!(1, 2,);")],
    ["with the `!`", ["macro_rules m { () => {} }", "m!(line!());"]],
    ["with the `!`", ["macro_rules m { () => {} }", "m!();"]],
    ["write `.` for `::`", ['import * as std from "macro-rules/std";', "std::dbg!(1);"]],
    ["write `export` for `pub`", ["pub macro_rules! m { () => {} }"]],
    ["did you mean `debug`?", ["#[cfg(debug_assertions)] f();"]],
    ["write `export macro_rules! hidden`", ['import { hidden } from "./lib";', "hidden!();"]],
    ['from "macro-rules/std"', ['import { dbg } from "macro-rules";', "dbg!(1);"]],
  ])("%s", (advice, lines) => expect(messageFor(lines, files)).toContain(advice));

  test.each([
    "($x:expr) => {{ const x = $x; x }}",
    "($($x:expr)*) => { x(${count($x)}) }",
    "($x:expr) => { { x: a.x } }",
    "(@x) => { 1 }; ($x:expr) => { m!(@x) }",
  ])("but not %s", (rules) => expect(messageFor(m(rules, "f(m!(2));"))).toBe(""));
});

describe("the frame", () => {
  test("with tabs and wide characters", () => {
    const lines = ["macro_rules! m { () => {} }", '\tf("日本😀",\tm!(a));'];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[no-rule-matches]: no rule of \`m!\` accepts \`a\`
       --> main.tsm:2:15
        |
      2 |     f("日本😀",    m!(a));
        |                       ^ expected the end of the input
      note: the macro's only rule is here
       --> main.tsm:1:18
    `);
  });

  test("of a long line", () => {
    const lines = ["macro_rules! m { () => {} }", `${"f();".repeat(60)}m!(a);${"g();".repeat(60)}`];
    expect(messageFor(lines)).toMatchInlineSnapshot(`
      error[no-rule-matches]: no rule of \`m!\` accepts \`a\`
       --> main.tsm:2:244
        |
      2 | …;f();f();f();f();f();f();f();f();f();f();f();f();f();f();f();f();f();f();f();m!(a);g();g();g();g();g();g();g();g();g();g();g();g();g();g();g();g();g();g();g();g(…
        |                                                                                  ^ expected the end of the input
      note: the macro's only rule is here
       --> main.tsm:1:18
    `);
  });
});
