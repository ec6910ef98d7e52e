// The package as a user gets it. Installing needs the registry, or npm's cache of it.

import { cpSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { publint } from "publint";
import { afterAll, beforeAll, expect, test } from "vitest";
import { HOSTS, bundleAndRun } from "./support/bundlers.ts";
import { DOUBLE, STD_USER } from "./support/macros.ts";
import {
  REPOSITORY,
  TSC,
  TestProject,
  createProject,
  execute,
  filesOf,
  printing,
} from "./support/project.ts";

const { exports, peerDependencies } = JSON.parse(
  readFileSync(join(REPOSITORY, "package.json"), "utf8"),
);
const PLUGINS = ["vite", "rollup", "rolldown", "esbuild", "webpack", "rspack"];
const INSTALL = ["install", "--prefer-offline", "--no-audit", "--no-fund"];

const user = new TestProject({
  "main.tsm": `${DOUBLE}const n: number = double!(21);\nconsole.log(n);`,
  "std.js": STD_USER,
});
let tarball: string;

async function succeed(folder: string, program: string, ...args: string[]) {
  const { status, stdout, stderr } = await execute(program, args, folder);
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

beforeAll(async () => {
  // A copy is packed, since packing builds, and other tests are reading `dist`.
  const folder = user.path("repository");
  for (const name of [
    "src",
    "package.json",
    "package-lock.json",
    "tsconfig.json",
    "scripts",
    "LICENSE",
    ".gitignore",
  ]) {
    cpSync(join(REPOSITORY, name), join(folder, name), { recursive: true });
  }
  await succeed(folder, "git", "init");
  await succeed(folder, "git", "add", ".");
  await succeed(
    folder,
    "git",
    "-c",
    "user.name=Test",
    "-c",
    "user.email=test@example.com",
    "commit",
    "-m",
    "All",
  );
  user.link("repository/node_modules", join(REPOSITORY, "node_modules"));
  await succeed(folder, "npm", "pack");
  tarball = join(
    folder,
    readdirSync(folder).find((name) => name.endsWith(".tgz")),
  );
  user.remove("node_modules");
  await succeed(user.root, "npm", ...INSTALL, tarball);
}, 300_000);

afterAll(() => user.remove("."));

test("publint finds nothing", async () => {
  const bytes = new Uint8Array(readFileSync(tarball));
  const { messages } = await publint({
    pack: { tarball: bytes.buffer },
    level: "warning",
    strict: true,
  });
  expect(messages).toEqual([]);
});

test("it brings no bundler or other tool along", () => {
  const tools = [...PLUGINS, "@rspack", "typescript", "eslint", "prettier", "jest", "@babel"];
  const installed = readdirSync(user.path("node_modules"));
  expect(installed.filter((name) => tools.includes(name))).toEqual([]);
});

test.each([
  ["typescript-eslint", `(await import("macro-rules/eslint")).default.configs.recommended`],
  [
    "jest",
    `(await import("macro-rules/jest")).default.createTransformer().process("", "a.js", { supportsStaticESM: true })`,
  ],
])("it says that %s is missing", async (name, use) => {
  const { stderr } = await user.node(["--input-type=module", "--eval", use]);
  expect(stderr).toContain(`npm install --save-dev ${name}`);
});

test("its command runs", async () => {
  expect(await succeed(user.root, "npm", "exec", "--", "macro-rules", "run", "main.tsm")).toBe(
    "42\n",
  );
});

test.each(HOSTS)("its standard library is bundled by %s", async (host) => {
  expect(await bundleAndRun(host, user, { entry: "std.js" })).toEqual(
    printing("007 two assertion"),
  );
});

test("its standard library works in Node and in Vitest", async () => {
  expect(await user.node(["--import", "macro-rules/register", "std.js"])).toEqual(
    printing("007 two assertion"),
  );
  user.write({
    "vitest.config.js": `import macroRules from "macro-rules/vite";
      export default { plugins: [macroRules()], test: { globals: true } };`,
    "std.test.js": `import { value } from "./std.js";
      test("std", () => expect(value).toBe("007 two assertion"));`,
  });
  const vitest = join(REPOSITORY, "node_modules/vitest/vitest.mjs");
  await succeed(user.root, process.execPath, vitest, "run", "std.test.js");
});

test("every entry loads, and exports only what is meant", async () => {
  const entries = Object.keys(exports).filter((entry) => !entry.endsWith(".json"));
  user.write({
    "entries.js": `const names = {};
      for (const entry of ${JSON.stringify(entries)}) {
        names[entry] = Object.keys(await import("macro-rules" + entry.slice(1))).join();
      }
      console.log(JSON.stringify(names));`,
  });
  expect(JSON.parse(await succeed(user.root, process.execPath, "entries.js"))).toEqual({
    ".": "MacroError,expand,expandSync",
    "./vite": "default",
    "./rollup": "default",
    "./rolldown": "default",
    "./esbuild": "default",
    "./webpack": "default,module.exports",
    "./rspack": "default,module.exports",
    "./bun": "default",
    "./loader": "default,module.exports,raw",
    "./register": "",
    "./prettier": "default",
    "./eslint": "default",
    "./jest": "default,module.exports",
    "./jest-preset": "default,module.exports",
    "./runtime": expect.stringContaining("isDeepEqual"),
    "./std": expect.stringContaining("assert_eq"),
    "./proc":
      "ident,join,literal,parseFragment,parseItem,parseList,parseMeta,parseType,quote,replace,tokenize",
  });
});

test("expanding a file with relative imports loads no native library", async () => {
  user.write({
    "light.js": `import { createRequire } from "node:module";
      import { expandSync } from "macro-rules";
      const { code } = expandSync('import { double } from "./main"; double!(1);');
      const loaded = Object.keys(createRequire(import.meta.url).cache);
      console.log(code.trim(), loaded.filter((file) => file.endsWith(".node")));`,
  });
  expect(await user.node(["light.js"])).toEqual(printing("1 * 2; []"));
});

test.each([
  ["webpack", 'plugins: [require("macro-rules/webpack")()]'],
  ["webpack", 'plugins: [require("macro-rules/webpack").default()]'],
  [
    "webpack",
    'module: { rules: [{ enforce: "pre", loader: require.resolve("macro-rules/loader") }] }',
  ],
  ["@rspack/core", 'plugins: [require("macro-rules/rspack")()]'],
])("a CommonJS config of %s can say %s", async (host, settings) => {
  user.write({
    "build.cjs": `const host = require("node:module").createRequire(${JSON.stringify(`${REPOSITORY}/`)})("${host}");
      const config = { mode: "none", entry: "./main.tsm", output: { filename: "main.cjs", module: false }, ${settings} };
      (host.rspack ?? host)(config, (error, stats) => {
        if (error || stats.hasErrors()) throw error ?? new Error(stats.toString());
        require("./dist/main.cjs");
      });`,
  });
  expect(await user.node(["build.cjs"])).toEqual(printing("42"));
});

test("its declarations fit each host's config", async () => {
  const project = createProject({
    "tsconfig.json": {
      compilerOptions: {
        strict: true,
        module: "nodenext",
        noEmit: true,
        skipLibCheck: true,
        types: [],
      },
    },
    "configs.ts": `import { type Diagnostic, MacroError, expandSync } from "macro-rules";
      ${PLUGINS.map((host) => `import ${host} from "macro-rules/${host}";`).join("\n")}
      export const a: import("vite").UserConfig = { plugins: [vite({ cfg: { debug: true } })] };
      export const b: import("rollup").RollupOptions = { plugins: [rollup()] };
      export const c: import("rolldown").RolldownOptions = { plugins: [rolldown()] };
      export const d: import("esbuild").BuildOptions = { plugins: [esbuild()] };
      export const e: import("webpack").Configuration = { plugins: [webpack()] };
      export const f: import("@rspack/core").Configuration = { plugins: [rspack()] };
      export const g: readonly Diagnostic[] = new MacroError(expandSync("").warnings).diagnostics;
      // @ts-expect-error
      vite({ limits: { depth: "deep" } });`,
  });
  project.install("vite", "rollup", "rolldown", "esbuild", "webpack", "@rspack/core");
  const result = await project.node([TSC]);
  expect(result).toMatchObject({ status: 0, stdout: "" });
});

test("it installs beside any version of its peers", { timeout: 300_000 }, async () => {
  const names = Object.keys(peerDependencies);
  const project = createProject({
    "package.json": {
      devDependencies: Object.fromEntries(names.map((name) => [name, `file:old/${name}`])),
    },
    ...Object.fromEntries(
      names.map((name) => [`old/${name}/package.json`, { name, version: "0.0.1" }]),
    ),
  });
  project.remove("node_modules");
  await succeed(project.root, "npm", ...INSTALL, "--install-links", tarball);
  const use = 'await import("macro-rules/eslint")';
  expect((await project.node(["--input-type=module", "--eval", use])).stderr).toContain(
    "macro-rules/eslint needs `eslint` 9.0 or later, but this is 0.0.1",
  );
});

test("it installs from a git URL", { timeout: 300_000 }, async () => {
  const project = createProject({ "main.tsm": user.read("main.tsm") });
  project.remove("node_modules");
  await succeed(project.root, "npm", ...INSTALL, `git+file://${user.path("repository")}`);
  expect(await project.node(["--import", "macro-rules/register", "main.tsm"])).toEqual(
    printing("42"),
  );
});

test("the example builds and runs", async () => {
  const project = createProject(filesOf("examples/orders"));
  project.install("vite");
  await succeed(project.root, process.execPath, "node_modules/vite/bin/vite.js", "build");
  expect(await project.node(["dist/main.js"])).toEqual(printing(project.read("output.txt").trim()));
});
