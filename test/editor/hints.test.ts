// Hover, completion, definition and rename for macro syntax, in tsserver and in TypeScript 7.

import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { BUILT_IN_ATTRIBUTES } from "../../src/expansion/attributes/built-in.ts";
import { LanguageServer, TsServer } from "../tooling/editor-clients.ts";
import { STRICT, typedProject, TYPESCRIPTS } from "../tooling/typescripts.ts";

const FILES = {
  "tsconfig.json": {
    compilerOptions: { ...STRICT, plugins: [{ name: "macro-rules" }] },
    contentMappers: [{ package: "macro-rules", extensions: [".tsm", ".tsmx"] }],
  },
  "macros.tsm": `function scale(n: number) { return n * 2; }
/** Adds a number to its *double*. */
export macro_rules! triple {
  (@inner $x:expr) => { scale($x) };
  ($x:expr) => { triple!(@inner $x) + $x };
  ($($x:expr),+) => { [$(triple!($x)),+] };
}
/** Logs each call. */
export macro_rules! logged { attr($label:literal) ($item:item) => { $item } }
/** Lists the keys. */
export macro_rules! Keys { derive(attributes(hidden)) ($($item:tt)*) => {} }`,
  "colour.tsm": `/** A colour's bytes. */\n#[proc_macro]\nexport function rgb() { return []; }`,
  "barrel.ts": `export * from "./macros.tsm";\nexport { rgb as colour } from "./colour.tsm";`,
  "main.tsm": "",
  "plain.ts": "",
  "tools.ts": "export const hammer = 1, wrench = 2;",
  "other.ts": "export const zebra = 1;",
  "fix.tsm": 'import { hammer } from "./tools";\nexport macro_rules! fix { () => { hammer } }',
};

const HEAD = `import { Clone, Debug, format, Serialize } from "macro-rules/std";
import { Keys, logged, triple as thrice } from "./macros";
import * as all from "./barrel";
/** Makes a counter. */
macro_rules! counter { ($name:ident) => { let hidden = 0; const $name = () => thrice!(++hidden); } }
`;

describe.for(Object.keys(TYPESCRIPTS))("with TypeScript %s", (version) => {
  const isNative = version === "7";
  const cleanUps = [];
  let editor: TsServer | LanguageServer;

  /** Types `marked` after the imports, and asks about the place of its `|`. */
  async function at(question: string, marked: string) {
    await editor.type("main.tsm", HEAD + marked.replace("|", ""));
    return editor[question]("main.tsm", HEAD + marked);
  }
  const offered = async (marked: string) =>
    (await at("completions", marked)).map((name) => name.replace(/!$/, "")).sort();

  beforeAll(async () => {
    const project = typedProject(version, FILES, (cleanUp) => cleanUps.push(cleanUp));
    editor = isNative ? new LanguageServer(project) : new TsServer(project);
    await editor.start();
  });

  afterAll(() => {
    editor.server.stdin.end();
    editor.server.kill();
    for (const cleanUp of cleanUps) cleanUp();
  });

  test.for([
    "thr|ice!(1);",
    "all.tri|ple!(1);",
    "thr|ice!(no rule);",
    "thr|ice!`a`;",
    "thr|ice!<A>(1);",
    "#[cfg(false)] thr|ice!(1);",
    "#[derive(Keys)] interface A { #[hidden(thr|ice!(1))] a: 1 }",
    "macro_rules! unused { () => { thr|ice!(1) } }",
    "export { thr|ice };",
    'import { tri|ple } from "./barrel";',
    'export { tri|ple as other } from "./macros";',
  ])("hover shows the docs and rules, and no stub: %s", async (marked) => {
    const text = await at("hover", marked);
    expect(text).toContain(
      "macro_rules! triple {\n  ($x:expr) => { … };\n  ($($x:expr),+) => { … };\n}",
    );
    expect(text).toContain("Adds a number to its *double*.");
    if (!isNative || !/^(?:im|ex)port/.test(marked))
      expect(text).not.toMatch(/format|helper|function|namespace/);
  });

  test.for([
    [
      "/** Mine. */\nexport macro_rules! mi|ne { (a) => { counter!(b) } }",
      /mine {\n {2}\(a\)[^]*Mine\./,
    ],
    ["coun|ter!(next);", /\(\$name:ident\)[^]*Makes a counter/],
    ["function f() {\n/** Inner. */ macro_rules! counter { () => {} }\ncoun|ter!(); }", /Inner/],
    ["all.col|our!();", /proc_macro[^]*A colour's bytes/],
    ["str|ingify!(a);", /\$input:tt[^]*as a string/],
    ["const line = () => 1; counter!(next); li|ne!();", /const line: \(\) => number/],
    ['#[log|ged("a")] function f() {}', /attr\(\$label:literal\) \(\$item:item\)[^]*Logs each/],
    ["#[der|ive(Keys)] interface A {}", /#\[derive\(Name, …\)\]/],
    ["#[derive(Debug, Ke|ys)] interface A {}", /Lists the keys/],
    ["#[derive(Keys)] interface A { #[hid|den] a: 1 }", /derive\(Keys\)/],
    ["#[c|fg(test)] f();", /cfg\(predicate\)/],
    ["#[cfg(not(de|bug))] f();", /`true`/],
    ["#[derive(Serialize)] interface A { #[ser|de(skip)] a: 1 }", /rename = [^]*flatten/],
    ['#[derive(Serialize)] interface A { #[serde(ren|ame = "b")] a: 1 }', /rename = "/],
  ])("hover on %s", async ([marked, expected]) => {
    expect(await at("hover", marked)).toMatch(expected);
  });

  test.for([
    "#[derive(|)] interface A {}",
    "#[derive(Cl|)] interface A {}",
    "#[derive(Debug, |)] interface A {}",
    "#[derive(Debug, Cl|one)] interface A {}",
    "#[cfg_attr(test, derive(|))] interface A {}",
  ])("only derives are offered in %j", async (marked) => {
    const toImport = isNative ? [] : ["Default", "Deserialize", "Eq", "Schema"];
    expect(await offered(marked)).toEqual(
      ["Clone", "Debug", "Keys", "Serialize", ...toImport].sort(),
    );
  });

  test("derives are offered before the brackets are closed", async () => {
    expect(await offered("#[derive(C|\ninterface A {}")).toContain("Keys");
  });

  test("attributes, their options and the keys of cfg are offered", async () => {
    const field = (attribute: string) =>
      offered(`#[derive(Serialize)] interface A { ${attribute} a: 1 }`);
    const serde = await field('#[serde(rename = "b", |)]');
    expect(serde).toEqual(expect.arrayContaining(["alias", "flatten", "skip"]));
    expect(serde).not.toContain("Array");
    expect(await field("#[validate(pattern = /[(]/, r|)]")).toEqual([
      "custom",
      "integer",
      "length",
      "pattern",
      "range",
    ]);
    expect(await field("#[validate(range(min = 1, |))]")).toEqual(["max", "min"]);
    expect(await field("#[|]")).toEqual(
      expect.arrayContaining([...BUILT_IN_ATTRIBUTES, "hidden", "logged", "serde"]),
    );
    expect(await offered("#[cfg(any(|))] f();")).toEqual([
      "all",
      "any",
      "debug",
      "not",
      "ssr",
      "test",
    ]);
  });

  test("the macros in scope are offered", async () => {
    const names = await offered("function f() { macro_rules! inner { () => {} } }\nconst a = c|;");
    expect(names).toEqual(expect.arrayContaining(["counter", "thrice", "concat", "format", "f"]));
    expect(names).not.toContain("inner");
  });

  if (!isNative)
    test("macros are offered with their `!`, wherever one could be called", async () => {
      expect(
        await at("completions", "function f() { macro_rules! inner { () => {} }\ni| }"),
      ).toContain("inner!");
      expect(await at("completions", "macro_rules! other { () => { c| } }")).toContain("counter!");
      expect(await at("completions", "thr|ice!(1);")).toContain("thrice");
      const both = await at("completions", "function line() {} function vec() {}\nl|");
      expect(both).toEqual(expect.arrayContaining(["line", "line!", "vec", "vec!"]));
      expect(both).not.toContain("thrice");
      expect(await at("completions", "all.|")).toEqual(
        expect.arrayContaining(["colour!", "triple!"]),
      );
      expect(await offered("const a = { b: 1 }; a.|")).toEqual(["b"]);
      expect(await offered("counter!(next); // c|")).toEqual([]);
      expect(await offered('counter!(next); "c|"')).toEqual([]);
      await editor.type("plain.ts", 'import { triple } from "./macros";\nconst a = t');
      expect(await editor.completions("plain.ts", "a = t|")).toContain("triple!");
    });

  if (!isNative)
    test("what only expansions may use is not offered", async () => {
      const names = await offered(`#[derive(Debug, Clone)] interface A { a: string[] }
      counter!(next); format!("{:?}", 1); const a = n|`);
      expect(names).toEqual(expect.arrayContaining(["debugA", "cloneA", "next"]));
      expect(
        names.filter((name) => /^(?:hidden|inspect|display|Keys)$|scale|\$/.test(name)),
      ).toEqual([]);
      expect((await offered("all.|")).filter((name) => /scale/.test(name))).toEqual([]);
      expect(
        (await offered('import { | } from "./macros";')).filter((name) => /scale/.test(name)),
      ).toEqual([]);
    });

  if (!isNative)
    test("a standard macro or derive that is chosen gets its import", async () => {
      const details = await at("completionDetails", "#[derive(Eq|)] interface A {}");
      expect(details.text).toContain("format, Serialize, Eq } from");
      expect(details.shown).toContain("equalsUser");
      expect((await at("completionDetails", "const a = vec|")).text).toContain(
        "Serialize, vec } from",
      );
    });

  if (!isNative)
    test("an auto-import lands among the author's imports, not an expansion's", async () => {
      const code = 'import { fix } from "./fix";\nformat!("{:?}", fix!()); const a = ';
      const importsAfter = async (name: string) =>
        (await at("completionDetails", `${code}${name}`)).text;
      expect(await importsAfter("wrench|")).toContain('import { wrench } from "./tools";');
      expect(await importsAfter("zebra|")).toContain('import { zebra } from "./other";');
      expect(await importsAfter("hammer|x")).toContain('import { hammer } from "./tools";');
    });

  if (!isNative)
    test("a call can be inlined as a refactoring", async () => {
      const inline = async (marked: string) => {
        await editor.type("main.tsm", HEAD + marked.replace("|", ""));
        return editor.refactored("main.tsm", marked, "Inline macro call");
      };
      expect(await inline("f(str|ingify!(a));")).toBe(`${HEAD}f("a");`);
      expect(await inline("f(thr|ice!(1));")).toMatch(
        /^This call cannot be inlined, since it uses `scale`/,
      );
      expect(await inline("f|(stringify!(a));")).toBe("not offered");
    });

  if (isNative)
    test("the imports of macros can still be organized", async () => {
      await editor.type(
        "main.tsm",
        'import { vec, format, Debug } from "macro-rules/std";\nimport { triple } from "./macros.tsm";\nvec![format!("a")];',
      );
      expect(await editor.organized("main.tsm")).toBe(
        'import { format, vec } from "macro-rules/std";\n',
      );
    });
  test("a derived function leads to its type", async () => {
    const found = await at(
      "definitions",
      "#[derive(Debug)]\n\nexport interface User { a: 1 }\ndebugU|ser({ a: 1 });",
    );
    expect(found).toEqual([expect.stringMatching(/^main\.tsm:8\b/)]);
  });

  test("rename reaches a function that an option names", async () => {
    const found = await at(
      "renamed",
      `function em|pty(text: string) { return text === ""; }
      #[derive(Serialize)]
      interface A { #[serde(rename = "empty", skip_serializing_if = "empty")] a: string }`,
    );
    expect(found).toEqual(["main.tsm:6 empty", "main.tsm:8 empty"]);
  });

  if (!isNative)
    test("rename parts the property and the variable of a pattern", async () => {
      const code = `import { match } from "macro-rules/std";
      export const f = (a: { size: number }) =>
        match!(a, { { size } => size });`;
      expect(await at("renamed", code.replace("=> size", "=> si|ze"))).toEqual([
        "main.tsm:8 size",
        "main.tsm:8 size: size",
      ]);
      expect(await at("renamed", code.replace("size:", "si|ze:"))).toEqual([
        "main.tsm:7 size",
        "main.tsm:8 size: size",
      ]);
    });

  test("rename reaches the names in format strings, and nothing else in them", async () => {
    const found = await at(
      "renamed",
      `export const na|me = 3;
      format!("\\u{1F600}\\n name {name} {{name}} {name:>name$} name");
      format!("{name}", name = 1);
      macro_rules! show { () => { format!("name {name}") } }
      function f(name: string) { return format!("{name}"); }`,
    );
    expect(found).toEqual([6, 7, 7, 7, 9].map((line) => `main.tsm:${line} name`));
    expect(await at("renamed", 'function f(a: 1) { return format!("{|a:?}"); }')).toEqual([
      "main.tsm:6 a",
      "main.tsm:6 a",
    ]);
    await editor.type(
      "main.tsm",
      'import { format } from "macro-rules/std";\nformat!("a {missing}");',
    );
    expect(await editor.diagnostics("main.tsm")).toEqual(["main.tsm:2 missing 2304"]);
  });
});
