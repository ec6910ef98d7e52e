import { createBuilder } from "vite";
import { afterEach, expect, test, vi } from "vitest";
import { expandSync } from "../../dist/index.js";
import { HOSTS, bundleAndRun, pluginFor } from "../support/bundlers.ts";
import { startDevServer } from "../support/dev-server.ts";
import { HOST_KEYS } from "../support/macros.ts";
import { CLI, createProject, printing } from "../support/project.ts";

const MAIN = { "main.tsm": HOST_KEYS };
const defining = (mode: string) => ({ define: { "process.env.NODE_ENV": JSON.stringify(mode) } });

afterEach(() => void vi.unstubAllEnvs());

test.each([
  ["esbuild", undefined, {}, "debug"],
  ["esbuild", "production", {}, "none"],
  ["esbuild", undefined, { minify: true }, "none"],
  ["esbuild", undefined, defining("production"), "none"],
  ["esbuild", "production", { minify: true, ...defining("development") }, "debug"],
  ["rollup", undefined, {}, "debug"],
  ["rollup", "production", {}, "none"],
  ["rolldown", undefined, {}, "debug"],
  ["rolldown", "production", {}, "none"],
  ["rolldown", undefined, { transform: defining("production") }, "none"],
  ["vite", undefined, {}, "ssr"],
  ["vite", undefined, { mode: "staging" }, "ssr"],
  ["vite", undefined, { mode: "development" }, "debug,ssr"],
  ["vite", "development", {}, "debug,ssr"],
  ...["webpack", "rspack", "loader"].flatMap((host) => [
    [host, undefined, { mode: undefined }, "ssr"],
    [host, "production", { mode: "development", target: ["web", "es2022"] }, "debug"],
    [host, undefined, { mode: "none", target: ["node20", "es2022"] }, "debug,ssr"],
  ]),
])("%s with NODE_ENV=%s and %j sets: %s", async (host, mode, config, keys) => {
  vi.stubEnv("NODE_ENV", mode);
  expect(await bundleAndRun(host, createProject(MAIN), { config })).toEqual(printing(keys));
});

test.each(HOSTS)("the defaults of %s give way to package.json and to options", async (host) => {
  const manifest = { type: "module", "macro-rules": { cfg: { debug: false, ssr: false } } };
  const project = createProject({ ...MAIN, "package.json": manifest });
  const options = { cfg: { test: true } };
  expect(await bundleAndRun(host, project, { options })).toEqual(printing("test"));
});

test("the environments of Vite's dev server share no result, also through a macro's file", async () => {
  const project = createProject({
    "main.tsm": 'import { side } from "./side";\nexport const value = side!();',
    "side.tsm": `#[cfg(ssr)] export macro_rules! side { () => { "on the server" } }
      #[cfg(all(not(ssr), debug, not(test)))] export macro_rules! side { () => { "in the browser" } }`,
  });
  const { client, ssr } = (await startDevServer(project)).server.environments;
  expect((await client.transformRequest("/main.tsm")).code).toContain("in the browser");
  expect((await ssr.transformRequest("/main.tsm")).code).toContain("on the server");
});

test("nor do those of one build with a shared plugin", async () => {
  vi.stubEnv("NODE_ENV", "production");
  const project = createProject(MAIN);
  const into = (outDir: string) => ({
    build: {
      outDir,
      rolldownOptions: { input: project.path("main.tsm"), output: { entryFileNames: "main.js" } },
    },
  });
  const builder = await createBuilder({
    root: project.root,
    configFile: false,
    logLevel: "silent",
    plugins: [await pluginFor("vite")],
    builder: { sharedConfigBuild: true, sharedPlugins: true },
    environments: { client: into("client"), edge: into("edge") },
  });
  await builder.buildApp();
  expect(await project.node(["client/main.js"])).toEqual(printing("none"));
  expect(await project.node(["edge/main.js"])).toEqual(printing("ssr"));
});

test.each([[[CLI, "run"]], [["--import", "macro-rules/register"]]])(
  "Node follows NODE_ENV, case %#",
  async (command) => {
    const project = createProject(MAIN);
    const run = (env = {}) => project.node([...command, "main.tsm"], env);
    expect(await run()).toEqual(printing("debug"));
    expect(await run({ NODE_ENV: "production" })).toEqual(printing("none"));
  },
);

test("the API follows NODE_ENV and Jest, from call to call", () => {
  const keys = () => expandSync("[cfg!(debug), cfg!(test), cfg!(ssr)]").code;
  expect(keys()).toContain("[true, false, false]");
  vi.stubEnv("NODE_ENV", "production");
  vi.stubEnv("JEST_WORKER_ID", "1");
  expect(keys()).toContain("[false, true, false]");
});
