// What every bundler finds, bundles and refuses.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { HOSTS, bundle, bundleAndRun } from "../support/bundlers.ts";
import { DOUBLE, STD_USER, wordIs } from "../support/macros.ts";
import { REPOSITORY, createProject, printing } from "../support/project.ts";

const isPackage = (id: string) => !/^[./\0]/.test(id);

/** Each way in which a host is told to leave packages external. */
const EXTERNALS = {
  esbuild: [
    { packages: "external" },
    { external: ["macro-rules", "sources", "plain", "./node_modules/*"] },
  ],
  rollup: [
    { external: isPackage },
    { external: ["sources", "plain", /^macro-rules/, /node_modules/] },
  ],
  rolldown: [
    { external: isPackage },
    { external: ["sources", "plain", /^macro-rules/, /node_modules/] },
  ],
  vite: [
    { ssr: {} },
    { ssr: { external: true } },
    { ssr: { external: ["macro-rules", "sources"] } },
  ],
  webpack: [
    { externals: /^[a-z]/ },
    {
      externals: ["plain", "sources", { "macro-rules/runtime": "gone", "macro-rules/std": "gone" }],
    },
    { externals: async ({ request }) => (isPackage(request) ? request : undefined) },
  ],
};

const EXTERNAL_CASES = Object.entries({ ...EXTERNALS, rspack: EXTERNALS.webpack }).flatMap(
  ([host, configs]) => configs.map((config, index) => ({ host, config, index })),
);

function serverProject() {
  return createProject({
    "main.tsm": `import { shout } from "sources";
      import { where } from "plain";
      ${STD_USER}
      console.log(shout(where));`,
    "node_modules/sources/package.json": {
      name: "sources",
      type: "module",
      exports: "./index.tsm",
    },
    "node_modules/sources/index.tsm": `import { format } from "macro-rules/std";
      import { mark } from "./mark.js";
      export const shout = (text: string) => format!("{:>8}{}", text, mark);`,
    "node_modules/sources/mark.js": 'export const mark = "!";',
    "node_modules/plain/package.json": { name: "plain", type: "module", exports: "./index.js" },
    "node_modules/plain/index.js": 'export const where = "bundled";',
  });
}

/** Leaves what a production install has, with a change that shows whether `plain` stayed external. */
async function runInProduction(project, file: string) {
  project.remove("node_modules/macro-rules");
  project.remove("node_modules/sources");
  project.write({ "node_modules/plain/index.js": 'export const where = "outside";' });
  expect(await project.node([file])).toEqual(printing("007 two assertion\n outside!"));
}

test.for(EXTERNAL_CASES)(
  "$host bundles std and .tsm packages ($index)",
  async ({ host, config }) => {
    const project = serverProject();
    const type = "externals" in config && { externalsType: "module" };
    const { outfile, errors } = await bundle(host, project, { config: { ...config, ...type } });
    expect(errors).toBe("");
    await runInProduction(project, outfile);
  },
);

test.for([
  ["--ssr", "main.tsm", "{}"],
  [
    "--mode",
    "production",
    `{ target: "node20", lib: { entry: "main.tsm", formats: ["es"], fileName: "main" }, rolldownOptions: { external: [/^[a-z][^.]*$/] } }`,
  ],
])(
  "the output of `vite build %s %s` runs where this package is not installed",
  async ([flag, value, build]) => {
    const project = serverProject();
    project.write({
      "vite.config.js": `import macroRules from "macro-rules/vite";
      export default { plugins: [macroRules()], build: ${build} };`,
    });
    // Vite never leaves a linked package external.
    project.installCopy();
    const built = await project.node([
      join(REPOSITORY, "node_modules/vite/bin/vite.js"),
      "build",
      flag,
      value,
    ]);
    expect(built).toMatchObject({ status: 0, stderr: "" });
    await runInProduction(project, "dist/main.js");
  },
);

describe.each(HOSTS)("%s", (host) => {
  test("./x.js finds x.tsm and x.tsmx, after a file of that very name", async () => {
    const project = createProject({
      "main.tsm": `import { a, word } from "./a.js";
        import { b } from "./b.js";
        import { c } from "./c.jsx";
        import { d } from "./d.js";
        import { e } from "lib/e.js";
        import { f } from "./f.ts";
        console.log(word!(), a, b, c, d, e, f);`,
      "a.tsm": `${wordIs("one", "a").a}export const a: number = 1;`,
      "b.tsmx": "export const b: number = 2;",
      "c.tsmx": "export const c: number = 3;",
      "d.js": "export const d = 4;",
      "d.tsm": "export const d: number = -1;",
      "shared/e.tsm": "export const e: number = 5;",
      "f.ts": 'export { a as f } from "./a.js";',
    });
    const alias = { lib: project.path("shared") };
    expect(await bundleAndRun(host, project, { alias })).toEqual(printing("one 1 2 3 4 5 1"));
  });

  test("a dynamic import finds x.tsm too, and text that looks like an import stays", async () => {
    const project = createProject({
      "main.tsm": `import { text } from "./text.js";
        import("./a.js").then(({ a }) => console.log(a, text));`,
      "text.js": "export const text = `import './a.js'`;",
      "a.tsm": "export const a: number = 1;",
    });
    expect(await bundleAndRun(host, project)).toEqual(printing("1 import './a.js'"));
  });

  test("std serves a linked package that cannot see this one", async () => {
    const linked = createProject({
      "package.json": { exports: "./index.tsm" },
      "index.tsm": STD_USER,
    });
    linked.remove("node_modules");
    const project = createProject({ "main.tsm": 'import "linked";' });
    project.link("node_modules/linked", linked.root);
    expect(await bundleAndRun(host, project)).toEqual(printing("007 two assertion"));
  });

  test("a root behind a link is the folder that it leads to", async () => {
    const project = createProject({
      "real/package.json": { type: "module", "macro-rules": { include: "src" } },
      "real/src/main.ts": "console.log(file!());",
    });
    project.link("link", "real");
    const job = { entry: "link/src/main.ts", options: { root: project.path("link") } };
    expect(await bundleAndRun(host, project, job)).toEqual(printing("src/main.ts"));
  });

  test("a call of an imported macro stops the build in a file that is left out", async () => {
    const project = createProject({
      "double.tsm": `${DOUBLE}export const list = [1];`,
      "main.ts": `import { double, list } from "./double.tsm";
        const shadowed = (double: number[]) => double![0];
        console.log(shadowed(list), "double!(1)", list![0]);
        list![double!(0)];`,
    });
    const { errors } = await bundle(host, project, {
      entry: "main.ts",
      options: { exclude: "main.ts" },
    });
    expect(errors).toContain("`double!` is a macro, but this file is not expanded");
    expect(errors).toContain("main.ts:4:");
  });
});

test("a package's .ts file may not call an imported macro", async () => {
  const project = createProject({
    "main.tsm": 'import "sources";',
    "node_modules/sources/package.json": { name: "sources", exports: "./index.ts" },
    "node_modules/sources/index.ts": 'import { format } from "macro-rules/std";\nformat!("{}", 1);',
  });
  expect((await bundle("esbuild", project)).errors).toMatch(
    /only `.tsm` and `.tsmx`[^]*index\.ts:2:/,
  );
});

test.each(["webpack", "rspack"] as const)(
  "%s keeps the bytes of a video named .ts",
  async (host) => {
    const project = createProject({
      "main.tsm": 'import url from "./clip.ts";\nconsole.log(url);',
    });
    const bytes = Buffer.concat([Buffer.from([0x47, 0, 0xff, 0x80]), Buffer.from("#[a] file!(")]);
    writeFileSync(project.path("clip.ts"), bytes);
    const rules = [{ test: /clip/, type: "asset/inline" }];
    const { stdout } = await bundleAndRun(host, project, { config: { module: { rules } } });
    expect(stdout.trim().split(",")[1]).toBe(bytes.toString("base64"));
  },
);
