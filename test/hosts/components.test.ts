// Macros in the scripts of Vue and Svelte components.

import { svelte } from "@sveltejs/vite-plugin-svelte";
import vue from "@vitejs/plugin-vue";
import { SourceMapConsumer } from "source-map-js";
import { build } from "vite";
import { describe, expect, test } from "vitest";
import { bundle, pluginFor } from "../support/bundlers.ts";
import { useChromium } from "../support/chromium.ts";
import { pageFor, preBundled, startDevServer } from "../support/dev-server.ts";
import { createProject } from "../support/project.ts";
import { afterSaving } from "../support/watching.ts";

const openPage = useChromium();

const macros = (factor: number) => ({
  "macros.tsm": `const factor = ${factor};
export macro_rules! scaled { ($x:expr) => { Math.round(($x as number) * factor * ${factor}) } }`,
});

// The markup uses a name that hides the template's global, and one that a template also declares.
const script = `import { scaled } from "./macros";
const Math = "math";
local!();
const text = include_str!("text.txt");
const n = scaled!(10);`;
const shared = `macro_rules! local { () => { const text = 0; void text; } } // no semicolon`;

const FRAMEWORKS = {
  vue: {
    plugin: vue,
    main: `import { createApp } from "vue";\nimport App from "./App.vue";\ncreateApp(App).mount("body");`,
    component: (
      label: string,
    ) => `<template><p>${label} {{ Math }} {{ n }} {{ text }}</p></template>
<!-- <script>broken!(</script> -->
<script lang="ts">${shared}</script><script setup lang="ts" generic="T extends Array<1>">
${script}
</script>
<style>p { color: red !important }</style>`,
  },
  svelte: {
    plugin: svelte,
    main: `import { mount } from "svelte";\nimport App from "./App.svelte";\nmount(App, { target: document.body });`,
    component: (label: string) =>
      `<script module>${shared}</script>
<script>
${script}
</script>
<p>${label} {Math} {n} {text}</p>`.replaceAll("\n", "\r\n"),
  },
};

describe.for(Object.entries(FRAMEWORKS))("%s", ([name, { plugin, main, component }]) => {
  const file = `App.${name}`;
  function setUp() {
    const project = createProject({
      ...pageFor("main.js"),
      ...macros(2),
      "main.js": main,
      "text.txt": "</script>",
      [file]: component("first"),
    });
    project.install(name);
    return project;
  }

  test("the dev server follows edits to the component and to its macros", async () => {
    const project = setUp();
    const plugins = [plugin(), await pluginFor("vite", {})];
    const { server, url, errors } = await startDevServer(project, { plugins });
    if (name === "vue") await preBundled(server, ["vue"]);
    const page = await openPage();
    await page.goto(url);
    const shown = () => page.locator("p").textContent();
    await expect.poll(shown).toBe("first math 40 </script>");

    await page.evaluate(() => (globalThis.isSamePage = true));
    project.write({ [file]: component("second") });
    await expect.poll(shown).toBe("second math 40 </script>");
    project.write(macros(3));
    await expect.poll(shown).toBe("second math 90 </script>");
    expect(await page.evaluate(() => globalThis.isSamePage)).toBe(true);
    expect(errors).toEqual([]);
  });

  const bundle = async (root: string, options = {}) =>
    build({
      root,
      configFile: false,
      logLevel: "silent",
      plugins: [await pluginFor("vite", options), plugin()],
      build: { write: false, minify: false, sourcemap: true },
    });

  test.each([
    ["its call", {}, file, component("first"), "scaled!"],
    ["its template", { mapTemplates: true }, "macros.tsm", macros(2)["macros.tsm"], "Math"],
  ])("a build's map leads from an expansion to %s", async (_, options, source, content, origin) => {
    const [{ code, map }] = (await bundle(setUp().root, options)).output;
    const placeOf = (text: string, part: string) => {
      const lines = text.slice(0, text.indexOf(part)).split("\n");
      return { line: lines.length, column: lines.at(-1).length };
    };
    expect(
      new SourceMapConsumer(map).originalPositionFor(placeOf(code, "globalThis.Math")),
    ).toMatchObject({
      source: expect.stringContaining(source),
      ...placeOf(content, origin),
    });
  });

  test("an error is shown at its place in the component", async () => {
    const project = setUp();
    const broken = component("first").replace("(10)", "(10;)");
    project.write({ [file]: broken });
    const line = broken.slice(0, broken.indexOf("(10;)")).split("\n").length;
    await expect(bundle(project.root)).rejects.toThrow(`${file}:${line}:`);
  });
});

test.each([
  [
    "App.vue",
    '<script setup lang="ts">IMPORT</script>\n<template>{ scaled!(0) }\n<p :a="scaled!(1)" /></template>',
  ],
  [
    "App.vue",
    "<template><p>{{ 'scaled!(0)' }}\n\n{{ scaled!(1) }}</p></template><script>IMPORT</script>",
  ],
  ["App.svelte", '<script lang="ts">IMPORT</script>\n<p>scaled!(0) {list![0]}\n{scaled!(1)}</p>'],
])("a call in the markup of %s stops the build", async (file, component) => {
  const text = component.replace("IMPORT", 'import { scaled } from "./macros";');
  const project = createProject({ ...macros(2), [file]: text });
  const { errors } = await bundle("rolldown", project, { entry: file });
  expect(errors).toContain(`markup is not expanded\n --> ${file}:3:`);
  expect(errors).toContain(text.split("\n")[2]);
});

test("Vue takes props from files with macros, and follows an edit to the macro", async () => {
  const fields = (names: string) => ({
    "fields.tsm": `export macro_rules! fields { ($name:ident) => { export interface $name { ${names} } } }`,
  });
  const project = createProject({
    ...fields("first: string"),
    "base.tsm": 'import { fields } from "./fields";\nfields!(Base);',
    "named.tsm": "#[cfg(debug)]\nexport type Named = { name: string };",
    "props.ts": `import type { Base } from "./base";
      export interface Props extends Base { #[cfg(test)] hidden: string; size?: number }`,
    "App.vue": `<script setup lang="ts">
      import type { Named } from "./named.tsm";
      import type { Props } from "./props";
      defineProps<Props & Named>();
      </script>`,
  });
  project.install("vue", "typescript");
  const { server } = await startDevServer(project, { plugins: [vue(), await pluginFor("vite")] });
  const props = async () => {
    const { code } = await server.transformRequest("/App.vue");
    return [...code.matchAll(/(\w+): \{\s*type:/g)].map(([, name]) => name).sort();
  };
  expect(await props()).toEqual(["first", "name", "size"]);
  await afterSaving(project, fields("second: number"), props).toEqual(["name", "second", "size"]);
});
