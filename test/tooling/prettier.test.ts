import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { format, formatWithCursor } from "prettier";
import { parsers } from "prettier/plugins/typescript";
import { describe, expect, test } from "vitest";
import plugin from "../../dist/tooling/prettier/index.js";
import { REPOSITORY, createProject } from "../support/project.ts";

const formatted = (text, options = {}) =>
  format(text, { filepath: "a.tsm", plugins: [plugin], ...options });

async function expectFormat(text, expected, options = {}) {
  expect(await formatted(text, options)).toBe(expected);
  expect(await formatted(expected, options)).toBe(expected);
}

test("without the plugin, Prettier changes a call's input", async () => {
  expect(await format("vec![1, 2]", { filepath: "a.ts" })).toBe("vec![(1, 2)];\n");
});

test.each(["ts", "tsx", "mts", "js", "jsx", "cjs", "tsm", "tsmx"])(
  "the code around macros is formatted in .%s",
  (extension) =>
    expectFormat(
      "macro_rules! vec { ($($x:expr),*)=>{ [$($x),*] } }\nconst  a={b:vec![1,2]}",
      "macro_rules! vec { ($($x:expr),*)=>{ [$($x),*] } }\nconst a = { b: vec![1,2] };\n",
      { filepath: `a.${extension}` },
    ),
);

test.each([
  ["a variable", "let a; a![ 0 ]", "let a;\na![0];\n"],
  ["a parameter", "f((a) => a!( b=>b![ 0 ], m!{ 1 } ))", "f((a) => a!((b) => b![0], m!{ 1 }));\n"],
  ["a member of a global", "m!{}; window.f!( 1 )", "m!{};\nwindow.f!(1);\n"],
  ["an import", 'import a from "a"; a![ 0 ]', 'import a from "a";\na![ 0 ];\n'],
  ["a namespace", 'import * as n from "a"; n.a![ 0 ]', 'import * as n from "a";\nn.a![ 0 ];\n'],
  ["an undeclared name", "a![ 0 ]", "a![ 0 ];\n"],
  [
    "a variable with a macro's name",
    "macro_rules! a {}\nlet a; a![ 0 ]; (a)![ 0 ]",
    "macro_rules! a {}\nlet a;\na![ 0 ];\n(a)![0];\n",
  ],
  ["a name that a call may define", "make!(a); let a; a![ 0 ]", "make!(a);\nlet a;\na![ 0 ];\n"],
])("a call is told from an assertion: %s", (_title, text, expected) =>
  expectFormat(text, expected),
);

test("a call of several lines moves as a whole, but for the text of its literals", () =>
  expectFormat(
    "if (a) {\nconst f = (v) => match!(v, {\n  1 => `a\n b`,\n});\nlog(1, m!{\n  2\n});\nm!(a,\n     b)\n}",
    "if (a) {\n  const f = (v) => match!(v, {\n    1 => `a\n b`,\n  });\n  log(1, m!{\n    2\n  });\n  m!(a,\n    b);\n}\n",
  ));

const STD = 'import { assert, block, dbg, format as f, match, vec } from "macro-rules/std";\n';

describe.each(["a.tsm", "a.js"])("the input of a standard macro, in %s", (filepath) => {
  test.each([
    [
      "arms",
      `const a = match!(x,{
// first
{kind:'a',r}if r>9=>'big', // second

#[cfg(debug)] |1 ..= 5|-3|n@typeof 'string'=>{log( n );"done"}
[x,...rest]=>return   x+1;,
_=>match!(x.y,{1=>m!( 1,2 ),_=>vec![1,2]})
// last
})`,
      `const a = match!(x, {
  // first
  { kind: "a", r } if r > 9 => "big", // second

  #[cfg(debug)]
  1..=5 | -3 | n @ typeof "string" => {
    log(n);
    "done";
  },
  [x, ...rest] => return x + 1,
  _ => match!(x.y, { 1 => m!( 1,2 ), _ => vec![1, 2] }),
  // last
});`,
    ],
    [
      "braces that could be misread",
      "match!((x),{\n0=>({a}),1=>{a,},2=>{a} 3=>{ ; } 4=>{ f();  {a:1} } 5=>{a:1;}})",
      "match!((x), {\n  0 => ({ a }),\n  1 => ({ a }),\n  2 => {\n    a;\n  },\n  3 => { ; },\n  4 => { f();  {a:1} },\n  5 => {a:1;},\n});",
    ],
    [
      "a long arm",
      `match!(x,{"${"a".repeat(40)}"|"${"b".repeat(40)}"=>${"c".repeat(20)}+${"d".repeat(20)}})`,
      `match!(x, {\n  "${"a".repeat(40)}"\n  | "${"b".repeat(40)}" =>\n    ${"c".repeat(20)} + ${"d".repeat(20)},\n});`,
    ],
    ["a format string", "f!('{} {w}',a+1,w=2)", 'f!("{} {w}", a + 1, w = 2);'],
    [
      "what is printed as written",
      "assert!(a>1,'{}',a+1);dbg!( a+1 )",
      'assert!(a>1, "{}", a + 1);\ndbg!( a+1 );',
    ],
    [
      "an array and a block",
      "g(vec![ {a:1};3 ],block!{let a=1\na})",
      "g(\n  vec![{ a: 1 }; 3],\n  block! {\n    let a = 1;\n    a;\n  },\n);",
    ],
    ["wrong input", "match!(x,{1 2});vec![1,,2]", "match!(x,{1 2});\nvec![1,,2];"],
    ["a comment in a pattern", "match!(x,{[a /* b */]=>1})", "match!(x,{[a /* b */]=>1});"],
    [
      "a macro that hides it",
      "macro_rules! vec { () => {} }\nvec![1,2]",
      "macro_rules! vec { () => {} }\nvec![1,2];",
    ],
  ])("%s", (_title, text, expected) =>
    expectFormat(STD + text, `${STD}${expected}\n`, { filepath }),
  );
});

test("an item is formatted unless a macro reads its tokens", () =>
  expectFormat(
    `import {Debug} from "macro-rules/std"
#[derive(Debug)]
// Why.
interface A {a:1,
#[serde(skip)] b:2}
#[cfg(test)] let b=[ #[cfg(test)] 1 ]
#[derive(Keys)]
interface C {a:1,b:2}
class D { #[logged] a( ){ }
b( ){ } }`,
    `import { Debug } from "macro-rules/std";
#[derive(Debug)]
// Why.
interface A {
  a: 1;
  #[serde(skip)] b: 2;
}
#[cfg(test)] let b = [#[cfg(test)] 1];
#[derive(Keys)]
interface C {a:1,b:2}
class D {
  #[logged] a( ){ }
  b() {}
}
`,
  ));

test.each([
  ["parentheses keep a call one value", "f((m!(a)));\n(m!(a));\n", {}],
  ["a decorator keeps its form", "@m!(a)\n@(m!(a))\nclass A {}\n", {}],
  ["a line that starts with them is guarded", "a\n;(m!(a)).b\n", { semi: false }],
  ["no guard comes between an attribute and its item", "a\n#[cfg(a)] [1].at(0)\n", { semi: false }],
  ["no comma follows what may be a rest", "function f(\n  a,\n  m!(b)\n) {}\n", { printWidth: 9 }],
  ["parameters keep their parentheses", "(m!(a)) => 1;\n", { arrowParens: "avoid" }],
  ["a key gets no quotes", 'x = { "a-b": 1, m!(a): 2, m!(b) };\n', { quoteProps: "consistent" }],
  ["calls stand for cases", "switch (a) {\n  m!(1);\n\n  m!{2}\n  case 3:\n}\n", {}],
  ["blank lines stay", "m!(1)\n\nm!{2}\n\nmacro_rules! m {}\n\na\n", { semi: false }],
  ["prettier-ignore works", "// prettier-ignore\nif (a)   m!( 1 )\n", { semi: false }],
  [
    "a generic arrow stays one in .tsmx",
    "f(<T,>(a: T) => <b>{m!(a)}</b>);\n",
    { filepath: "a.tsmx" },
  ],
  ["a type assertion stays one in .tsm", "f(<T>(a: T) => <b>m!(a));\n", {}],
])("%s", (_title, text, options) => expectFormat(text, text, options));

test("CRLF and a byte order mark make no difference", async () => {
  const text = "if(a){m!{\n  `é\n`\n}}\n";
  const saved = `\uFEFF${text.replaceAll("\n", "\r\n")}`;
  expect((await formatted(saved)).replace("\uFEFF", "")).toBe(await formatted(text));
});

test.each([
  ["m!{\n\n}\nlet a = 1 +;", "(4:12)"],
  ["let a;\nm!(1", "is never closed (2:3)"],
  ["let a = m!(1) 2", "found `2` (1:15)"],
])("a syntax error is shown at its place: %j", (text, message) =>
  expect(formatted(text)).rejects.toThrow(message),
);

test("formatting that would change what a call stands for is refused", () =>
  expect(formatted("let a;\ntype T = [| m!(a)];")).rejects.toThrow(/prettier-ignore.*\(2:13\)/));

test("an editor can keep its cursor and format a range", async () => {
  const text = "let  a=m!{ 1 };\nlet  here=m![ 1,2 ];\n";
  const options = { filepath: "a.tsm", plugins: [plugin] };
  const moved = await formatWithCursor(text, { ...options, cursorOffset: text.indexOf("here") });
  expect(moved.formatted.slice(moved.cursorOffset)).toBe("here = m![ 1,2 ];\n");
  expect(await formatted(text, { rangeStart: 16 })).toBe(
    "let  a=m!{ 1 };\nlet here = m![ 1,2 ];\n",
  );
});

test.each([
  ["a.vue", '<script setup lang="ts">\n', "</script>\n"],
  ["a.md", "```ts\n", "```\n"],
])("code within %s is formatted too", (filepath, before, after) =>
  expectFormat(`${before}let  a=vec![1,2]\n${after}`, `${before}let a = vec![1,2];\n${after}`, {
    filepath,
  }),
);

test("an earlier plugin still rewrites the files that have no macros", async () => {
  const preprocess = (text) => text.replace("old", "fresh");
  const plugins = [{ parsers: { typescript: { ...parsers.typescript, preprocess } } }, plugin];
  expect(await formatted("old()", { plugins })).toBe("fresh();\n");
  expect(await formatted("m!(old)", { plugins })).toBe("m!(old);\n");
});

test("real code with assertions is formatted as without the plugin", async () => {
  const folder = join(REPOSITORY, "node_modules/rxjs/src/internal");
  const texts = readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => readFileSync(join(folder, name), "utf8"))
    .filter((text) => /\w![([.]/.test(text));
  expect(texts.length).toBeGreaterThan(10);
  for (const text of texts) {
    const expected = await format(`${text}\nm(1);\n`, { filepath: "a.ts" });
    expect(await formatted(`${text}\nm!(1);\n`)).toBe(expected.replace(/m\(1\);\n$/, "m!(1);\n"));
  }
});

test("the command finds .tsm files by the plugin in its config", async () => {
  const project = createProject({
    ".prettierrc": '{ "plugins": ["macro-rules/prettier"] }\n',
    "src/a.tsm": "let  a=vec![1,2]",
  });
  const prettier = join(REPOSITORY, "node_modules/prettier/bin/prettier.cjs");
  expect(await project.node([prettier, "--write", "src"])).toMatchObject({ status: 0 });
  expect(project.read("src/a.tsm")).toBe("let a = vec![1,2];\n");
});
