// Puts the plugin into the config of each bundler, and of Vitest.

import { join } from "node:path";
import { Expression, type ConfigFile, isOwnEntry, type KeyPath } from "../rewrite/config-file.ts";
import { Uneditable } from "../rewrite/config-shapes.ts";
import { missingTwins } from "../rewrite/globs.ts";
import { lineBreakOf } from "../rewrite/script.ts";
import type { Survey } from "./survey.ts";

interface Bundler {
  /** It is also the start of its config's name. */
  readonly name: string;
  readonly entry: string;
  readonly plugins: KeyPath;
}

const VITE: Bundler = { name: "vite", entry: "vite", plugins: ["plugins"] };

const BUNDLERS: readonly Bundler[] = [
  VITE,
  { name: "astro", entry: "vite", plugins: ["vite", "plugins"] },
  { name: "rollup", entry: "rollup", plugins: ["plugins"] },
  { name: "rolldown", entry: "rolldown", plugins: ["plugins"] },
  { name: "tsdown", entry: "rolldown", plugins: ["plugins"] },
  { name: "tsup", entry: "esbuild", plugins: ["esbuildPlugins"] },
  { name: "webpack", entry: "webpack", plugins: ["plugins"] },
  { name: "rspack", entry: "rspack", plugins: ["plugins"] },
  { name: "rsbuild", entry: "rspack", plugins: ["tools", "rspack", "plugins"] },
];

const VITEST_DEFAULT = "**/*.{test,spec}.?(c|m)[jt]s?(x)";
const VITEST_TYPES = '/// <reference types="vitest/config" />';

export function connectBundlers(survey: Survey): void {
  let isConnected = false;
  for (const bundler of BUNDLERS) {
    const path = survey.find(`${bundler.name}.config.*`) ?? newViteConfig(survey, bundler);
    if (path === undefined) continue;
    survey.edit(path, byHand(bundler), (config) => addPlugin(config, bundler));
    isConnected = true;
  }
  if (!isConnected && !survey.dependsOn("next")) {
    const packages = [...BUNDLERS, { ...VITE, name: "esbuild", entry: "esbuild" }];
    const bundler = packages.find(({ name }) => survey.dependsOn(name));
    if (bundler) survey.steps.push(`No config of ${bundler.name} was found. ${byHand(bundler)}`);
  }
  if (survey.dependsOn("@rollup/plugin-typescript")) {
    survey.steps.push(
      "@rollup/plugin-typescript reads files itself, past macros. Use rollup-plugin-esbuild in its place.",
    );
  }
  for (const name of ["tsdown", "tsup"].filter((each) => survey.dependsOn(each))) {
    survey.notes.push(
      `${name} cannot write declarations for macros. Set \`dts: false\`, and run \`macro-rules check --declarationDir dist\` after it.`,
    );
  }
}

export function setUpVitest(survey: Survey): void {
  const own = survey.find("vitest.config.*");
  if (own === undefined && !survey.dependsOn("vitest")) return;
  const path = own ?? survey.find("vite.config.*") ?? newConfig(survey, "vitest");
  const include = 'List "**/*.test.{tsm,tsmx}" in `test.include`, if tests are to use macros.';
  survey.edit(path, own ? `${byHand(VITE)}\n${include}` : include, (config) => {
    if (config.get(["test", "projects"]).length > 0) throw new Uneditable("it has projects");
    // One that takes in Vite's config has the plugin from there.
    if (!config.strings.some(({ value }) => /\/vite\.config\b/.test(value)))
      addPlugin(config, VITE);
    const lacksTypes = /\.[cm]?ts$/.test(path) && !/["']vitest(?:\/config)?["']/.test(config.text);
    if (lacksTypes && config.get(["test"]).length === 0)
      config.edit(({ output, text }) => {
        output.appendLeft(text.startsWith("\uFEFF") ? 1 : 0, VITEST_TYPES + lineBreakOf(text));
      });
    config.setDefault(["test", "include"], [VITEST_DEFAULT]);
    addTwins(config, ["test", "include"]);
  });
}

/** Lets a list of patterns say of `.tsm` files what it says of `.ts` files. */
export function addTwins(config: ConfigFile, path: KeyPath): void {
  for (const twin of missingTwins(config.stringsAt(path))) config.add(path, twin);
}

function addPlugin(config: ConfigFile, { entry, plugins }: Bundler): void {
  if (config.strings.some(({ value }) => isOwnEntry(value))) return;
  // The shape is looked at first, since a config that cannot be read may have nothing to import into.
  config.get(plugins);
  config.add(plugins, new Expression(`${config.importDefault(`macro-rules/${entry}`)}()`), "first");
}

function byHand({ entry, plugins }: Bundler): string {
  const setting = plugins.reduceRight(
    (inner, key, index) => `${key}: ${index === plugins.length - 1 ? inner : `{ ${inner} }`}`,
    "[macroRules()]",
  );
  return `Add:\n  import macroRules from "macro-rules/${entry}";\n  ${setting}`;
}

/** Vite needs no config until it has a plugin. */
function newViteConfig(survey: Survey, bundler: Bundler): string | undefined {
  const isUsed = bundler === VITE && survey.dependsOn("vite") && survey.find("index.html");
  return isUsed ? newConfig(survey, "vite") : undefined;
}

function newConfig(survey: Survey, tool: "vite" | "vitest"): string {
  const extension = survey.manifest.fields.type === "module" ? "js" : "mjs";
  const vite = join(survey.root, `vite.config.${extension}`);
  if (survey.changes.read(vite) !== undefined) return vite;
  const path = join(survey.root, `${tool}.config.${extension}`);
  const from = tool === "vite" ? "vite" : "vitest/config";
  const text = `import { defineConfig } from "${from}";\n\nexport default defineConfig({});\n`;
  survey.changes.write(path, text);
  return path;
}
