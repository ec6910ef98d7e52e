import { describe, expect, test } from "vitest";
import { counterPackage, counterUser } from "../support/libraries.ts";
import { DOUBLE, STD_USER, callerOf, wordIs } from "../support/macros.ts";
import { type Files, createProject, execute, printing } from "../support/project.ts";
import { needs, otherNode, otherPackage } from "../support/versions.ts";

const APP = {
  "main.tsm": `import "./std.js";\nimport "./count";\n${callerOf("./macros/word.js")}`,
  "std.tsm": STD_USER,
  "count.ts": counterUser("counter"),
  ...counterPackage("node_modules/counter"),
  ...wordIs("one"),
};

const RSPACK_RULE = `{ test: /\\.ts$/, loader: "builtin:swc-loader", options: { jsc: { parser: { syntax: "typescript" } } } }`;
const VITE = `import { build } from "host";
  import macroRules from "macro-rules/vite";
  await build({ logLevel: "warn", plugins: [macroRules()], build: { ssr: "main.tsm" } });`;

/** Each writes `dist/main.js`, and would leave packages external. */
const BUILDS = {
  "vite-6": VITE,
  "vite-7": VITE,
  "esbuild-0.21": `import { build } from "host";
    import macroRules from "macro-rules/esbuild";
    await build({ entryPoints: ["main.tsm"], bundle: true, format: "esm", packages: "external", outdir: "dist", plugins: [macroRules()] });`,
  "rspack-1": `import { rspack } from "host";
    import macroRules from "macro-rules/rspack";
    const config = { mode: "none", entry: "./main.tsm", externals: /^[a-z]/, plugins: [macroRules()] };
    rspack({ ...config, resolve: { extensions: [".ts", "..."] }, module: { rules: [${RSPACK_RULE}] } }, (error, stats) => {
      if (error || stats.hasErrors()) throw error ?? new Error(stats.toString());
    });`,
  "@rsbuild/core": `import { createRsbuild } from "host";
    import macroRules from "macro-rules/rspack";
    const config = {
      logLevel: "warn",
      source: { entry: { main: "./main.tsm" } },
      output: { target: "node", externals: [/^[a-z][^!]*$/] },
      tools: { rspack: { plugins: [macroRules()] } },
    };
    await (await createRsbuild({ config })).build();`,
};

describe.for(Object.entries(BUILDS))("%s", ([host, script]) => {
  needs(otherPackage(host));

  test("it builds a program that needs no package", async () => {
    const project = createProject({ ...APP, "build.js": script });
    project.link("node_modules/host", otherPackage(host));
    expect(await project.node(["build.js"])).toMatchObject({ status: 0, stderr: "" });
    project.remove("node_modules");
    expect(await project.node(["dist/main.js"])).toEqual(
      printing("007 two assertion\n#1 #2 2\none"),
    );
  });
});

describe("vue-loader", () => {
  needs(otherPackage("vue-loader"));

  test("a component's script is expanded", async () => {
    const project = createProject({
      "main.js": 'import App from "./App.vue";\nconsole.log(App.answer);',
      "App.vue": `<script>import { double } from "./double";\nexport default { answer: double!(21) };</script>`,
      "double.tsm": DOUBLE,
      "build.cjs": `const plugins = [require("macro-rules/webpack")(), new (require("vue-loader").VueLoaderPlugin)()];
        const rules = [{ test: /\\.vue$/, loader: "vue-loader" }];
        require("webpack")({ mode: "none", entry: "./main.js", plugins, module: { rules } }, (error, stats) => {
          if (error || stats.hasErrors()) throw error ?? new Error(stats.toString());
        });`,
    });
    project.install("webpack");
    project.link("node_modules/vue-loader", otherPackage("vue-loader"));
    expect(await project.node(["build.cjs"])).toMatchObject({ status: 0, stderr: "" });
    expect(await project.node(["dist/main.js"])).toEqual(printing("42"));
  });
});

describe("Astro", () => {
  needs(otherPackage("astro"), otherNode(24));

  async function build(files: Files) {
    const project = createProject({
      "astro.config.js": `import macroRules from "macro-rules/vite";
        export default { vite: { plugins: [macroRules()] } };`,
      "src/vec.tsm": "export macro_rules! vec { ($($x:expr),*) => { [$($x),*] } }",
      ...files,
    });
    project.link("node_modules/astro", otherPackage("astro"));
    project.link("node_modules/cookie", otherPackage("cookie"));
    const env = { ASTRO_TELEMETRY_DISABLED: "1", NO_COLOR: "1" };
    const args = [otherPackage(".bin/astro"), "build"];
    return { project, ...(await execute(otherNode(24), args, project.root, env)) };
  }

  test("a page's front matter and its scripts are expanded, each by itself", async () => {
    const { project, status, stderr } = await build({
      "src/pages/index.astro": `---
import { format } from "macro-rules/std";
import { vec } from "../vec";
const list: number[] = vec![1, 2];
if (list.length === 0) return Astro.redirect(format!("/{}", 0));
const text = format!("{:?}", list);
---
<p>{text} vec![3] {"vec![4]"}</p>
<script>
  import { vec } from "../vec";
  const list = vec![5, 6];
  console.log(list);
</script>`,
    });
    expect(status, stderr).toBe(0);
    expect(project.read("dist/index.html")).toMatch(/\[1, 2] vec!\[3] vec!\[4][^]*\[5,6]/);
  });

  test("a call in the markup stops the build", async () => {
    const { status, stdout, stderr } = await build({
      "src/pages/index.astro": '---\nimport { vec } from "../vec";\n---\n<p>{vec![1, 2]}</p>',
    });
    expect(status).toBe(1);
    expect(stdout + stderr).toMatch(/markup is not expanded\n --> src\/pages\/index\.astro:4:5/);
  });
});

describe("a tool that is too old", () => {
  needs(otherPackage("prettier-3.6"));

  test("its entry says what it needs", async () => {
    const project = createProject({ "a.tsm": DOUBLE });
    project.installCopy();
    project.link("node_modules/prettier", otherPackage("prettier-3.6"));
    const cli = otherPackage("prettier-3.6/bin/prettier.cjs");
    const { stderr } = await project.node([cli, "--plugin", "macro-rules/prettier", "a.tsm"]);
    expect(stderr).toContain(
      "macro-rules/prettier needs `prettier` 3.7 or later, but this is 3.6.",
    );
  });
});
