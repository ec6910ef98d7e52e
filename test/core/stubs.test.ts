// Built libraries carry stubs, so what a release has written must work with every later one. The
// fixture is such a library, as it was built when its format was new. It is never built again.

import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { REPOSITORY, createProject, printing } from "../support/project.ts";

const FORMATS = join(REPOSITORY, "fixtures/stub-formats");

test.for(readdirSync(FORMATS))(
  "a library with stubs of format %s works",
  async (format, context) => {
    const read = (name: string) => readFileSync(join(FORMATS, format, name), "utf8");
    const project = createProject(
      {
        "main.tsm": read("main.tsm"),
        "node_modules/ids/package.json": JSON.stringify({
          name: "ids",
          type: "module",
          exports: { macros: "./source/index.tsm", default: "./built/index.js" },
        }),
        ...Object.fromEntries(
          ["source/index.tsm", "source/inner.tsm", "built/index.js"].map((name) => [
            `node_modules/ids/${name}`,
            read(name),
          ]),
        ),
      },
      context.onTestFinished,
    );
    const { stdout, stderr } = await project.cli("run", "main.tsm");
    context.expect(stderr + stdout).toBe(read("output.txt"));
  },
);

test("a library that calls the stubs of macro-rules/std works", async () => {
  const folder = join(REPOSITORY, "fixtures/std-stubs");
  const project = createProject({ "built.js": readFileSync(join(folder, "built.js"), "utf8") });
  expect(await project.node(["built.js"])).toEqual(
    printing(readFileSync(join(folder, "output.txt"), "utf8").trimEnd()),
  );
});
