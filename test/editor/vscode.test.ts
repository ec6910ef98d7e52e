// The packed extension in real VS Code, on a project with no setting for macros. VS Code is slow to
// start, so one test goes through all that it does.

import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { useChromium } from "../support/chromium.ts";
import { createProject } from "../support/project.ts";
import { CODE_SERVER, PATIENT, startCodeServer, Workbench } from "./code-server.ts";

const newPage = useChromium();

const MAIN = `import { Debug, format, Serialize, vec } from "macro-rules/std";
import { point } from "./geometry";

#[derive(Debug, Serialize)]
export interface Route {
  #[serde(rename = "label")]
  name: string;
  stops: number;
}

export function describe(route: Route) {
  const { name, stops } = route;
  const start = point!(3, 4);
  const path = vec![start; stops];
  return format!("{name}: {} stops", path.length);
}

export const wrong: number = debugRoute({ name: "a", stops: 1 });
`;

const FILES = {
  "tsconfig.json": { compilerOptions: { strict: true, module: "preserve", lib: ["es2023"] } },
  "main.tsm": MAIN,
  "plain.ts": 'import "./built";',
  "geometry.tsm": `export const round = (n: number) => Math.round(n);

/** A point on the grid, from its coordinates. */
export macro_rules! point {
  ($x:expr, $y:expr) => { { x: round($x), y: round($y) } };
  (origin) => { point!(0, 0) };
}`,
  "built.tsm": `import { comptime } from "macro-rules/std";
comptime!((await import("node:fs")).writeFileSync(import.meta.dirname + "/ran", ""));`,
};

const SOURCE = ".monaco-editor[data-uri^='vscode-remote:'] .view-lines";
const PREVIEW = ".monaco-editor[data-uri^='macro-rules:'] .view-lines";

if (!CODE_SERVER) process.stderr.write("CODE_SERVER is not set, so VS Code is not tested.\n");

test.skipIf(!CODE_SERVER && !process.env.CI)("the extension", { timeout: 1_200_000 }, async () => {
  if (!CODE_SERVER) throw new Error("CI needs CODE_SERVER, which .ci/run sets");
  const project = createProject(FILES);
  const page = await newPage({ viewport: { width: 1200, height: 560 } });
  const code = new Workbench(page, await startCodeServer());
  const { keyboard } = page;
  // The text comes back some time after the command, and moves the cursor when it does.
  const revert = async () => {
    await code.command("File: Revert File");
    await code.shows(SOURCE, "point!(3, 4)");
  };

  // In Restricted Mode nothing of the project runs, so TypeScript does not find `built.tsm`.
  await code.open(project, "plain.ts");
  await code.shows(".statusbar", "Restricted Mode");
  await code.hasErrors(1);
  expect(existsSync(project.path("ran"))).toBe(false);
  await code.trust();
  await expect.poll(() => existsSync(project.path("ran")), PATIENT).toBe(true);
  await code.hasErrors(0);

  await code.switchTo("main.tsm");
  await code.command("View: Toggle Primary Side Bar Visibility");
  await code.hasErrors(1);
  await code.goTo(MAIN, "wr|ong");
  await code.command("Show or Focus Hover");
  await code.shows(".monaco-hover", "Type 'string' is not assignable to type 'number'.");
  await code.screenshot("diagnostics");
  const colourOf = (text: string) =>
    page
      .locator(SOURCE)
      .getByText(text)
      .last()
      .evaluate((token) => getComputedStyle(token).color);
  expect(await colourOf("#")).toBe(await colourOf("return"));

  await code.goTo(MAIN, "#[derive(Debug, |Serialize");
  await keyboard.press("Control+Space");
  await code.shows(".suggest-widget", "Deserialize");
  expect(await code.textOf(".suggest-widget")).not.toContain("Clipboard");
  await code.screenshot("completion");

  await code.goTo(MAIN, "poi|nt!(");
  await code.command("Macros: Show Expansion");
  await code.shows(PREVIEW, "{ x: round(3), y: round(4) }");
  await code.command("Show or Focus Hover");
  await code.shows(".monaco-hover", "(origin) => { … };");
  await code.shows(".monaco-hover", "A point on the grid");
  await code.screenshot("expansion");

  // The preview follows both the call's input and its place.
  await code.goTo(MAIN, "point!(|3");
  await keyboard.type("1");
  await keyboard.press("Control+Shift+Enter");
  await code.shows(PREVIEW, "{ x: round(13), y: round(4) }");
  await revert();
  await code.command("Macros: Show Expansion of File");
  await code.shows(PREVIEW, "function debugRoute(");

  await code.goTo(MAIN, "point!(3|,");
  await keyboard.type(";");
  await code.command("Macros: Trace");
  await code.shows(PREVIEW, "● point!(3;, 4)");
  await code.shows(PREVIEW, "expected `,`");
  await code.hasErrors(2);
  await code.screenshot("trace");
  await revert();

  await code.goTo(MAIN, "poi|nt!(");
  await code.command("Macros: Inline Macro Call");
  await code.shows(SOURCE, "const start = { x: round(3), y: round(4) };");
  await code.command("File: Save");
  await expect
    .poll(() => project.read("main.tsm"), PATIENT)
    .toMatch(/import { round } from "\.\/geometry/);
  await code.hasErrors(1);
  await code.screenshot("inline");

  project.remove("node_modules");
  await code.open(project, "main.tsm");
  await code.shows(".notifications-toasts", "This project has no macro-rules.");
  await code.screenshot("missing");
});
