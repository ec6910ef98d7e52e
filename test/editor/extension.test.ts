// How the extension connects each version of TypeScript, without VS Code around it.

import { join } from "node:path";
import { build } from "rolldown";
import { expect, onTestFinished, test, vi } from "vitest";
import { DOUBLE } from "../support/macros.ts";
import { REPOSITORY, type TestProject } from "../support/project.ts";
import { LanguageServer, TsServer } from "../tooling/editor-clients.ts";
import { STRICT, typedProject } from "../tooling/typescripts.ts";

const vscode = vi.hoisted(() => ({ workspace: {}, extensions: {} }));
vi.mock("vscode", () => vscode);

const WRONG = `${DOUBLE}export const text: string = double!(1);`;
const ONE_ERROR = [expect.stringMatching(/ text 2322$/)];

/** A tsserver that is started as VS Code starts it, with the extension in the folder `extension`. */
async function serverWithExtension(project: TestProject, ...flags: string[]) {
  project.write({ "extension/package.json": {} });
  await build({
    input: join(REPOSITORY, "editors/vscode/src/tsserver-plugin.ts"),
    platform: "node",
    output: { file: project.path("extension/node_modules/macro-rules/index.js"), format: "cjs" },
  });
  const probe = ["--pluginProbeLocations", project.path("extension")];
  const editor = new TsServer(project, ["--globalPlugins", "macro-rules", ...probe, ...flags]);
  onTestFinished(() => void editor.server.kill());
  return editor;
}

test.for(["5.9", "6"])("TypeScript %s gets each project's own plugin, or none", async (version) => {
  const project = typedProject(version, {
    "bare/tsconfig.json": { compilerOptions: STRICT },
    "bare/main.tsm": WRONG,
    "listed/tsconfig.json": { compilerOptions: { ...STRICT, plugins: [{ name: "macro-rules" }] } },
    "listed/main.tsm": WRONG,
    "other/tsconfig.json": { compilerOptions: STRICT },
    "other/main.ts": "export const text: string = 1;",
  });
  project.remove("node_modules/macro-rules");
  for (const name of ["bare", "listed"])
    project.link(`${name}/node_modules/macro-rules`, REPOSITORY);
  const editor = await serverWithExtension(project);
  for (const name of ["bare/main.tsm", "listed/main.tsm", "other/main.ts"]) {
    await editor.type(name);
    expect(await editor.diagnostics(name)).toEqual(ONE_ERROR);
  }
  expect(await editor.completions("other/main.ts", "= |1")).not.toContain("stringify!");

  project.write({
    "bare/tsconfig.json": { compilerOptions: { ...STRICT, noUnusedLocals: false } },
  });
  await editor.request("reloadProjects", ".");
  expect(await editor.diagnostics("bare/main.tsm")).toEqual(ONE_ERROR);
  expect(await editor.hover("bare/main.tsm", "= dou|ble!")).toContain("macro_rules! double");
});

test("the syntax server, which has no tsconfig, knows macros too", async () => {
  const project = typedProject("6", {
    "app/main.tsm": `${WRONG}\nconst  list = [stringify!(a  +b)];`,
  });
  project.rename("node_modules/macro-rules", "app/node_modules/macro-rules");
  const editor = await serverWithExtension(project, "--serverMode", "partialSemantic");
  await editor.type("app/main.tsm");
  expect(await editor.outline("app/main.tsm")).toEqual(["double", "list", "text"]);
  expect(await editor.hover("app/main.tsm", "str|ingify!")).toContain("as a string");
});

test("TypeScript 7 gets the mapper, also for a file without a tsconfig", async () => {
  const project = typedProject("7", {
    "package.json": { type: "module", "macro-rules": { cfg: { mine: true } } },
    "main.tsm": `#[cfg(mine)]\nexport const text: string = line!();`,
  });
  project.remove("tsconfig.json");
  const editor = new LanguageServer(project);
  onTestFinished(() => void editor.server.kill());
  await editor.start();
  vscode.workspace.workspaceFolders = [{ uri: { fsPath: project.root } }];
  vscode.extensions.getExtension = () => ({ activate: async () => editor });
  const { registerMapper } = await import("../../editors/vscode/src/typescript-7.ts");
  await registerMapper("macro-rules.macro-rules");
  await editor.type("main.tsm");
  expect(await editor.diagnostics("main.tsm")).toEqual(ONE_ERROR);
});
