import { join } from "node:path";
import { expect } from "vitest";
import { DOUBLE } from "../../support/macros.ts";
import { REPOSITORY, TSC } from "../../support/project.ts";
import { TsServer } from "../../tooling/editor-clients.ts";
import { type Recipes, save } from "./support.ts";

const installed = (path: string) => join(REPOSITORY, "node_modules", path);

export const TOOLS: Recipes = {
  async "docs/debugging.md#the-trace"(project, source, trace) {
    project.write({ "main.tsm": source });
    expect(await project.cli("expand", "--trace", "main.tsm")).toMatchObject({
      status: 1,
      stdout: trace,
    });
  },

  async "docs/tooling.md#type-checking"(project, source, errors) {
    project.write({ "main.tsm": source, "tsconfig.json": { compilerOptions: { lib: ["es5"] } } });
    project.install("typescript");
    expect(await project.cli("check")).toEqual({ status: 1, stdout: "", stderr: errors });
  },

  async "docs/tooling.md#editors"(project, tsconfig) {
    const source = `${DOUBLE}export const text: string = double!(1);`;
    project.write({ "tsconfig.json": tsconfig, "main.tsm": source });
    project.install("typescript");
    const { stdout } = await project.node([TSC, "--noEmit", "--runExternalCode"]);
    expect(stdout).toMatch(/^main\.tsm\(\d+,14\): error TS2322.*\n$/);
    const editor = new TsServer(project);
    try {
      await editor.type("main.tsm");
      expect(await editor.diagnostics("main.tsm")).toEqual([expect.stringMatching(/ text 2322$/)]);
    } finally {
      editor.server.kill();
    }
  },

  async "docs/tooling.md#eslint"(project, config) {
    save(project, config);
    project.write({ "main.tsm": `${DOUBLE}export const n = double!(1 as any);` });
    project.install("@eslint/js", "typescript-eslint");
    const { stdout } = await project.node([installed("eslint/bin/eslint.js")]);
    expect(stdout).toMatch(/:31 .*no-explicit-any\n\n.* 1 problem/);
  },

  async "docs/tooling.md#prettier"(project, config) {
    project.write({ ".prettierrc": config, "main.tsm": "const  list=vec![1,2]" });
    const { stdout } = await project.node([installed("prettier/bin/prettier.cjs"), "main.tsm"]);
    expect(stdout).toBe("const list = vec![1,2];\n");
  },

  async "docs/tooling.md#jest"(project, manifest) {
    const test = `${DOUBLE}test("double", () => expect(double!(2)).toBe(4));`;
    project.write({ "package.json": manifest, "main.test.tsm": test });
    const { stderr } = await project.node([installed("jest/bin/jest.js"), "--no-cache"]);
    expect(stderr).toContain("1 passed");
  },
};
