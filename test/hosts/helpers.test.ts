// A template's helpers must reach the caller as the same bindings, by whatever way it imports.

import { describe, expect, test } from "vitest";
import { HOSTS, type Job, bundle, bundleAndRun } from "../support/bundlers.ts";
import {
  COUNTER,
  TALLY_USER,
  counterPackage,
  counterUser,
  installTally,
} from "../support/libraries.ts";
import { type TestProject, createProject, printing } from "../support/project.ts";

const COUNTED = printing("#1 #2 2");

describe.each([...HOSTS, "run" as const])("%s", (host) => {
  const run = (project: TestProject, job?: Job) =>
    host === "run" ? project.cli("run", "main.tsm") : bundleAndRun(host, project, job);

  test("tsconfig paths", async () => {
    const project = createProject({
      "tsconfig.json": { compilerOptions: { paths: { "~/*": ["./lib/*"] } } },
      "main.tsm": counterUser("~/counter"),
      "lib/counter.tsm": COUNTER,
    });
    const readsPathsIfTold = ["webpack", "rspack", "loader"].includes(host);
    const extensions = host === "loader" ? [".tsm"] : undefined;
    const key = host === "rspack" ? "tsConfig" : "tsconfig";
    const config = readsPathsIfTold
      ? { resolve: { [key]: project.path("tsconfig.json"), extensions } }
      : {};
    expect(await run(project, { config })).toEqual(COUNTED);
  });

  test("a package of .tsm files", async () => {
    const project = createProject({
      "main.tsm": counterUser("counter"),
      ...counterPackage("node_modules/counter"),
    });
    expect(await run(project)).toEqual(COUNTED);
  });

  test("a linked workspace", async () => {
    const project = createProject({
      "main.tsm": counterUser("counter"),
      ...counterPackage("packages/counter"),
    });
    project.link("node_modules/counter", "packages/counter");
    expect(await run(project)).toEqual(COUNTED);
  });

  test("pnpm's links, to a package that the project itself cannot import", async () => {
    const store = "node_modules/.pnpm";
    const project = createProject({
      "main.tsm": counterUser("outer"),
      [`${store}/outer@1/node_modules/outer/package.json`]: {
        name: "outer",
        type: "module",
        exports: "./index.tsm",
      },
      [`${store}/outer@1/node_modules/outer/index.tsm`]: `import { next as inner } from "counter";
        export { peek } from "counter";
        export macro_rules! next { () => { inner!() } }`,
      ...counterPackage(`${store}/counter@1/node_modules/counter`),
    });
    project.link("node_modules/outer", `${store}/outer@1/node_modules/outer`);
    project.link(
      `${store}/outer@1/node_modules/counter`,
      `${store}/counter@1/node_modules/counter`,
    );
    expect(await run(project)).toEqual(COUNTED);
  });

  test("a library that was bundled and minified, and ships its source", async () => {
    const project = createProject({ "main.tsm": TALLY_USER });
    await installTally(project);
    expect(await run(project)).toEqual(printing("n * 2: 3"));
  });
});

describe.each(HOSTS)("%s", (host) => {
  test("an alias, with minified CommonJS output", async () => {
    const project = createProject({
      "main.tsm": counterUser("lib/counter"),
      "shared/counter.tsm": COUNTER,
    });
    const job = { alias: { lib: project.path("shared") }, format: "cjs", minify: true } as const;
    expect(await bundleAndRun(host, project, job)).toEqual(COUNTED);
  });
});

describe.each(["esbuild", "rollup", "rolldown", "vite"] as const)(
  "a library built by %s",
  (host) => {
    test.each(["esm", "cjs"] as const)("as minified %s serves its helpers", async (format) => {
      const project = createProject({
        "main.tsm": counterUser("counter"),
        ...counterPackage("counter"),
      });
      const { outfile, errors } = await bundle(host, project, {
        entry: "counter/index.tsm",
        format,
        minify: true,
      });
      expect(errors).toBe("");
      const built = format === "cjs" ? "./built.cjs" : "./built.mjs";
      project.rename(outfile, `counter/${built}`);
      project.write({
        "counter/package.json": {
          name: "counter",
          exports: { macros: "./index.tsm", default: built },
        },
      });
      project.rename("counter", "node_modules/counter");

      expect(await project.cli("run", "main.tsm")).toEqual(COUNTED);
    });
  },
);
