import { join } from "node:path";
import { Linter } from "eslint";
import { afterAll, describe, expect, test } from "vitest";
import { REPOSITORY, TestProject, createProject } from "../support/project.ts";
import { RECOMMENDED, linterFor } from "./support.ts";

const project = new TestProject({
  "macros.tsm": `export interface Shape { sides: number }
    export macro_rules! twice { ($x:expr) => { [$x, $x] } }
    export macro_rules! sloppy { ($x:expr) => {{
      var unused: any = 1;
      debugger;
      $x == null
    }} }
    export macro_rules! declare { ($name:ident) => { let $name = 1; } }
    export macro_rules! equal { ($a:expr, $b:expr) => { $a == $b } }
    export macro_rules! broken { () => { 1 + } }`,
});
afterAll(() => project.remove("."));

const RULES = { eqeqeq: "error", curly: "error", "no-extra-parens": ["error", "all"] };
const { problems, messages, fixed } = linterFor(project, [...RECOMMENDED, { rules: RULES }]);

/** The text starts on line 2, after an import of the macros that it calls. */
function calling(text: string) {
  const called = (names) => names.filter((name) => text.includes(`${name}!`)).join(", ");
  return `import { ${called(["twice", "sloppy", "declare", "equal", "broken"])} } from "./macros"; import { ${called(["assert", "block", "comptime"])} } from "macro-rules/std";\n${text}`;
}

describe("reports", () => {
  test.each(["a.tsm", "a.tsmx", "a.ts", "a.tsx", "a.js"])(
    "are at the source's places in %s",
    (name) =>
      expect(
        problems(
          name,
          calling("export const a = sloppy!(1), b = a == 2;\nexport const c = twice!(a != b);"),
        ),
      ).toEqual(["2 eqeqeq: ==", "3 eqeqeq: !="]),
  );

  test("are the same with CRLF, a byte order mark and other scripts", () => {
    const text = calling('export const é = sloppy!("😀");\n\texport const b = twice!("😀" != é);');
    expect(problems("a.tsm", `\uFEFF${text.replaceAll("\n", "\r\n")}`)).toEqual(["3 eqeqeq: !="]);
  });

  test.each([
    ["a template's operator between two arguments", "export const a = (b: 1) => equal!(b, 2);"],
    ["a template's `let`", "declare!(a);\nexport { a };"],
    ["the place that an argument is given", "assert!(true);"],
    ["a stub", "const a = 1;\nexport macro_rules! m { () => { a } }"],
    [
      "a lowered block",
      "export function f(a: 1) { switch (a) { case 1: f(block! { if (a) { return; } a }); } }",
    ],
    ["a variable that a definition uses", "let a = 1;\nmacro_rules! m { () => { a++ } }"],
    ["a variable that a macro consumes", "const a = 1;\nexport const b = stringify!(a);"],
    [
      "what only dropped code uses",
      'import a from "a";\nlet b = 1;\n#[cfg(test)] b = a;\nexport { b };',
    ],
    ["a body that is only dropped", "try { #[cfg(test)] f(); } finally { /* Nothing. */ }"],
    ["what only comptime! uses", "const a = 1;\nexport const b = comptime!(a);"],
  ])("say nothing of %s", (_title, text) => expect(problems("a.tsm", calling(text))).toEqual([]));

  test("name what is really unused", () =>
    expect(
      problems("a.tsm", 'import { twice, equal } from "./macros";\nconst a = twice!((b: 1) => 1);'),
    ).toEqual(["1 no-unused-vars: equal", "2 no-unused-vars: a", "2 no-unused-vars: b"]));

  test("cover a call that is part of the author's expression", () =>
    expect(problems("a.tsm", calling("twice!(1).length;"))).toEqual([
      "2 no-unused-expressions: twice!(1).length;",
    ]));

  test("cover code that runs at build time", () => {
    expect(problems("a.tsm", calling("export const a = comptime!(Date.name == '');"))).toEqual([
      "2 eqeqeq: ==",
    ]);
    const procedure = "#[proc_macro] export function m(input: any) { return input; }";
    expect(problems("a.tsm", procedure)).toEqual(["1 no-explicit-any: any"]);
  });

  test("of a file without macros are ESLint's own", () => {
    const text = "let a: any = [1];\nif ((a)![0] == 1) a!(2);\n// eslint-disable-next-line curly\n";
    const plain = new Linter().verify(text, [...RECOMMENDED, { rules: RULES }], "a.ts");
    expect(plain.length).toBeGreaterThan(3);
    expect(messages("a.ts", text)).toEqual(plain);
  });
});

describe("expansion", () => {
  test("errors are fatal messages", () =>
    expect(messages("a.tsm", calling("\ntwice!(1; 2);"))).toEqual([
      expect.objectContaining({
        fatal: true,
        line: 3,
        column: 9,
        message: expect.stringMatching(/^\[no-rule-matches\] no rule of `twice!` accepts `;`/),
      }),
    ]));

  test("errors in another file are shown at the call, with their place", () =>
    expect(messages("a.tsm", calling("\nexport const a = broken!();"))).toMatchObject([
      { line: 3, column: 18, message: expect.stringContaining("macros.tsm:10:") },
    ]));

  test("warnings stand beside the rules' messages", () =>
    expect(messages("a.tsm", "export const a = cfg!(debugg);\ndebugger;")).toMatchObject([
      { severity: 1, line: 1, message: expect.stringContaining("[unknown-cfg]") },
      { ruleId: "no-debugger", line: 2 },
    ]));
});

describe("directives", () => {
  test.each([
    "// eslint-disable-next-line eqeqeq -- Why.\nexport const a = (b: 1) => [sloppy!(b), b == 1];",
    "export const a = (b: 1) => sloppy!(b != 1); // eslint-disable-line",
    "export const a = (b: 1) => twice!(\n  // eslint-disable-next-line eqeqeq\n  b != 1\n);",
    "/* eslint-disable eqeqeq */\nexport const a = (b: 1) => sloppy!(b != 1);",
    "// eslint-disable-next-line no-debugger\n#[cfg(test)] debugger;",
  ])("cover the source's lines: %j", (text) =>
    expect(problems("a.tsm", calling(text))).toEqual([]),
  );

  test("do not slip to the line after one that is dropped", () =>
    expect(
      problems(
        "a.tsm",
        "// eslint-disable-next-line no-debugger\n#[cfg(test)] debugger;\ndebugger;",
      ),
    ).toEqual(["3 no-debugger: debugger;"]));

  test("are reported and removed if unused", () => {
    const text = calling("// eslint-disable-next-line eqeqeq\nexport const a = twice!(1);");
    expect(problems("a.tsm", text)).toEqual([expect.stringMatching(/^2 Unused eslint-disable/)]);
    expect(fixed("a.tsm", text)).not.toContain("eslint");
  });
});

describe("fixes", () => {
  test("are made around calls", () =>
    expect(
      fixed("a.tsm", calling("let a = twice!(1);\nif (a) a.pop();\nvar b = twice!(a);\nb.pop();")),
    ).toBe(calling("const a = twice!(1);\nif (a) {a.pop();}\nconst b = twice!(a);\nb.pop();")));

  test.each([
    ["in a call's input", 'export const a = twice!(typeof 1 == "number");'],
    ["that would copy an expansion", "if (Date.now()) twice!(1).pop();"],
    [
      "that would turn an assertion into a call",
      "macro_rules! m {}\nconst m = [1];\nexport const a = (m)![0];",
    ],
  ])("are not made %s", (_title, text) => {
    expect(messages("a.tsm", calling(text))).toHaveLength(1);
    expect(fixed("a.tsm", calling(text))).toBe(calling(text));
  });

  test("never make the import of a macro one of types", () => {
    const rules = { "@typescript-eslint/consistent-type-imports": "error" };
    const uses = "export const a: Shape[] = twice!({ sides: 3 });";
    const text = `import { Shape, twice } from "./macros";\n${uses}`;
    const linter = linterFor(project, [...RECOMMENDED, { rules }]);
    const output = linter.fixed("a.tsm", text);
    expect(output).toMatch(/import type { Shape ?}/);
    expect(linter.problems("a.tsm", output)).toEqual([]);
  });

  test("that are suggested follow the same rule", () => {
    const text = calling("export const a = twice!(1 as any) as any;");
    const [inside, outside] = messages("a.tsm", text);
    expect(inside.suggestions).toBeUndefined();
    expect(outside.suggestions[0].fix).toEqual({
      range: [text.length - 4, text.length - 1],
      text: "unknown",
    });
  });
});

test.each([
  ["recommended", "a.tsmx", "<b>{line!() as 1}</b>"],
  ["javascript", "a.js", "line!()"],
])("the command finds and fixes files with the config `%s`", async (config, name, value) => {
  const user = createProject({
    "eslint.config.js": `import macroRules from "macro-rules/eslint";
      export default [...macroRules.configs.${config}, { rules: { "prefer-const": "error" } }];`,
    [name]: `let a = ${value};\nexport { a };`,
  });
  const eslint = join(REPOSITORY, "node_modules/eslint/bin/eslint.js");
  expect(await user.node([eslint, "--fix", "--cache"])).toEqual({
    status: 0,
    stdout: "",
    stderr: "",
  });
  expect(user.read(name)).toBe(`const a = ${value};\nexport { a };`);
});
