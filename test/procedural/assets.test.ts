import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { bundle, pluginFor } from "../support/bundlers.ts";
import { useChromium } from "../support/chromium.ts";
import { pageFor, preBundled, startDevServer } from "../support/dev-server.ts";
import { createProject, printing } from "../support/project.ts";
import { afterSaving } from "../support/watching.ts";

const newPage = useChromium();

const STYLE = `#[proc_macro] export function style([rules], context) {
  context.addAsset({ type: "css", content: rules?.value ?? context.readFile("./theme.txt") });
  return [];
}`;
const styling = (...rules: string[]) =>
  `import { style } from "./style.tsm";\n${rules.map((each) => `style!(${each && JSON.stringify(each)});\n`).join("")}`;

const NESTED = {
  "main.tsm": 'import "./parts/part.tsm"; console.log("ran");',
  "parts/style.tsm": STYLE,
  "parts/part.tsm": styling(
    "a { order: 1 }",
    '@import "./plain.css"; i { order: 3 }',
    "a { order: 1 }",
  ),
  "parts/plain.css": "b { order: 2 }",
};

/** What a user of each host does for any stylesheet. */
const webpackWith = (rules) => ({
  config: { target: "web", experiments: { outputModule: true, css: true }, module: { rules } },
});
const CSS_HANDLING = {
  esbuild: {},
  vite: {
    config: { build: { outDir: "out", rolldownOptions: { input: "main.tsm" }, cssMinify: false } },
  },
  webpack: webpackWith([]),
  rspack: webpackWith([{ test: /\.css$/, type: "css" }]),
};

test.each(Object.entries(CSS_HANDLING))(
  "%s takes a stylesheet like any other",
  async (host, job) => {
    const project = createProject(NESTED);
    expect((await bundle(host, project, job)).errors).toBe("");
    const names = readdirSync(project.path("out"), { recursive: true });
    const css = project.read(`out/${names.find((name) => name.endsWith(".css"))}`);
    expect(css.match(/(?<=order: ?)\d/g)).toEqual(["1", "2", "3"]);
  },
);

test.each(["rollup", "rolldown"])("%s gives a stylesheet to the plugin for CSS", async (host) => {
  const project = createProject(NESTED);
  const seen = [];
  const css = {
    name: "css",
    transform: (code, id) =>
      id.endsWith(".css") ? (seen.push(code), { code: "", moduleType: "js" }) : null,
  };

  const { errors } = await bundle(host, project, {
    config: { plugins: [await pluginFor(host), css] },
  });
  expect(errors).toBe("");
  expect(seen.toSorted()).toEqual(['@import "./plain.css"; i { order: 3 }\n', "a { order: 1 }\n"]);
});

test("without a bundler, a stylesheet is left out", async () => {
  expect(await createProject(NESTED).cli("run", "main.tsm")).toEqual(printing("ran"));
});

async function visit(project, config = {}) {
  const { url, server } = await startDevServer(project, config);
  const page = await newPage();
  const logged = [];
  page.on("console", (message) => logged.push(message.text()));
  await page.goto(url);
  await expect.poll(() => logged).toContain("[vite] connected.");
  const style = (name: string) => () => page.evaluate(`getComputedStyle(document.body).${name}`);
  return { server, logged, style };
}

test("in Vite's dev server, new styles are a hot update that runs no script", async () => {
  const main = (order: number) => ({
    "main.tsm": `${styling(`body { order: ${order} }`, "")}console.log("ran");`,
  });
  const theme = (index: number) => ({ "theme.txt": `body { z-index: ${index} }` });
  const project = createProject({
    ...pageFor("main.tsm"),
    "style.tsm": STYLE,
    ...main(1),
    ...theme(1),
  });
  const { logged, style } = await visit(project);
  await expect.poll(style("order")).toBe("1");
  await afterSaving(project, main(2), style("order")).toBe("2");
  await afterSaving(project, theme(3), style("zIndex")).toBe("3");
  expect(await style("order")()).toBe("2");
  expect(logged.filter((line) => line === "ran")).toHaveLength(1);
});

test("a component and a pre-bundled package have their styles", async () => {
  const project = createProject({
    ...pageFor("main.ts"),
    "main.ts": 'import "./App.vue"; import "kit";',
    "App.vue": `<script setup lang="ts">\n${styling("body { order: 4 }")}</script>\n<template><p /></template>`,
    "style.tsm": STYLE,
    "node_modules/kit/package.json": { name: "kit", type: "module", exports: "./index.tsm" },
    "node_modules/kit/index.tsm": `${styling("body { z-index: 5 }")}export const kit = 1;`,
    "node_modules/kit/style.tsm": STYLE,
  });
  project.install("vue");
  const { default: vue } = await import("@vitejs/plugin-vue");
  const plugins = [await pluginFor("vite", { trust: ["kit"] }), vue()];
  const { server, style } = await visit(project, { plugins });
  await preBundled(server, ["kit", "vue"]);
  await expect.poll(style("order")).toBe("4");
  await expect.poll(style("zIndex")).toBe("5");
});
