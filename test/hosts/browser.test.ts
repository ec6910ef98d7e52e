// Vite's dev server, as Chromium sees it.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { useChromium } from "../support/chromium.ts";
import { pageFor, preBundled, startDevServer } from "../support/dev-server.ts";
import { TALLY_USER, counterPackage, counterUser, installTally } from "../support/libraries.ts";
import { BROKEN, CHAIN, STD_USER, wordIs } from "../support/macros.ts";
import { REPOSITORY, type TestProject, createProject, filesOf } from "../support/project.ts";
import { afterSaving } from "../support/watching.ts";

const newPage = useChromium();

async function visit(project: TestProject) {
  const { url, server } = await startDevServer(project);
  const page = await newPage();
  const logged: string[] = [];
  page.on("console", (message) => logged.push(message.text()));
  await page.goto(url);
  await expect.poll(() => logged).toContain("[vite] connected.");
  // It fails if the page is being replaced, and is then asked again.
  const shown = () =>
    page.evaluate(
      `document.querySelector("vite-error-overlay")?.shadowRoot.textContent ?? document.title`,
    );
  return { page, server, logged, shown };
}

const ACCEPTS_CALLER = {
  ...pageFor("main.tsm"),
  "main.tsm": `import { value } from "./caller.ts";
    document.title = value;
    import.meta.hot.accept("./caller.ts", (caller) => { if (caller) document.title = caller.value; });`,
};

test("an edit to a distant macro is a hot update, and a broken one shows until it is mended", async () => {
  const project = createProject({ ...CHAIN, ...ACCEPTS_CALLER });
  const { page, shown } = await visit(project);
  await expect.poll(shown).toBe("one");
  await page.evaluate("window.neverReloaded = true");

  await afterSaving(project, wordIs("two"), shown).toBe("two");
  await afterSaving(project, { "macros/word.tsm": BROKEN }, shown).toContain("bad-definition");
  await afterSaving(project, wordIs("three"), shown).toBe("three");
  expect(await page.evaluate("window.neverReloaded")).toBe(true);
});

test("a page that was broken from the start loads once the macro is mended", async () => {
  const project = createProject({ ...CHAIN, ...ACCEPTS_CALLER, "macros/word.tsm": BROKEN });
  const { shown } = await visit(project);
  await expect.poll(shown).toContain("bad-definition");
  await afterSaving(project, wordIs("one"), shown).toBe("one");
});

test("an edit to a module that a caller merely imports stays that module's hot update", async () => {
  const view = (title: string) => ({
    "view.tsm": `export const view = 1;\ndocument.title = "${title}";\nimport.meta.hot.accept();`,
  });
  const project = createProject({
    ...pageFor("main.tsm"),
    "main.tsm":
      'import { word } from "./macros/word";\nimport { view } from "./view";\nconsole.log(word!(), view);',
    ...wordIs("main ran"),
    ...view("first"),
  });
  const { shown, logged } = await visit(project);
  await expect.poll(shown).toBe("first");
  await afterSaving(project, view("second"), shown).toBe("second");
  expect(logged.filter((line) => line.startsWith("main ran"))).toHaveLength(1);
});

test("helpers come through pre-bundling, from both kinds of library", async () => {
  const project = createProject({
    ...pageFor("main.tsm"),
    "main.tsm": 'import "./counted";\nimport "./tallied";',
    "counted.tsm": counterUser("counter"),
    "tallied.ts": TALLY_USER,
    ...counterPackage("node_modules/counter"),
  });
  await installTally(project);
  const { logged, server } = await visit(project);
  await expect.poll(() => logged).toEqual(expect.arrayContaining(["#1 #2 2", "n * 2: 3"]));
  await preBundled(server, ["counter", "tally"]);
});

test("std's helpers come from the running package, also where a copy is installed", async () => {
  const project = createProject({ ...pageFor("main.js"), "main.js": STD_USER });
  project.remove("node_modules/macro-rules");
  project.write({
    ...filesOf("dist/std", "node_modules/macro-rules/dist/std/"),
    "node_modules/macro-rules/package.json": readFileSync(join(REPOSITORY, "package.json"), "utf8"),
  });
  const { logged, server } = await visit(project);
  await expect.poll(() => logged).toContain("007 two assertion");
  await preBundled(server, []);
});

test("a pre-bundled package takes up a key from package.json while the page is open", async () => {
  const project = createProject({
    ...pageFor("main.js"),
    "main.js": 'import { speed } from "engine";\ndocument.title = speed;',
    "node_modules/engine/package.json": { name: "engine", exports: "./index.tsm" },
    "node_modules/engine/index.tsm":
      'export const speed = cfg!(feature = "fast") ? "fast" : "slow";',
  });
  const { shown, server } = await visit(project);
  await expect.poll(shown).toBe("slow");
  await preBundled(server, ["engine"]);
  const manifest = { type: "module", "macro-rules": { cfg: { feature: ["fast"] } } };
  await afterSaving(project, { "package.json": manifest }, shown).toBe("fast");
});

test("an edit to an included file is a hot update of its caller", async () => {
  const project = createProject({
    ...ACCEPTS_CALLER,
    "caller.ts": 'export const value = include_str!("./part.html");',
    "part.html": "one",
  });
  const { shown } = await visit(project);
  await expect.poll(shown).toBe("one");
  await afterSaving(project, { "part.html": "two" }, shown).toBe("two");
});
