import { rollup } from "rollup";
import { expect, test, vi } from "vitest";
import { bundle, pluginFor } from "../support/bundlers.ts";
import { callerOf, macro, wordIs } from "../support/macros.ts";
import { createProject } from "../support/project.ts";

test("it stops beside @rollup/plugin-typescript, and names plugins that work", async () => {
  const project = createProject({ "main.tsm": "" });
  // The plugin itself cannot be loaded beside TypeScript 7. This is the name that it goes by.
  const config = { plugins: [await pluginFor("rollup"), { name: "typescript" }] };
  const { errors } = await bundle("rollup", project, { config });
  expect(errors).toMatch(/@rollup\/plugin-typescript.*rollup-plugin-esbuild.*@rollup\/plugin-swc/);
});

test("an error has a place, and its frame outside the message", async () => {
  const project = createProject({ "main.tsm": `${macro("one", "1")}const a = one!(x);` });
  const file = project.path("main.tsm");
  const error = await rollup({ input: file, plugins: [await pluginFor("rollup")] }).catch(
    (thrown) => thrown,
  );
  expect(error).toMatchObject({ id: file, loc: { file, line: 2, column: 15 } });
  expect(error.frame).toContain("2 | const a = one!(x);");
  expect(error.message).not.toContain("const a");
});

test("with no other plugin, it finds a package's macros", async () => {
  const project = createProject({
    "main.tsm": callerOf("words"),
    "node_modules/words/package.json": { name: "words", exports: "./index.tsm" },
    ...wordIs("one", "node_modules/words/index.tsm"),
  });
  const result = await rollup({
    input: project.path("main"),
    plugins: [await pluginFor("rollup")],
  });
  expect((await result.generate({})).output[0].code).toContain('console.log("one")');
});

test("a cache is used only while the macros, the settings and the variables are the same", async ({
  onTestFinished,
}) => {
  const project = createProject({
    "main.tsm": `${callerOf("./macros/word")}console.log(option_env!("GREETING"), cfg!(debug));`,
    ...wordIs("one"),
  });
  let cache;
  let transforms = 0;
  async function build(options = {}) {
    const counter = { name: "counter", transform: () => void transforms++ };
    const plugins = [await pluginFor("rollup", { root: project.root, ...options }), counter];
    const result = await rollup({ input: project.path("main.tsm"), plugins, cache });
    cache = result.cache;
    return (await result.generate({})).output[0].code;
  }
  expect(await build()).toContain('"one"');
  project.write(wordIs("two"));
  expect(await build()).toContain('"two"');

  // Files count as unchanged only once they are older than their clock is coarse.
  vi.setSystemTime(Date.now() + 60_000);
  onTestFinished(() => void vi.useRealTimers().unstubAllEnvs());
  await build();
  transforms = 0;
  expect(await build()).toContain('"two"');
  expect(transforms).toBe(0);
  vi.stubEnv("GREETING", "hello");
  expect(await build()).toContain('"hello", true');
  vi.stubEnv("NODE_ENV", "production");
  expect(await build()).toContain('"hello", false');
  await expect(build({ exclude: "main.tsm" })).rejects.toThrow("not-expanded");
});
