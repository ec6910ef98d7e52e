// The commands in examples/README.md, which test and build the React application, are run as samples.

import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import { bundle } from "../support/bundlers.ts";
import { startDevServer } from "../support/dev-server.ts";
import { CLI, REPOSITORY, createProject, execute, filesOf } from "../support/project.ts";
import { PAGES } from "./pages.ts";

const EXAMPLES = join(REPOSITORY, "examples");
const folders = readdirSync(EXAMPLES, { withFileTypes: true })
  .filter((entry) => entry.isDirectory() && entry.name !== "node_modules")
  .map(({ name }) => name);

const outputOf = (name: string) => readFileSync(join(EXAMPLES, name, "output.txt"), "utf8");
const run = (name: string, env = {}) =>
  execute(process.execPath, [CLI, "run", `examples/${name}/main.tsm`], REPOSITORY, env);

test("the index lists every example", () => {
  const { links } = PAGES.find(({ name }) => name === "examples/README.md");
  expect(links).toEqual(expect.arrayContaining(folders));
});

test.concurrent.each(folders.filter((name) => existsSync(join(EXAMPLES, name, "main.tsm"))))(
  "%s prints its output.txt",
  async (name) => {
    expect(await run(name)).toEqual({ status: 0, stdout: outputOf(name), stderr: "" });
  },
);

test("settings reads the environment, and refuses what does not fit", async () => {
  const given = await run("settings", { SHOP_PORT: "1", SHOP_SECURE: "true", SHOP_LOG: "verbose" });
  expect(given.stdout).toBe("{ host: 'localhost', port: 1, secure: true, log: 'verbose' }\n");
  const wrong = await run("settings", { SHOP_LOG: "loud" });
  expect(wrong.stderr).toContain('SHOP_LOG must be quiet or verbose, not "loud"');
});

test("dbg has colour, and is silent in production", async () => {
  const { stdout } = await run("dbg", { FORCE_COLOR: "1" });
  expect(stdout).toContain("\x1b[36morder.item\x1b[39m = \x1b[32m'tea'");
  expect(stripVTControlCharacters(stdout)).toBe(outputOf("dbg"));
  expect((await run("dbg", { NODE_ENV: "production" })).stdout).toBe("tea costs 7 with delivery\n");
});

test("platform is bundled for a browser, where Node's modules are missing", async () => {
  const project = createProject(filesOf("examples/platform"));
  const { errors, outfile } = await bundle("esbuild", project, { config: { platform: "browser" } });
  expect(errors).toBe("");
  expect((await project.node([outfile])).stdout).toBe(outputOf("platform"));
});

test("the dev server gives the React application Fast Refresh", async () => {
  const project = createProject(filesOf("examples/tasks"));
  project.install("react", "react-dom", "vitest", "@vitejs/plugin-react");
  const configFile = project.path("vite.config.js");
  const { url, errors } = await startDevServer(project, { configFile, plugins: [] });
  const component = await fetch(`${url}src/App.tsmx?import`);
  expect(await component.text()).toMatch(/\$RefreshReg\$\(\w+, "App"\)/);
  expect(errors).toEqual([]);
});
