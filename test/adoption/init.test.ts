import { readdirSync, readlinkSync, statSync, chmodSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { findManifest } from "../../src/project/config/manifest.ts";
import { surveyProject } from "../../src/tooling/init/init.ts";
import { createProject, type Files } from "../support/project.ts";

/** Runs `init`, and makes sure that a second run would change nothing. */
function init(files: Files) {
  const project = createProject(files);
  const { changes, steps, notes } = surveyProject(findManifest(project.root));
  changes.commit();
  expect(surveyProject(findManifest(project.root)).changes.diff(project.root)).toBe("");
  return { project, steps: steps.join("\n"), notes: notes.join("\n") };
}

const using = (devDependencies: object, others = {}) => ({
  "package.json": { type: "module", devDependencies, ...others },
});

/** In `marked`, what `init` inserts stands between ⟦ and ⟧. */
function expectInsertions(name: string, marked: string, others: Files = {}) {
  for (const dress of [(text) => text, (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`]) {
    if (!marked.replaceAll(/⟦[^]*?⟧/g, "").includes("\n")) marked += "\n";
    const { project } = init({ ...others, [name]: dress(marked.replaceAll(/⟦[^]*?⟧/g, "")) });
    expect(project.read(name)).toBe(dress(marked.replaceAll(/[⟦⟧]/g, "")));
  }
}

const VITE = 'import macroRules from "macro-rules/vite";';

describe("a config gets the plugin, and keeps all else", () => {
  test.each([
    [
      "vite.config.ts",
      `import react from 'react' // größer 😀\n⟦import macroRules from 'macro-rules/vite'\n⟧\nexport default defineConfig({\n\tplugins: [ // ours\n⟦\t\tmacroRules(),\n⟧\t\t// first\n\t\treact(),\n\t],\n})\n`,
    ],
    [
      "vite.config.js",
      `⟦${VITE}\n\n⟧export default {\n  base: "/"⟦,⟧ // root\n⟦  plugins: [macroRules()]\n⟧};\n`,
    ],
    [
      "vite.config.js",
      `// @ts-check\n⟦${VITE}\n\n⟧/** @type {import("vite").UserConfig} */\nconst config = { plugins: [⟦macroRules()⟧] };\nexport default config;\n`,
    ],
    [
      "vite.config.mts",
      `⟦${VITE}\n\n⟧const plugins = [⟦macroRules(), ⟧a && b()].filter(Boolean);\nexport default defineConfig(async ({ mode }) => {\n  const f = () => { return { plugins: [] }; };\n  if (mode) return { plugins };\n  return { base: f(), plugins } satisfies Config;\n});\n`,
    ],
    [
      "vite.config.js",
      `import macroRules from "./mine.js";\n⟦import macroRulesPlugin from "macro-rules/vite";\n⟧export default mergeConfig(base, { ...more, "plugins": [⟦macroRulesPlugin(), ⟧macroRules] });\n`,
    ],
    [
      "rollup.config.mjs",
      `⟦import macroRules from "macro-rules/rollup";\n\n⟧export default [{ input: "a"⟦, plugins: [macroRules()]⟧ }, { plugins: [⟦macroRules(), ⟧b()] }];\n`,
    ],
    [
      "webpack.config.cjs",
      `"use strict";\nconst path = require("node:path");\n⟦const macroRules = require("macro-rules/webpack");\n⟧\nmodule.exports = (env) => ({\n    entry: "./a",\n⟦    plugins: [macroRules()],\n⟧});\n`,
    ],
    [
      "rsbuild.config.ts",
      `⟦import macroRules from "macro-rules/rspack";\n\n⟧export default defineConfig({ tools: { swc: {}⟦, rspack: { plugins: [macroRules()] }⟧ } });\n`,
    ],
    [
      "tsup.config.ts",
      `⟦import macroRules from "macro-rules/esbuild";\n\n⟧export default defineConfig({\n  // nothing yet\n⟦  esbuildPlugins: [macroRules()]\n⟧});\n`,
    ],
    [".prettierrc", `{\n\t"plugins": ["sort"⟦, "macro-rules/prettier"⟧] /* last */\n}\n`],
    [
      "prettier.config.js",
      `export default { semi: false⟦, plugins: ["macro-rules/prettier"]⟧ };\n`,
    ],
    ["jest.config.js", `module.exports = {\n  verbose: true,\n⟦  preset: "macro-rules",\n⟧};\n`],
    [
      "tsconfig.json",
      `// ours\n{\n  "compilerOptions": {\n    "strict": true, // always\n⟦    "plugins": [{ "name": "macro-rules" }],\n⟧    // "lib": [],\n  },\n  "include": ["src/**/*.ts", "src/**/*.d.ts"⟦, "src/**/*.tsm"⟧],\n  "exclude": ["**/*.test.tsx"⟦, "**/*.test.tsmx"⟧],\n⟦  "contentMappers": [{ "package": "macro-rules", "extensions": [".tsm", ".tsmx"] }],\n⟧}`,
    ],
    [
      ".gitattributes",
      "* text=auto\n*.png binary⟦\n*.tsm linguist-language=TypeScript\n*.tsmx linguist-language=TSX\n⟧",
    ],
  ])("%s, case %#", (name, marked) => expectInsertions(name, marked));

  test("ESLint's stands after typescript-eslint's configs, and before the project's rules", () => {
    expectInsertions(
      "eslint.config.js",
      `import tseslint from "typescript-eslint";\n⟦import macroRules from "macro-rules/eslint";\n⟧export default tseslint.config(\n  tseslint.configs.strict,\n⟦  ...macroRules.configs.recommended,\n⟧  { files: ["**/*.ts", "**/*.tsx"⟦, "**/*.tsm", "**/*.tsmx"⟧], rules: {} }\n);\n`,
      using({ "typescript-eslint": "^8.1.0" }),
    );
    expectInsertions(
      "eslint.config.js",
      `⟦import macroRules from "macro-rules/eslint";\n\n⟧export default [js⟦, ...macroRules.configs.javascript⟧];\n`,
    );
  });

  test("Vitest finds tests that use macros, in its own config or in Vite's", () => {
    const vitest = using({ vitest: "^4.0.0" });
    expectInsertions(
      "vite.config.ts",
      `⟦/// <reference types="vitest/config" />\n${VITE}\n\n⟧export default { plugins: [⟦macroRules()⟧]⟦, test: { include: ["**/*.{test,spec}.?(c|m)[jt]s?(x)", "**/*.{test,spec}.tsm?(x)"] }⟧ };\n`,
      vitest,
    );
    expectInsertions(
      "vitest.config.ts",
      `import base from "./vite.config";\nexport default mergeConfig(base, { test: { include: ["test/*.{ts,tsx}"⟦, "test/*.{tsm,tsmx}"⟧] } });\n`,
      vitest,
    );
  });

  test("a tsconfig that only a script names covers the same files", () => {
    expectInsertions(
      "tsconfig.build.json",
      '{ "extends": "./tsconfig.json", "exclude": ["**/*spec.ts"⟦, "**/*spec.tsm"⟧] }\n',
      { "tsconfig.json": {} },
    );
  });

  test("Next.js gets the loader, and `check` in the place of its own type check", () => {
    const files = {
      ...using({ next: "16.1.0" }, { scripts: { build: "next build" } }),
      "tsconfig.json": {},
    };
    expectInsertions(
      "next.config.ts",
      `const config: NextConfig = {
  turbopack: {
    resolveExtensions: [".ts"⟦, ".tsm", ".tsmx"⟧],⟦
    rules: {
      "*.{tsm,tsmx}": { loaders: ["macro-rules/loader"], as: "*?.js" },
      "*.{ts,tsx}": { loaders: ["macro-rules/loader"], condition: { not: "foreign" } }
    },⟧
  },⟦
  typescript: { ignoreBuildErrors: true },⟧
};
export default config;
`,
      files,
    );
    const { project } = init({ ...files, "next.config.js": "export default {};" });
    expect(project.read("package.json")).toContain('"next build && macro-rules check"');
    const older = init({ ...using({ next: "15.5.0" }), "next.config.js": "export default {};" });
    expect(older.steps).toContain("Next.js is not set up");
  });

  test("a tsconfig keeps the plugins that it inherits", () => {
    const { project } = init({
      "base.json": { compilerOptions: { plugins: [{ name: "next" }] } },
      "tsconfig.json": { extends: "./base.json" },
    });
    expect(JSON.parse(project.read("tsconfig.json")).compilerOptions.plugins).toEqual([
      { name: "next" },
      { name: "macro-rules" },
    ]);
  });
});

test.each([
  ["vite.config.js", "export default { ...base };", "may come from another object"],
  ["vite.config.js", "export default { plugins: [], ...base };", "may come from another object"],
  ["vite.config.js", "export default { plugins: all() };", "is not written as a list"],
  [
    "vite.config.js",
    'import { plugins } from "./a"; export default { plugins };',
    "not a constant",
  ],
  ["vite.config.js", "const c = {}; c.plugins = []; export default c;", "assigns to `plugins`"],
  ["vite.config.js", "const a = b, b = a; export default a;", "refers to itself"],
  ["vite.config.js", "export default withAll({ plugins: [] });", "are computed"],
  ["vite.config.js", "export default { plugins: [ };", "it has an error"],
  ["vite.config.js", "", "no single default export"],
  ["eslint.config.js", "export default antfu({});", "is computed"],
  [".prettierrc", "semi: false\n", "it is not JSON"],
  [".prettierrc", '"@acme/prettier"', "are computed"],
  ["jest.config.js", 'export default { preset: "ts-jest" };', "has a transformer"],
  ["tsconfig.json", '{ "extends": "./missing.json" }', "cannot be read"],
])("%s is left to the user if it is %j", (name, text, reason) => {
  const { project, steps } = init({ [name]: text });
  expect(project.read(name)).toBe(text);
  expect(steps).toMatch(new RegExp(`${name} is left as it is, since .*${reason}[^]*macro-rules`));
});

test.each([
  ["tsc -b && vite build", { noEmit: true }, "macro-rules check -b && vite build"],
  ["rm -rf dist; npx tsc -p . --watch", {}, "rm -rf dist; macro-rules build -p . --watch"],
  ["tsc --noEmit --pretty", {}, "macro-rules check"],
  ["tsc --emitDeclarationOnly && tsc-alias", {}, "macro-rules check --declaration && tsc-alias"],
  ["tsc -b -w --preserveWatchOutput --verbose", {}, "macro-rules build -b -w"],
  [
    "A=1 pnpm exec tsc --declaration --emitDeclarationOnly",
    {},
    "A=1 macro-rules check --declaration",
  ],
  ['concurrently "tsc -w" vite', {}, 'concurrently "macro-rules build -w" vite'],
  ["vue-tsc -b && npm run tsc", {}, "vue-tsc -b && npm run tsc"],
])("the script `%s` is changed as far as it runs tsc", (build, compilerOptions, expected) => {
  const { project, steps } = init({
    ...using({}, { scripts: { build } }),
    "tsconfig.json": { compilerOptions },
  });
  expect(JSON.parse(project.read("package.json")).scripts.build).toBe(expected);
  expect(steps).toBe("");
});

test.each(["tsc --outDir lib", "tsc a.ts", "cd api && tsc", "tsc -b --clean"])(
  "the script `%s` is left to the user",
  (build) => {
    const { project, steps } = init(using({}, { scripts: { build } }));
    expect(JSON.parse(project.read("package.json")).scripts.build).toBe(build);
    expect(steps).toContain('In the script "build"');
  },
);

test.each([
  [{ typescript: "~7.0.2" }, /7\.0\.2 has no API.*`pnpm add -D typescript@~7\.1`/],
  [{ typescript: "^7.1.0", "typescript-eslint": "^8.1.0" }, /below 6\.1.*typescript@~6\.0/],
  [{ typescript: "5.4.5" }, /too old.*typescript@~5\.9/],
  [{ prettier: "^3.3.0" }, /prettier 3\.3\.0 is too old.*3\.7 or later/],
  [{ typescript: "~6.0.3", "typescript-eslint": "^8.1.0", prettier: "^3.10.0" }, /^$/],
])("beside %j, it says which version serves", (dependencies, advice) => {
  expect(init({ ...using(dependencies), "pnpm-lock.yaml": "" }).steps).toMatch(advice);
});

describe("the command", () => {
  const CONFIG = "export default { plugins: [] };\n";

  test("shows its changes, and makes them only when told to", async () => {
    const project = createProject({ "vite.config.js": CONFIG });
    const diff = expect.stringContaining("+export default { plugins: [macroRules()] };");
    expect(await project.cli("init", "--dry-run")).toMatchObject({ status: 0, stdout: diff });
    expect(await project.cli("init")).toMatchObject({ status: 1, stdout: diff });
    expect(project.read("vite.config.js")).toBe(CONFIG);
    expect(await project.cli("init", "--yes")).toMatchObject({ status: 0, stdout: diff });
    expect((await project.cli("init")).stdout).toBe("There is nothing to change.\n");
  });

  test("keeps links and modes, and leaves a file that is not UTF-8", async () => {
    const project = createProject({ "shared/vite.js": CONFIG });
    project.link("vite.config.js", "shared/vite.js");
    chmodSync(project.path("shared/vite.js"), 0o750);
    writeFileSync(project.path("rollup.config.js"), `// größer\n${CONFIG}`, "latin1");
    expect((await project.cli("init", "-y")).stdout).toContain("since it is not text in UTF-8");
    expect(readlinkSync(project.path("vite.config.js"))).toBe(project.path("shared/vite.js"));
    expect(statSync(project.path("shared/vite.js")).mode & 0o777).toBe(0o750);
    expect(project.read("shared/vite.js")).toContain("macroRules()");
    expect(readdirSync(project.path("shared"))).toEqual(["vite.js"]);
  });

  test("changes no file if one of them cannot be changed", () => {
    const project = createProject({ "vite.config.js": CONFIG, "rollup.config.js": CONFIG });
    const { changes } = surveyProject(findManifest(project.root));
    project.write({ "rollup.config.js": "// edited meanwhile" });
    expect(() => changes.commit()).toThrow(/has changed since it was read.\nNo file was changed/);
    expect(project.read("vite.config.js")).toBe(CONFIG);
    expect(project.read("rollup.config.js")).toBe("// edited meanwhile");
    expect(readdirSync(project.root)).toHaveLength(4);
  });
});
