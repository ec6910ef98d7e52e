import { describe, expect, test } from "vitest";
import { bundle } from "../support/bundlers.ts";
import { counterPackage, counterUser } from "../support/libraries.ts";
import { DOUBLE, HOST_KEYS, STD_USER, wordIs } from "../support/macros.ts";
import { createProject, execute, printing } from "../support/project.ts";
import { QUIET_RUNTIMES, needs, otherPackage } from "../support/versions.ts";

const BUN = otherPackage(".bin/bun");
const DENO = otherPackage(".bin/deno");

const APP = {
  "main.tsm": `import { comptime } from "macro-rules/std";
    import "./std.js";
    import "./count";
    import { view } from "~/view";
    import { word } from "./macros/word.js";
    import { old } from "./old.cjs";
    console.log(word!(), view, old, comptime!(6 * 7));`,
  "tsconfig.json": {
    compilerOptions: { jsx: "react", jsxFactory: "String", paths: { "~/*": ["./lib/*"] } },
  },
  "std.ts": STD_USER,
  "count.tsm": counterUser("counter"),
  "lib/view.tsmx": "export const view: string = <i />;",
  "old.cjs": 'exports.old = require("node:path").sep;',
  ...counterPackage("node_modules/counter"),
  ...wordIs("one"),
};
const OUTPUT = printing("007 two assertion\n#1 #2 2\none i / 42");

describe.for([
  ["Bun", BUN, ["--no-install", "--preload", "macro-rules/register"]],
  ["Deno", DENO, ["run", "--allow-all", "--cached-only", "--import", "npm:macro-rules/register"]],
])("%s", ([name, program, flags]) => {
  needs(program);
  function run(files) {
    const manifest = { type: "module", dependencies: { "macro-rules": "*" } };
    const { root } = createProject({ "package.json": manifest, ...files });
    return execute(program, [...flags, "./main.tsm"], root, QUIET_RUNTIMES);
  }

  test("it runs macros, types, JSX and build-time code", async () => {
    expect(await run(APP)).toEqual(OUTPUT);
  });

  test("a build error has its place, and no stack of this package", async () => {
    const { status, stderr } = await run({ "main.tsm": `${DOUBLE}double!();` });
    expect(status).toBe(1);
    expect(stderr).toMatch(/no-rule-matches[^]*main\.tsm:2:/);
    expect(stderr).not.toContain("dist/");
  });

  // Bun reads no map that a plugin gives it at run time.
  if (name === "Deno")
    test("a stack trace points into the source", async () => {
      const main = `macro_rules! one {\n() => { 1 }\n}\ntype A = 1;\none!();\nthrow new Error("mine");`;
      expect((await run({ "main.tsm": main })).stderr).toContain("main.tsm:6:");
    });
});

describe("Bun", () => {
  needs(BUN);

  test("Bun.build bundles std and .tsm packages, though packages are external", async () => {
    const project = createProject({
      ...APP,
      "build.js": `import macroRules from "macro-rules/bun";
        await Bun.build({
          entrypoints: ["./main.tsm"], outdir: "out", target: "node", packages: "external", plugins: [macroRules()],
        });`,
    });
    expect(await execute(BUN, ["build.js"], project.root, QUIET_RUNTIMES)).toMatchObject({
      status: 0,
      stderr: "",
    });
    project.remove("node_modules");
    expect(await project.node(["out/main.js"])).toEqual(OUTPUT);
  });

  test("a call in a component, which is another plugin's to load, stops the build", async () => {
    const project = createProject({
      "main.js": 'import "./App.svelte";',
      "App.svelte":
        '<script lang="ts">import { format } from "macro-rules/std";\nformat!("");</script>',
      "build.js": `import macroRules from "macro-rules/bun";
        await Bun.build({ entrypoints: ["./main.js"], plugins: [macroRules()] });`,
    });
    const refusal = /only one plugin load a component.*\n --> App\.svelte:2:1/;
    expect((await execute(BUN, ["build.js"], project.root, QUIET_RUNTIMES)).stderr).toMatch(
      refusal,
    );
    expect((await bundle("esbuild", project, { entry: "main.js" })).errors).toMatch(refusal);
  });

  test("`test` holds under `bun test`", async () => {
    const project = createProject({
      "bunfig.toml": '[test]\npreload = ["macro-rules/register"]',
      "keys.test.ts": `${HOST_KEYS}test("keys", () => expect(value).toBe("debug,test"));`,
    });
    expect((await execute(BUN, ["test"], project.root, QUIET_RUNTIMES)).stderr).toContain("1 pass");
  });
});
