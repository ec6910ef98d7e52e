import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { expand } from "../../dist/index.js";
import { startDevServer } from "../support/dev-server.ts";
import { createProject } from "../support/project.ts";
import { expandMain, macroWith } from "./support.ts";

/**
 * A server in this thread that answers once `count` requests are open, the last first. So a test
 * that passes has neither blocked the thread nor run its calls one by one, and needs no clock.
 */
async function meetingPoint(count: number) {
  const open = [];
  const paths = [];
  const server = createServer((request, response) => {
    paths.push(request.url);
    open.unshift(() => response.end(request.url.slice(1).toUpperCase()));
    if (open.length === count) for (const answer of open.splice(0)) answer();
  });
  await new Promise((done) => server.listen(0, "127.0.0.1", done));
  onTestFinished(() => void server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}/`;
  const files = {
    "get.ts": `export const get = async (word: string) => (await fetch("${url}" + word)).text();`,
    "m.tsm": `import { parseItem, quote } from "macro-rules/proc";
import { get } from "./get.ts";
#[proc_macro] export async function m([word]) { return quote\`\${await get(word.text)}\`; }
#[proc_macro] export async function outer(input, context) { return context.expand(input); }
#[proc_macro_attribute] export async function tag(_, item) { return quote\`\${item} use(\${await get(parseItem(item).name.text)});\`; }`,
  };
  return { files, paths };
}

const IMPORTS = `import { comptime } from "macro-rules/std";
import { get } from "./get.ts";
import { m, outer, tag } from "./m.tsm";
`;

const expandIn = (project, code, options = {}) =>
  expand(code, { filename: project.path("main.tsm"), root: project.root, ...options });
const wordsIn = ({ code }) => code.match(/(?<=")[A-Z]+(?=")/g).join(" ");

test("calls in five files overlap in Vite's dev server", async () => {
  const { files } = await meetingPoint(5);
  const words = ["a", "b", "c", "d", "e"];
  const callers = words.map((word) => [`${word}.tsm`, `${IMPORTS}export default m!(${word});`]);
  const { server } = await startDevServer(
    createProject({ ...files, ...Object.fromEntries(callers) }),
  );
  const served = await Promise.all(words.map((word) => server.transformRequest(`/${word}.tsm`)));
  expect(served.map(wordsIn)).toEqual(["A", "B", "C", "D", "E"]);
});

test.each([
  ["side by side", "use(m!(a), m!(b)); use(m!(c));"],
  [
    "in other macros",
    "macro_rules! w { ($i:ident) => { [m!($i)] } } use(w!(a), concat!(m!(b)), outer!(m!(c)));",
  ],
  ["as attributes", "#[tag] class a {} #[tag] function b() {} use(m!(c));"],
  ["of comptime!", 'use(comptime!(get("a")), comptime!(await get("b")), comptime!(get("c")));'],
  ["of comptime! in concat!", '["a", "b", "c"];'.replace(/"\w"/g, "concat!(comptime!(get($&)))")],
])("calls in one file overlap, %s, and each runs once", async (_, code) => {
  const { files, paths } = await meetingPoint(3);
  expect(wordsIn(await expandIn(createProject(files), IMPORTS + code))).toBe("A B C");
  expect(paths.toSorted()).toEqual(["/a", "/b", "/c"]);
});

test("a call that was started ahead on a wrong guess does not reach the output", async () => {
  const project = createProject({
    "m.tsm": `import { setTimeout } from "node:timers/promises";
import { ident, quote } from "macro-rules/proc";
#[proc_macro] export async function define() { await setTimeout(200); return quote\`macro_rules! \${ident("word")} { () => { "LATE" } }\`; }
#[proc_macro] export async function m(input, context) { const all = await context.expand(input); context.collect("k", 1); return all; }`,
    "main.tsm": `import { define, m } from "./m.tsm";
macro_rules! word { () => { "EARLY" } }
define!();
use(m!(word!()));`,
  });
  const result = await expandIn(project, project.read("main.tsm"));
  expect(wordsIn(result)).toBe("LATE");
  expect(result).toEqual(expandMain(project));
});

test("macros that do not wait run in the order of the source", async () => {
  const project = createProject(
    macroWith("return quote`[${count++}, ${input}]`;", "let count = 0;"),
  );
  const { code } = await expandIn(project, 'import { m } from "./m.tsm";\nf(m!(m!()), m!());');
  expect(code).toBe("f([0, [1,]], [2,]);");
});

const NEIGHBOUR = `#[proc_macro] export async function good() {
  await new Promise((done) => setTimeout(done, 300));
  return quote\`"FINE"\`;
}`;

test.each([
  ["loops after an await", "await null; for (;;);", "limits.time"],
  ["yields for ever", "for (;;) await new Promise(setImmediate);", "limits.time"],
  ["exits from a timer", "await new Promise(() => setTimeout(process.exit, 20, 3));", "code 3"],
  ["throws from a timer", "await new Promise(() => setTimeout(() => bang, 20));", "bang"],
  ["drops a rejection", 'Promise.reject(Error("bang")); await new Promise(() => {});', "bang"],
])("a macro that %s fails alone", async (_, body, message) => {
  const project = createProject({
    "m.tsm": `import { quote } from "macro-rules/proc";
${NEIGHBOUR}
#[proc_macro] export async function bad() { ${body} }`,
  });
  const calling = (name) =>
    expandIn(project, `import { ${name} } from "./m.tsm"; ${name}!();`, { limits: { time: 2000 } });
  await calling("good");
  const [good, bad] = await Promise.allSettled([calling("good"), calling("bad")]);
  expect(wordsIn(good.value)).toBe("FINE");
  expect(bad.reason.message).toMatch(new RegExp(`\`bad!\`.*${message}`));
});

test("a late throw is blamed on the macro that caused it", async () => {
  const project = createProject({
    "m.tsm": `import { quote } from "macro-rules/proc";
#[proc_macro] export function bad() { setTimeout(() => { throw new Error("bang"); }, 20); return []; }
${NEIGHBOUR}`,
    "same.tsm": 'import { bad, good } from "./m.tsm";\nbad!();\ngood!();',
    "first.tsm": 'import { bad } from "./m.tsm";\nbad!();\nimport("./second.tsm");',
    "second.tsm": 'import { good } from "./m.tsm";\nconsole.log(good!());',
  });
  const [same, apart] = await Promise.all([
    project.cli("expand", "same.tsm"),
    project.cli("run", "first.tsm"),
  ]);
  expect(same.stderr).toMatch(/`bad!` threw Error: bang, after it had returned\n --> same.tsm:2:1/);
  expect(apart).toMatchObject({ status: 0, stdout: "FINE\n" });
  expect(apart.stderr).toContain("warning: `bad!` at first.tsm:2:1 threw Error: bang");
});

test("a call that nothing needs any more does not keep the process alive", async () => {
  const project = createProject({
    "try.js": `import { expand } from "macro-rules";
const code = 'import { comptime } from "macro-rules/std"; comptime!(bang); comptime!(new Promise(() => {}));';
await expand(code, { limits: { time: 1e9 } }).catch(({ diagnostics }) => console.log(diagnostics[0].message));`,
  });
  expect((await project.node(["try.js"])).stdout).toContain("bang is not defined");
});

test("a macro may ask thousands of questions in a row", async () => {
  const project = createProject({
    "m.tsm": `import { quote } from "macro-rules/proc";
#[proc_macro] export async function m(_, context) {
  let sum = 0;
  for (let i = 1; i <= 2000; i++) sum += Number((await context.expand(quote\`concat!(\${i})\`))[0].value);
  return quote\`\${sum}\`;
}`,
  });
  const { code } = await expandIn(project, 'import { m } from "./m.tsm";\nuse(m!());');
  expect(code).toContain("use(2001000)");
});
