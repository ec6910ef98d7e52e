import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { counterPackage } from "../support/libraries.ts";
import {
  BROKEN,
  CHAIN,
  DOUBLE,
  HOST_KEYS,
  STD_USER,
  printerOf,
  wordIs,
} from "../support/macros.ts";
import { type Files, REPOSITORY, createProject, execute } from "../support/project.ts";
import { needs, otherNode, otherPackage } from "../support/versions.ts";
import { afterSaving } from "../support/watching.ts";

const OWN = [process.execPath, join(REPOSITORY, "node_modules/vitest")];
const VITEST = "node_modules/vitest/vitest.mjs";

/** Its one test prints the value of `caller.ts`. */
function createSuite(files: Files, settings = {}, [node, folder] = OWN) {
  const project = createProject({
    "vitest.config.js": `import macroRules from "macro-rules/vite";
      export default { plugins: [macroRules()], test: ${JSON.stringify({ globals: true, ...settings })} };`,
    "value.test.ts": `import { value } from "./caller.ts";
      test("value", () => console.log("the value is " + value));`,
    ...CHAIN,
    ...files,
  });
  project.link("node_modules/vitest", folder);
  project.install("@vitest/coverage-istanbul", "@vitest/coverage-v8");
  const vitest = async (...args: string[]) => {
    const { stdout, stderr } = await execute(
      node,
      [VITEST, "--reporter=default", ...args],
      project.root,
      {
        NO_COLOR: "1",
      },
    );
    return stdout + stderr;
  };
  return { project, vitest, node };
}

/** Gives a function for what Vitest has printed of its latest run. */
function startWatching({ project, node }) {
  const child = spawn(node, [VITEST, "watch", "--reporter=default"], {
    cwd: project.root,
    env: { PATH: process.env.PATH, NO_COLOR: "1" },
  });
  const closed = once(child, "close");
  onTestFinished(async () => void (child.kill() && (await closed)));
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  return () => output.split("RERUN").at(-1);
}

test("watch mode follows a distant macro as it is edited, broken, mended and deleted", async () => {
  const suite = createSuite({});
  const { project } = suite;
  const latestRun = startWatching(suite);
  await expect.poll(latestRun).toContain("the value is one");

  await afterSaving(project, wordIs("two"), latestRun).toContain("the value is two");
  await afterSaving(project, { "macros/word.tsm": BROKEN }, latestRun).toContain("bad-definition");
  await afterSaving(project, wordIs("three"), latestRun).toMatch(/the value is three[^]*Waiting/);
  project.remove("macros/word.tsm");
  await expect.poll(latestRun).toContain("FAIL");
  await afterSaving(project, wordIs("four", "macros/word.ts"), latestRun).toContain(
    "the value is four",
  );
});

test("watch mode sees the fix of a macro that was broken from the start", async () => {
  const suite = createSuite({ "macros/word.tsm": BROKEN });
  const latestRun = startWatching(suite);
  await expect.poll(latestRun).toContain("bad-definition");
  await afterSaving(suite.project, wordIs("one"), latestRun).toContain("the value is one");
});

test("the module cache on disk serves no stale expansion", async () => {
  const { project, vitest } = createSuite({}, { experimental: { fsModuleCache: true } });
  expect(await vitest("run")).toContain("the value is one");
  project.write(wordIs("two"));
  expect(await vitest("run")).toContain("the value is two");
});

test("`test` holds, and the module cache gives way to a variable and a key", async () => {
  const { project } = createSuite(
    {
      "caller.ts": printerOf('env!("GREETING")'),
      "keys.test.ts": `${HOST_KEYS}test("keys", () => {});`,
    },
    { experimental: { fsModuleCache: true } },
  );
  const run = async (GREETING: string) =>
    (
      await project.node([VITEST, "run", "--reporter=default"], { GREETING, NO_COLOR: "1" })
    ).stdout.split("\n");
  expect(await run("hello")).toEqual(expect.arrayContaining(["hello", "debug,test,ssr"]));
  project.write({ "package.json": { type: "module", "macro-rules": { cfg: { debug: false } } } });
  expect(await run("goodbye")).toEqual(expect.arrayContaining(["goodbye", "test,ssr"]));
});

test("watch mode follows an included file from before it exists", async () => {
  const suite = createSuite({ "caller.ts": printerOf('include_str!("./page.txt")') });
  const latestRun = startWatching(suite);
  await expect.poll(latestRun).toContain("no such file");
  await afterSaving(suite.project, { "page.txt": "one" }, latestRun).toContain("the value is one");
  await afterSaving(suite.project, { "page.txt": "two" }, latestRun).toContain("the value is two");
});

test("`related` finds the tests that a macro's file bears on", async () => {
  const { vitest } = createSuite({
    "other.test.ts": 'test("other", () => console.log("unrelated"));',
  });
  const output = await vitest("related", "--run", "macros/word.tsm");
  expect(output).toContain("the value is one");
  expect(output).not.toContain("unrelated");
});

test("coverage takes in files with macros that no test loads", async () => {
  const coverage = {
    provider: "istanbul",
    include: ["caller.ts", "unused.*"],
    reporter: ["json-summary"],
  };
  const unused = `${DOUBLE.replace("export ", "")}export const unused = (n: number) => double!(n);\n`;
  const { project, vitest } = createSuite({ "unused.tsm": unused }, { coverage });
  expect(await vitest("run", "--coverage")).toContain("1 passed");
  const summary = JSON.parse(project.read("coverage/coverage-summary.json"));
  expect(summary[project.path("caller.ts")].lines).toMatchObject({ total: 1, covered: 1 });
  expect(summary[project.path("unused.tsm")].functions).toMatchObject({ total: 1, covered: 0 });
});

test.each(["v8", "istanbul"])("coverage by %s tells which lines ran", async (provider) => {
  const source = `import { assert, assert_eq, match } from "macro-rules/std";
    export async function check(n: number, shape: { kind: string }) {
      assert!(n > 0); // ran
      assert_eq!(n, 1, "n is {}", n); // ran
      const sides = match!(shape, { // ran
        { kind: "triangle" } => 3, // ran
        { kind: "square" } => Math.sqrt(16), // never
        _ => 0, // never
      });
      const sum = 1 + match!([n], { // ran
        [0] => await Promise.resolve(0), // never
        [x] => x, // ran
        _ => 0, // never
      });
      return match!(n, { // ran
        0 => "none", // never
        1 => sides, // ran
        _ => "many", // never
      });
    }
    export function unused(n: number) {
      assert!(n > 0); // never
    }`;
  const caller =
    'import { check } from "./check";\nexport const value = await check(1, { kind: "triangle" });';
  const coverage = { provider, include: ["check.tsm"], reporter: ["lcovonly"] };
  const { project, vitest } = createSuite(
    { "check.tsm": source, "caller.ts": caller },
    { coverage },
  );
  expect(await vitest("run", "--coverage")).toContain("the value is 3");
  const hits = new Map(
    [...project.read("coverage/lcov.info").matchAll(/^DA:(\d+),(\d+)/gm)].map(([, line, count]) => [
      Number(line),
      count,
    ]),
  );
  const reported = source.split("\n").map((line, index) => {
    const count = hits.get(index + 1);
    return line.replace(
      /\/\/ .*/,
      count === undefined ? "// uncounted" : count === "0" ? "// never" : "// ran",
    );
  });
  expect(reported.join("\n")).toBe(source);
});

describe.for([
  ["3", [process.execPath, otherPackage("vitest-3")], {}],
  ["4", OWN, {}],
  ["5", [otherNode(24), otherPackage("vitest-5")], { fsModuleCache: true }],
])("Vitest %s", ([, installed, cache]) => {
  needs(...installed);

  test("it finds .tsm tests, leaves no .tsm package to Node, and follows a macro", async () => {
    const files = {
      "more.test.tsm": `import { next, peek } from "counter";
        ${STD_USER}
        test("more", () => expect([next!(), peek(), cfg!(test)]).toEqual(["#1", 1, true]));`,
      ...counterPackage("node_modules/counter"),
    };
    const settings = { ...cache, server: { deps: { external: ["counter"] } } };
    const suite = createSuite(files, settings, installed);
    const latestRun = startWatching(suite);
    await expect.poll(latestRun).toContain("Waiting");
    expect(latestRun()).toMatch(/Tests +2 passed/);
    expect(latestRun()).not.toMatch(/deprecated/i);
    await afterSaving(suite.project, wordIs("two"), latestRun).toContain("the value is two");
  });
});
