import { expect, test } from "vitest";
import { createProject, printing } from "../support/project.ts";
import { CALLER, macroWith } from "./support.ts";

/** Expands main.tsm, and prints how many threads that started. */
const COUNTER = {
  "count.js": `import { readFileSync } from "node:fs";
let threads = 0;
process.on("worker", () => threads++);
const { expandSync } = await import("macro-rules");
for (let i = 0; i < 2; i++) expandSync(readFileSync("main.tsm", "utf8"), { filename: "main.tsm" });
setImmediate(() => console.log(threads));`,
};

test("one worker serves every call, and its timers do not keep the process alive", async () => {
  const project = createProject({
    ...COUNTER,
    ...CALLER,
    ...macroWith("setInterval(() => {}, 1000); return quote`1`;"),
  });
  expect(await project.node(["count.js"])).toEqual(printing("1"));
});

test("rules, and a procedural macro that is only imported, start no worker", async () => {
  const project = createProject({
    ...COUNTER,
    ...macroWith("return [];"),
    "main.tsm": `import { matches } from "macro-rules/std";
import { m } from "./m.tsm";
macro_rules! keep { attr() ($i:item) => { $i }; derive() ($i:item) => {}; }
#[keep] #[derive(keep)] class A { a = matches!(1, 1); }`,
  });
  expect(await project.node(["count.js"])).toEqual(printing("0"));
});

test("what a macro prints is all seen, and stays out of the expansion", async () => {
  const project = createProject({
    ...CALLER,
    ...macroWith(
      'console.log("logged"); process.stdout.write("written"); process.stderr.write("x".repeat(1e6) + "end"); return quote`1`;',
    ),
  });
  const { stdout, stderr } = await project.cli("expand", "main.tsm");
  expect(stdout.trim()).toBe("console.log(1);");
  expect(stderr).toBe(`logged\nwritten${"x".repeat(1e6)}end`);
});
