import { SourceMapConsumer } from "source-map-js";
import { expect, test } from "vitest";
import { HOSTS, bundle, bundleAndRun } from "../support/bundlers.ts";
import { createProject, printing } from "../support/project.ts";
import { expandMain, macroWith } from "./support.ts";

test("a token of the input maps to its place, and a new one to the call", () => {
  const project = createProject({
    "m.tsm": `import { ident, parseItem, quote } from "macro-rules/proc";
#[proc_macro] export function m(input) { return quote\`quoted(\${input}, \${"data"}, \${ident("named")})\`; }
#[proc_macro_attribute] export function a(_, item) { return quote\`attributed(); \${item}\`; }
#[proc_macro_derive] export function D(item) { return quote\`derived(\${parseItem(item).fields[0].initializer});\`; }`,
    "main.tsm": `import { comptime } from "macro-rules/std";
import { D, a, m } from "./m.tsm";
  m!(first,
    [second]);
#[a]
function f() { inside(); }
#[derive(D)]
class C { x = initial; }
const n = comptime!(111 * 2), after = 1;`,
  });
  const { code, map } = expandMain(project);
  const consumer = new SourceMapConsumer(map);
  const originOf = (text: string) => {
    const before = code.slice(0, code.lastIndexOf(text)).split("\n");
    const place = { line: before.length, column: before.at(-1).length };
    const { line, column } = consumer.originalPositionFor(place);
    return `${line}:${column + 1}`;
  };
  const expected = {
    quoted: "3:3",
    '"data"': "3:3",
    named: "3:3",
    first: "3:6",
    second: "4:6",
    attributed: "5:1",
    inside: "6:16",
    derived: "7:1",
    initial: "8:15",
    222: "9:11",
    after: "9:31",
  };
  const found = Object.keys(expected).map((text) => [text, originOf(text)]);
  expect(Object.fromEntries(found)).toEqual(expected);
});

test.each(HOSTS)("no build-time code gets through a barrel into a bundle of %s", async (host) => {
  const project = createProject({
    "main.tsm": 'import { m, plain } from "./barrel.ts";\nconsole.log(m!(), plain);',
    "barrel.ts": 'export * from "./m.tsm";\nexport const plain = "plain";',
    ...macroWith(
      'return quote`${context.import("./runtime.ts", "twice")}(${(secret + "BUILD_ONLY").length})`;',
      'import "./secret.ts"; import { secret } from "./secret.ts"; globalThis.a = "BUILD_ONLY";',
    ),
    "secret.ts": 'export const secret = (globalThis.b = "BUILD_ONLY");',
    "runtime.ts": "export const twice = (n: number) => n * 2;",
  });
  const { outfile, errors } = await bundle(host, project);
  expect(errors).toBe("");
  expect(project.read(outfile)).not.toMatch(/BUILD_ONLY|macro-rules\/proc/);
  expect(await project.node([outfile])).toEqual(printing("40 plain"));
});

test("build-time code imports by the host's aliases", async () => {
  const project = createProject({
    "main.tsm": `import { comptime } from "macro-rules/std";
import { m } from "./m.tsm";
import { n } from "lib/n.ts";
console.log(m!(), comptime!(n + 1));`,
    ...macroWith("return quote`${n}`;", 'import { n } from "lib/n.ts";'),
    "shared/n.ts": "export const n = 1;",
  });
  const alias = { lib: project.path("shared") };
  expect(await bundleAndRun("vite", project, { alias })).toEqual(printing("1 2"));
});

test("`files` gives modules and texts from memory, over those on the disk", () => {
  const project = createProject({
    "main.tsm": `import { m } from "./m";
import { rule } from "./lib";
console.log(m!(), rule!(), include_str!("./a.txt"));`,
    "a.txt": "disk",
    "real.ts": 'export default "real";',
  });
  const filesWith = (word: string) => ({
    ...macroWith(
      'context.addAsset({ type: "css", content: real }); return quote`${[word, context.readFile("./a.txt")].join()}`;',
      'import word from "./word.js"; import real from "./real.ts";',
    ),
    "word.ts": `export default "${word}";`,
    "lib/index.tsm": "export const n = 1; export macro_rules! rule { () => { n } }",
    "a.txt": "memory",
  });
  for (const word of ["one", "two"]) {
    const { code, assets } = expandMain(project, { files: filesWith(word) });
    expect(code).toContain(`console.log("${word},memory", n, "memory");`);
    expect(assets).toEqual([{ type: "css", content: "real" }]);
  }
  expect(() => expandMain(project, { files: { "m.tsm": 1 } })).toThrow("`files` must hold texts");
});
