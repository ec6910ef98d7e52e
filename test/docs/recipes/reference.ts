import { existsSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { expect } from "vitest";
import { DOUBLE } from "../../support/macros.ts";
import { REPOSITORY, printing } from "../../support/project.ts";
import type { Recipes } from "./support.ts";

const withoutLayout = (code: string) => transformSync(code, { minifyWhitespace: true }).code;

export const REFERENCE: Recipes = {
  "docs/architecture.md#the-way-of-a-file"(_, drawing) {
    const files = drawing.match(/[\w/-]+\.ts\b/g);
    expect(files.filter((file) => !existsSync(join(REPOSITORY, "src", file)))).toEqual([]);
  },

  async "docs/language.md#definitions-and-scope"(project, definition) {
    project.write({
      "main.tsm": `const template = 42;\n${definition}console.log(name!(matcher));`,
    });
    expect(await project.cli("run", "main.tsm")).toEqual(printing("42"));
  },

  async "docs/options.md#options"(project, settings) {
    const deep = `macro_rules! skip { () => { 42 }; ($t:tt $($rest:tt)*) => { skip!($($rest)*) } }
      console.log(skip!(${"a ".repeat(15_000)}));`;
    project.write({ "deep.tsm": deep, "src/generated/a.ts": "line!();\n" });
    expect((await project.cli("run", "deep.tsm")).stderr).toContain("error[limit]");
    project.write({ "package.json": settings });
    expect(await project.cli("run", "deep.tsm")).toEqual(printing("42"));
    expect(await project.cli("expand", "src/generated/a.ts")).toEqual(printing("line!();"));
  },

  async "docs/options.md#api"(project, script) {
    project.write({
      "src/double.tsm": DOUBLE,
      "api.js": `const source = 'import { double } from "./double"; double!(21);';
        ${script}
        console.log(JSON.stringify({ code: code.trim(), sources: map.sources, dependencies, warnings }));`,
    });
    expect(JSON.parse((await project.node(["api.js"])).stdout)).toEqual({
      code: "21 * 2;",
      sources: [expect.stringMatching(/main\.tsm$/)],
      dependencies: expect.arrayContaining([project.path("src/double.tsm")]),
      warnings: [],
    });
  },

  async "docs/stubs.md#format-macro-rules1"(project, source, stub) {
    project.write({ "package.json": { name: "ids", type: "module" }, "ids.js": source });
    const { stdout } = await project.cli("expand", "ids.js");
    expect(withoutLayout(stdout)).toBe(withoutLayout(stub));
  },
};
