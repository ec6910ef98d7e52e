import { readdirSync } from "node:fs";
import { build } from "vite";
import { expect, onTestFinished, test, vi } from "vitest";
import { bundleAndRun, pluginFor } from "../support/bundlers.ts";
import { pageFor, preBundled, startDevServer } from "../support/dev-server.ts";
import { COUNTER, counterPackage, counterUser } from "../support/libraries.ts";
import { BROKEN, CHAIN, DOUBLE, callerOf, macro, printerOf, wordIs } from "../support/macros.ts";
import { createProject, printing } from "../support/project.ts";
import { afterSaving } from "../support/watching.ts";

/** Gives a function for the value of `caller.ts` on the server, or why there is none. */
async function serveCaller(project, config = {}) {
  const { server } = await startDevServer(project, config);
  return () =>
    server.ssrLoadModule("/caller.ts").then(
      ({ value }) => value,
      (error) => `failed: ${error.message}`,
    );
}

test("every environment follows a distant macro as it is edited, broken and mended", async () => {
  const project = createProject(CHAIN);
  const { server } = await startDevServer(project);
  const codes = () =>
    Promise.all(
      Object.values(server.environments).map((environment) =>
        environment.transformRequest("/caller.ts").then(
          ({ code }) => code,
          ({ message }) => message,
        ),
      ),
    );
  const inBoth = (text: string) => [expect.stringContaining(text), expect.stringContaining(text)];
  expect(await codes()).toEqual(inBoth('"one"'));

  await afterSaving(project, wordIs("two"), codes).toEqual(inBoth('"two"'));
  await afterSaving(project, { "macros/word.tsm": BROKEN }, codes).toEqual(
    inBoth("bad-definition"),
  );
  await afterSaving(project, wordIs("three"), codes).toEqual(inBoth('"three"'));
});

test("the dev server follows a macro's file as it is deleted, written again and outranked", async () => {
  const project = createProject(CHAIN);
  const value = await serveCaller(project);
  expect(await value()).toBe("one");
  await afterSaving(project, wordIs("two"), value).toBe("two");

  project.remove("macros/word.tsm");
  await expect.poll(value).toContain("failed");
  await afterSaving(project, wordIs("three"), value).toBe("three");
  await afterSaving(project, wordIs("four", "macros/word.ts"), value).toBe("four");
});

test("the dev server follows the options in package.json", async () => {
  const project = createProject(CHAIN);
  const value = await serveCaller(project);
  expect(await value()).toBe("one");
  const manifest = { type: "module", "macro-rules": { limits: { depth: 1 } } };
  await afterSaving(project, { "package.json": manifest }, value).toContain("limits.depth");
});

test("the dev server watches macros outside its root", async () => {
  const project = createProject({
    "app/caller.ts": 'import { word } from "../macros/word";\nexport const value = word!();',
    ...wordIs("one"),
  });
  const value = await serveCaller(project, { root: project.path("app") });
  expect(await value()).toBe("one");
  await afterSaving(project, wordIs("two"), value).toBe("two");
});

test.each(["./page.txt", "../page.txt", "../new/folder/page.txt"])(
  "the dev server follows the included %s from before it exists",
  async (path) => {
    const project = createProject({
      "app/caller.ts": `export const value = include_str!("${path}");`,
    });
    const value = await serveCaller(project, { root: project.path("app") });
    expect(await value()).toContain("no such file");
    await afterSaving(project, { [`app/${path}`]: "one" }, value).toBe("one");
    await afterSaving(project, { [`app/${path}`]: "two" }, value).toBe("two");
  },
);

test("the dev server applies tsconfig paths to a .tsm file", async () => {
  const project = createProject({
    "tsconfig.json": {
      include: ["**/*.ts"],
      compilerOptions: {
        baseUrl: ".",
        paths: { "*": ["./wrong/*"], "~/*": ["./missing/*", "./lib/*"] },
      },
    },
    "caller.ts": 'export { value } from "./inner";',
    "inner.tsm": 'import { next } from "~/counter";\nexport const value = next!();',
    "lib/counter.tsm": COUNTER,
  });
  const value = await serveCaller(project, { resolve: { tsconfigPaths: true } });
  expect(await value()).toBe("#1");
});

test("the dev server's error has a place, and its frame outside the message", async () => {
  const project = createProject({ "main.tsm": `${macro("one", "1")}const a = one!(x);` });
  const { server } = await startDevServer(project);
  const error = await server.environments.client
    .transformRequest("/main.tsm")
    .catch((thrown) => thrown);
  expect(error).toMatchObject({ id: project.path("main.tsm"), loc: { line: 2, column: 15 } });
  expect(error.frame).toContain("2 | const a = one!(x);");
  expect(error.message).not.toContain("const a");
});

test("?raw and ?url are about the file as it is", async () => {
  const project = createProject({ "double.tsm": DOUBLE });
  const { server } = await startDevServer(project);
  expect((await server.ssrLoadModule("/double.tsm?raw")).default).toBe(DOUBLE);
  expect((await server.ssrLoadModule("/double.tsm?url")).default).toBe("/double.tsm");
});

test("the dependency scanner reads files with macros, also those from an aliased package", async () => {
  const project = createProject({
    ...pageFor("main.ts"),
    "main.ts": 'import "./inner";\nmacro_rules! one { () => { 1 } }\nconsole.log(one!());',
    "inner.tsm": 'import "plain";\nimport { word } from "short";\nconsole.log(word! {});',
    "node_modules/plain/index.js": "exports.a = 1;",
    "node_modules/plain/package.json": { name: "plain" },
    "node_modules/words/package.json": { name: "words", exports: "./index.tsm" },
    ...wordIs("one", "node_modules/words/index.tsm"),
  });
  const { server, errors } = await startDevServer(project, {
    resolve: { alias: { short: "words" } },
  });
  await preBundled(server, ["plain", "short"]);
  expect(errors).toEqual([]);
});

test("pre-bundled packages are made again when an option changes", async () => {
  const project = createProject({
    ...pageFor("main.tsm"),
    "main.tsm": counterUser("counter"),
    ...counterPackage("node_modules/counter"),
  });
  async function hashWith(options: object) {
    const { server } = await startDevServer(project, {}, options);
    const { configHash } = await preBundled(server, ["counter"]);
    await server.close();
    return configHash;
  }
  const hash = await hashWith({ cfg: { fast: true } });
  expect(await hashWith({ cfg: { fast: true } })).toBe(hash);
  expect(await hashWith({ cfg: { fast: false } })).not.toBe(hash);
});

test("pre-bundled packages are made again when a variable that they read changes", async () => {
  const project = createProject({
    ...pageFor("main.ts"),
    "main.ts": 'import "greeter";',
    "node_modules/greeter/package.json": { name: "greeter", exports: "./index.tsm" },
    "node_modules/greeter/index.tsm": printerOf('env!("GREETING")'),
  });
  onTestFinished(() => void vi.unstubAllEnvs());
  for (const greeting of ["hello", "goodbye", "welcome"]) {
    vi.stubEnv("GREETING", greeting);
    const { server } = await startDevServer(project, {}, { trust: ["greeter"] });
    const { optimized } = await preBundled(server, ["greeter"]);
    await expect.poll(() => project.read(optimized.greeter.file)).toContain(greeting);
    await server.close();
  }
});

test("workers are expanded, in the dev server and in a build", async () => {
  const project = createProject({
    ...pageFor("main.tsm"),
    "main.tsm": `import First from "./first.tsm?worker";
      new First();
      new Worker(new URL("./second.ts", import.meta.url), { type: "module" });`,
    "first.tsm": callerOf("./macros/word"),
    "second.ts": callerOf("./macros/word"),
    ...wordIs("expanded"),
  });
  const { client } = (await startDevServer(project)).server.environments;
  expect((await client.transformRequest("/first.tsm?worker")).code).toContain("new Worker");
  expect((await client.transformRequest("/first.tsm?worker_file&type=module")).code).toContain(
    '"expanded"',
  );

  await build({
    root: project.root,
    configFile: false,
    logLevel: "silent",
    plugins: [await pluginFor("vite")],
  });
  const workers = readdirSync(project.path("dist/assets")).filter((name) =>
    /^(first|second)/.test(name),
  );
  expect(workers.map((name) => project.read(`dist/assets/${name}`))).toEqual([
    expect.stringContaining("expanded"),
    expect.stringContaining("expanded"),
  ]);
});

test("a tsconfig's baseUrl serves a .tsm file, and hides no package or built-in", async () => {
  const project = createProject({
    "tsconfig.json": { compilerOptions: { baseUrl: "./lib" } },
    "main.tsm": `import { sep } from "node:path";
      import { peek } from "counter";
      import { local } from "local";
      console.log(sep, peek(), local);`,
    "lib/local.tsm": "export const local: number = 1;",
    ...counterPackage("node_modules/counter"),
  });
  expect(await bundleAndRun("vite", project)).toEqual(printing("/ 0 1"));
});
