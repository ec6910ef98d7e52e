// The plugin in the real tsserver, and the content mapper in TypeScript 7's language server.

import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { TSC } from "../support/project.ts";
import { LanguageServer, TsServer } from "./editor-clients.ts";
import { CORRECT, MACROS, STRICT, typedProject, TYPESCRIPTS } from "./typescripts.ts";

const TSCONFIG = {
  compilerOptions: { ...STRICT, plugins: [{ name: "macro-rules" }] },
  contentMappers: [{ package: "macro-rules", extensions: [".tsm", ".tsmx"] }],
};

const MAIN = `import { pair, shout, triple } from "./macros";
macro_rules! constant { ($name:ident) => { export const \${concat(get_, $name)} = () => 1; } }
/** 名前 😀 */
const user = { name: "Ada", age: 36 };
export const ages = pair!(user.age);
export function greet() {
  return shout!(user.name) + triple!(user.age) + stringify!(a);
}
constant!(one);
get_one();
`;

describe.for(Object.keys(TYPESCRIPTS))("with TypeScript %s", (version) => {
  const isNative = version === "7";
  const cleanUps = [];
  let editor: TsServer | LanguageServer;
  const withLines = (...lines: string[]) => editor.type("main.tsm", MAIN + lines.join("\n"));

  beforeAll(async () => {
    const files = {
      "tsconfig.json": TSCONFIG,
      "macros.tsm": MACROS,
      "main.tsm": MAIN,
      "correct.tsm": CORRECT,
      "value.tsm": "export macro_rules! value { () => { 1 } }",
      "caller.tsm": `import { value } from "./value.tsm";\nexport const n: number = value!();\nexport const text: "a" = include_str!("a.txt");`,
      "a.txt": "a",
      "emitted.tsm": `import { greet } from "./main.js";\nexport const wrong: boolean = greet();`,
      "view.tsmx": "macro_rules! tag { () => { <b /> } }\nexport const n: number = stringify!(a);",
      "plain.ts": `import { ages } from "./main.tsm";\nexport const wrong: string = ages[0];\n`,
    };
    const project = typedProject(version, files, (cleanUp) => cleanUps.push(cleanUp));
    editor = isNative ? new LanguageServer(project) : new TsServer(project);
    await editor.start();
    await editor.type("main.tsm");
  });

  afterAll(() => {
    editor.server.stdin.end();
    editor.server.kill();
    for (const cleanUp of cleanUps) cleanUp();
  });

  test("./x.js finds x.tsm", async () => {
    await editor.type("emitted.tsm");
    expect(await editor.diagnostics("emitted.tsm")).toEqual(["emitted.tsm:2 wrong 2322"]);
  });

  test("correct use of macros gives no error", async () => {
    await editor.type("correct.tsm");
    await editor.type("macros.tsm");
    for (const name of ["main.tsm", "macros.tsm", "correct.tsm"])
      expect(await editor.diagnostics(name)).toEqual([]);
  });

  test("other files see the types of an expansion", async () => {
    await editor.type("plain.ts");
    await editor.type("view.tsmx");
    expect(await editor.diagnostics("plain.ts")).toEqual(["plain.ts:2 wrong 2322"]);
    expect(await editor.diagnostics("view.tsmx")).toEqual(["view.tsmx:2 n 2322"]);
  });

  test("hover, definition, completion and rename work in a call's input", async () => {
    expect(await editor.hover("main.tsm", "pair!(user.a|ge")).toContain("age: number");
    expect(await editor.definitions("main.tsm", "pair!(us|er")).toEqual(["main.tsm:4 user"]);
    expect(await editor.completions("main.tsm", "pair!(user.|age")).toEqual(["age", "name"]);
    expect(await editor.renamed("main.tsm", "pair!(us|er")).toEqual(
      [4, 5, 7, 7].map((line) => `main.tsm:${line} user`),
    );
  });

  test("a macro's name leads to the macro, and shows its docs", async () => {
    expect(await editor.definitions("main.tsm", "tri|ple!")).toEqual(["macros.tsm:6 triple"]);
    expect(await editor.definitions("main.tsm", "con|stant!(")).toEqual(["main.tsm:2 constant"]);
    expect(await editor.hover("main.tsm", "tri|ple!")).toContain("Adds a number to its double.");
    expect(await editor.hover("main.tsm", "str|ingify!")).toMatch(/as a string/);
    expect(await editor.hover("correct.tsm", "v|ec![0")).toMatch(/array/);
  });

  test("a name that a macro has made leads to the call", async () => {
    const found = await editor.definitions("main.tsm", "get_o|ne()");
    expect(found).toEqual([expect.stringMatching(/^main\.tsm:9\b/)]);
  });

  test("renaming a helper or a macro reaches templates and calls", async () => {
    expect(await editor.renamed("macros.tsm", "function sc|ale")).toEqual([
      "macros.tsm:1 scale",
      "macros.tsm:6 scale",
    ]);
    expect(await editor.renamed("macros.tsm", "macro_rules! sh|out")).toEqual([
      "macros.tsm:8 shout",
      "main.tsm:1 shout",
      "main.tsm:7 shout",
    ]);
  });

  test("the outline has the author's names", async () => {
    expect(await editor.outline("main.tsm")).toEqual(
      expect.arrayContaining(["ages", "greet", "user"]),
    );
  });

  test("an error is shown once, in the argument or at the call", async () => {
    await withLines("pair!(user.nmae);", "pair!(missing);", "shout!(1);");
    expect(await editor.diagnostics("main.tsm")).toEqual([
      "main.tsm:11 nmae 2339",
      "main.tsm:12 missing 2304",
      "main.tsm:13 shout!(1) 2339",
    ]);
  });

  test.for(["pair!(user.);", "pair!(user.", "pair!(1, user.);"])(
    "while %s is half typed, the rest works",
    async (call) => {
      await withLines(call, "export const wrong: string = ages[0];");
      expect(await editor.diagnostics("main.tsm")).toEqual([
        expect.stringMatching(/^main\.tsm:11 .* 900000$/),
        "main.tsm:12 wrong 2322",
      ]);
      expect(await editor.hover("main.tsm", "const ag|es")).toContain("number[]");
      const marked = `get_one();\n${call.replace("user.", "user.|")}`;
      expect(await editor.completions("main.tsm", marked)).toEqual(["age", "name"]);
    },
  );

  test("saving a macro or an included file refreshes its callers", async () => {
    const errors = () => editor.diagnostics("caller.tsm");
    await editor.type("caller.tsm");
    expect(await errors()).toEqual([]);
    await editor.save("value.tsm", 'export macro_rules! value { () => { "one" } }');
    await expect.poll(errors).toEqual(["caller.tsm:2 n 2322"]);
    await editor.save("value.tsm", "export macro_rules! value { () => { 2 } }");
    await editor.save("a.txt", "other");
    await expect.poll(errors).toEqual(["caller.tsm:3 text 2322"]);
    await editor.save("a.txt", "a");
    await expect.poll(errors).toEqual([]);
  });

  test("wrong settings are shown in the file until they are mended", async () => {
    const errors = () => editor.diagnostics("caller.tsm");
    await editor.save("package.json", '{ "type": "module", "macro-rules": { "cgf": {} } }');
    await expect.poll(errors).toEqual(["caller.tsm:1 i 900000"]);
    await editor.save("package.json", '{ "type": "module" }');
    await expect.poll(errors).toEqual([]);
  });

  if (!isNative)
    test("an unsaved edit to a macro refreshes its callers", async () => {
      await editor.type("value.tsm", 'export macro_rules! value { () => { "one" } }');
      expect(await editor.diagnostics("caller.tsm")).toEqual(["caller.tsm:2 n 2322"]);
    });

  if (!isNative)
    test("a .ts file can get its first macro, and lose its last", async () => {
      await editor.type("plain.ts", "export const n: number = stringify!(a b);");
      expect(await editor.diagnostics("plain.ts")).toEqual(["plain.ts:1 n 2322"]);
      await editor.type("plain.ts", "export const text: string = 1;");
      expect(await editor.diagnostics("plain.ts")).toEqual(["plain.ts:1 text 2322"]);
    });
});

test("TypeScript 7's own tsc takes the mapper, whatever build-time code prints", async () => {
  const project = typedProject("7", {
    "tsconfig.json": { ...TSCONFIG, exclude: ["left-out"] },
    "left-out/endless.tsm": `import { comptime } from "macro-rules/std";\ncomptime!(process.getBuiltinModule("fs").writeFileSync(import.meta.dirname + "/ran", ""));`,
    "main.tsm": `import { comptime } from "macro-rules/std";\n\nexport const text: string = comptime!((console.log(1), 2));`,
  });
  const { stdout } = await project.node([TSC, "--runExternalCode"]);
  expect(stdout.match(/^\S+: error TS\d+/gm)).toEqual(["main.tsm(3,14): error TS2322"]);
  expect(() => project.read("left-out/ran")).toThrow(/ENOENT/);
});
