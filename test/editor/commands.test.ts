// The extension's commands, in the process that it starts for them.

import { fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { REPOSITORY, TestProject } from "../support/project.ts";

const project = new TestProject({
  "macros.tsm": `import { basename } from "node:path";
import * as os from "node:os";
import type { Shape } from "./shapes.ts";
export let count = 0;
export const scale = (n: number) => n * 2;
const secret = (n: number) => n + 1;
export macro_rules! triple { ($x:expr) => { scale($x) + $x } }
export macro_rules! base { ($x:expr) => { basename($x) + os.EOL.length } }
export macro_rules! shape { ($x:expr) => { ({ side: $x } satisfies Shape) } }
export macro_rules! hush { ($x:expr) => { secret($x) } }
export macro_rules! bump { () => { ++count } }
export macro_rules! largest { ($($x:expr),*) => { Math.max($($x),*) } }
export macro_rules! swap { ($a:expr, $b:expr) => { const tmp = $a; $a = $b; $b = tmp; } }
export macro_rules! some { ($x:expr) => {{ const r = $x; if (r === null) return null; r }} }`,
  "shapes.ts": "export interface Shape { side: number }",
  "theme.tsm": `#[proc_macro] export function theme(input, context) { return context.cfg("dark") ? [] : input; }`,
});
const server = fork(join(REPOSITORY, "dist/tooling/editor/server.js"), { execArgv: [] });

const ended = new AbortController();
server.on("exit", () => ended.abort());

afterAll(() => {
  server.kill();
  project.remove(".");
});

/** The answer's text, with its edits made. `|` is the cursor. */
async function ask(command: string, marked: string, unsaved = {}) {
  const file = project.path("main.tsm");
  const source = marked.replace("|", "");
  const offset = marked.includes("|") ? marked.indexOf("|") : undefined;
  server.send({ id: 1, command, file, offset, texts: { ...unsaved, [file]: source } });
  const [{ answer }] = await once(server, "message", { signal: ended.signal });
  const edited = answer.edits?.reduceRight(
    (text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end),
    source,
  );
  return edited ?? answer.text ?? `refused: ${answer.reason}`;
}

const TRIPLE = 'import { triple } from "./macros.tsm";\n';
const importing = (names: string, code: string) =>
  `import { ${names} } from "./macros.tsm";\n${code}`;
const std = (names: string, code: string) => `import { ${names} } from "macro-rules/std";\n${code}`;

describe("Show Expansion", () => {
  test("of a call has its code and the imports of that", async () => {
    expect(await ask("expansion", `${TRIPLE}const a = tri|ple!(1), b = triple!(2);`)).toBe(
      'import { scale } from "./macros.tsm";\n\nscale(1) + 1\n',
    );
  });

  test("of a file has all of it", async () => {
    expect(await ask("expansion", "const a = stringify!(b); // c")).toBe('const a = "b"; // c');
  });

  test("goes by unsaved macros, and by the disk again once they are closed", async () => {
    const unsaved = {
      [project.path("macros.tsm")]: "export macro_rules! triple { ($x:expr) => { 3 * $x } }",
    };
    expect(await ask("expansion", `${TRIPLE}f(triple!(|1));`, unsaved)).toBe("3 * 1\n");
    expect(await ask("expansion", `${TRIPLE}f(triple!(|1));`)).toContain("scale(1)");
  });

  test("passes over other calls that fail, and shows the error of its own", async () => {
    expect(await ask("expansion", `${TRIPLE}triple!(a b c);\nf(stringify!(|x));`)).toBe('"x"\n');
    expect(await ask("expansion", `${TRIPLE}triple!(a b);\ntriple!(|c d);`)).toMatch(
      /^refused: error.*`d`\n.*main\.tsm:3:11/,
    );
  });

  test.for(["const a| = stringify!(b);", "const list = [1]; li|st![0]; stringify!(b);", "|"])(
    "says that there is no call in %j",
    async (marked) =>
      expect(await ask("expansion", marked)).toMatch(/^refused: There is no macro call/),
  );
});

test("Trace shows why each rule fails, also after another call that does", async () => {
  const text = await ask(
    "trace",
    "macro_rules! point { ($x:expr, $y:expr) => { 1 }; (origin) => { 2 } }\npoint!(a b);\npoi|nt!(1; 2);",
  );
  expect(text).toMatch(/^● point!\(1; 2\)[^]*`,`[^]*origin[^]*error\[no-rule-matches\]/);
  expect(text).not.toContain("a b");
});

describe("Inline Macro Call", () => {
  test.for([
    [`${TRIPLE}f(2 * tri|ple!(1));`, importing("scale", "f(2 * (scale(1) + 1));")],
    [
      `${TRIPLE}f(tri|ple!(1), triple!(2));`,
      importing("triple, scale", "f(scale(1) + 1, triple!(2));"),
    ],
    [
      importing("scale, triple", "f(tri|ple!(1), scale);"),
      importing("scale", "f(scale(1) + 1, scale);"),
    ],
    [
      `${TRIPLE}const scale = 1;\nf(tri|ple!(scale));`,
      importing("scale as scale_1", "const scale = 1;\nf(scale_1(scale) + scale);"),
    ],
    [
      "// 😀\r\nconst a = 1;\r\nf(stri|ngify!(é));\r\ng();\r\n",
      '// 😀\r\nconst a = 1;\r\nf("é");\r\ng();\r\n',
    ],
    ['import * as m from "./macros.tsm";\nf(m.lar|gest!(1));', "export {};\nf(Math.max(1));"],
    [
      `macro_rules! none { () => {} }\nf(1, no|ne!(), 2);`,
      "macro_rules! none { () => {} }\nf(1, 2);",
    ],
    [std("vec", "export const a = v|ec![1];"), "export const a = [1];"],
    [std("vec", "f()\nv|ec![1].map(g)"), "export {};\nf();\n[1].map(g)"],
  ])("%j", async ([marked, expected]) => expect(await ask("inline", marked)).toBe(expected));

  test("keeps what a program prints", async () => {
    const programs = [
      importing("base", 'console.log(ba|se!("/a/b"));'),
      importing("shape", "console.log(sha|pe!(1));"),
      importing(
        "swap",
        "let tmp = 1, b = 2;\nsw|ap!(tmp, b);\nswap!(b, tmp);\nconsole.log(tmp, b);",
      ),
      importing(
        "some",
        "const f = (a) => {\n  return [console.log(a), so|me!(a)];\n};\nconsole.log(f(1), f(null));",
      ),
      importing("some", "const f = (list) => list.push(so|me!(1));\nconsole.log(f([]));"),
      std("println", 'const a = [1];\nprin|tln!("{a:?} {:>4}", 2);'),
      std("match", "console.log(mat|ch!([1, 2], { [] => 0, [a, b] if a < b => b, _ => 1 }));"),
      std(
        "Clone, Debug",
        "#[der|ive(Debug, Clone)]\ninterface A { a: Date[] }\nconsole.log(debugA(cloneA({ a: [] })));",
      ),
    ];
    for (const [i, marked] of programs.entries()) {
      const source = marked.replace("|", "");
      const inlined = await ask("inline", marked);
      expect(inlined, marked).not.toMatch(/^refused/);
      const macros = (code: string) => code.match(/\w!\(|#\[/g)?.length ?? 0;
      expect(macros(inlined), inlined).toBe(macros(source) - 1);
      project.write({
        [`before/${i}.tsm`]: source.replace("./", "../"),
        [`after/${i}.tsm`]: inlined.replaceAll('"./', '"../'),
      });
    }
    const [before, after] = await Promise.all(
      ["before", "after"].map((folder) => {
        project.write({
          [`${folder}/all.tsm`]: programs.map((_, i) => `import "./${i}.tsm";`).join(""),
        });
        return project.cli("run", `${folder}/all.tsm`);
      }),
    );
    expect(before).toMatchObject({ status: 0, stderr: "" });
    expect(after).toEqual(before);
  });

  test.for([
    [importing("hush", "hu|sh!(1);"), /`secret`.* export/],
    [importing("bump", "bu|mp!();"), /`count`/],
    [importing("largest", "function f(Math) { return lar|gest!(Math, 1); }"), /your `Math` hides/],
    [std("debug_assert", "debug_|assert!(a);"), /`cfg` key `debug`/],
    [std("Debug", "#[cfg_attr(debug, derive(De|bug))] interface A {}"), /`cfg`/],
    [importing("some", "f(() => g(so|me!(1), [#[cfg(test)] 2]));"), /`cfg` key `test`/],
    ['import { theme } from "./theme.tsm";\nf(th|eme!(1));', /`cfg` key `dark`/],
    ['option_|env!("HOME");', /environment variable/],
    [std("dbg, vec", "dbg!(v|ec![1]);"), /input of `dbg`/],
    [
      "macro_rules! make { () => { macro_rules! made { () => { 1 } } } }\nma|ke!();\nf(made!());",
      /share a macro/,
    ],
    [
      "macro_rules! make { () => { let n = 0; macro_rules! made { () => { n } } } }\nmake!();\nf(ma|de!());",
      /private name/,
    ],
    [`${TRIPLE}tri|ple!(1); triple!();`, /has an error: .*triple!/],
    ["const li|st = [stringify!(a)];", /no macro call/],
  ])("says why it cannot in %j", async ([marked, reason]) => {
    const answer = await ask("inline", marked);
    expect(answer).toMatch(/^refused/);
    expect(answer).toMatch(reason);
  });
});
