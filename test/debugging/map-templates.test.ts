// The option `mapTemplates`: stack traces, breakpoints and coverage, in the real hosts.

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { HOSTS, bundle, pluginFor } from "../support/bundlers.ts";
import { useChromium } from "../support/chromium.ts";
import { pageFor, startDevServer } from "../support/dev-server.ts";
import { REPOSITORY, createProject, execute, filesOf } from "../support/project.ts";
import { needs, otherPackage } from "../support/versions.ts";
import { inspectNode, stopAt } from "./inspector.ts";

const SOURCES = filesOf("fixtures/map-templates");
const options = { mapTemplates: true };
const MANIFEST = { "package.json": { type: "module", "macro-rules": options } };

function placeOf(file: string, part: string) {
  const lines = SOURCES[file].slice(0, SOURCES[file].indexOf(part)).split("\n");
  return `${file}:${lines.length}:${lines.at(-1).length + 1}`;
}

/** For each error of the program, the first frame that is in one of its files. */
const framesIn = (stdout: string) =>
  stdout
    .split(/^\w*Error/m)
    .flatMap((stack) => /\b(?:main\.tsm|macros\.ts|plain\.ts):\d+:\d+/.exec(stack) ?? []);

const IN_TEMPLATES = [
  placeOf("macros.ts", 'new Error("odd")'),
  placeOf("macros.ts", 'new Error("odd")'),
  placeOf("main.tsm", 'new Error("here")'),
  placeOf("macros.ts", "assert!("),
  placeOf("main.tsm", 'new Error("input")'),
];
const AT_CALLS = [
  placeOf("main.tsm", "halve!(3)"),
  placeOf("plain.ts", "halve!(half)"),
  placeOf("main.tsm", "refuse!()"),
  placeOf("main.tsm", "positive!(-1)"),
  placeOf("main.tsm", 'new Error("input")'),
];

const BREAKPOINT = { file: "macros.ts", line: 6, watch: "whole" };
const STOP = {
  source: expect.stringMatching(/macros\.ts$/),
  text: "if (whole % 2 !== 0) {",
  value: 10,
};

async function stopInNode(project, args: string[], more = {}) {
  const session = await inspectNode(project, args);
  const start = () => session.send("Runtime.runIfWaitingForDebugger");
  return stopAt(session, { ...BREAKPOINT, start, ...more });
}

test("under Node, a stack trace and a breakpoint reach into a template", async () => {
  const project = createProject({ ...SOURCES, ...MANIFEST });
  expect(framesIn((await project.cli("run", "main.tsm")).stdout)).toEqual(IN_TEMPLATES);
  expect(await stopInNode(project, ["--import", "macro-rules/register", "main.tsm"])).toEqual({
    ...STOP,
    source: pathToFileURL(project.path("macros.ts")).href,
  });
});

test.each(HOSTS.filter((host) => host !== "rollup"))(
  "so they do in a bundle of %s",
  async (host) => {
    const project = createProject(SOURCES);
    const { outfile, errors, warnings } = await bundle(host, project, { options });
    expect(errors + warnings).toBe("");
    const { stdout } = await project.node(["--enable-source-maps", outfile]);
    expect(framesIn(stdout)).toEqual(IN_TEMPLATES);
    const readMap = () => JSON.parse(project.read(`${outfile}.map`));
    expect(await stopInNode(project, [outfile], { readMap })).toEqual(STOP);
  },
);

test("Rollup says that it cannot, and maps to the calls", async () => {
  const project = createProject({ ...SOURCES, ...MANIFEST });
  const { outfile, warnings } = await bundle("rollup", project);
  expect(warnings.match(/`mapTemplates` has no effect on this bundle/g)).toHaveLength(1);
  const { stdout } = await project.node(["--enable-source-maps", outfile]);
  expect(framesIn(stdout)).toEqual(AT_CALLS);
});

test.each(["esbuild", "vite"])(
  "what the compiler finds in a template is shown there, in %s",
  async (host) => {
    const project = createProject({
      "main.tsm": 'import { m } from "./macros";\nm!();',
      "macros.ts":
        "\n\nexport macro_rules! m { () => { class A { constructor() {} constructor() {} } } }",
    });
    const { errors } = await bundle(host, project, { options });
    expect(errors).toMatch(/macros\.ts:3:\d+/);
  },
);

describe.for(["vite-6", "vite-7"])("%s", (name) => {
  needs(otherPackage(name));

  test("a build says that it cannot, and the dev server keeps the map", async () => {
    const vite = await import(otherPackage(`${name}/dist/node/index.js`));
    const project = createProject(SOURCES);
    const warnings = [];
    const rollupOptions = { onwarn: ({ message }) => warnings.push(message) };
    await vite.build({
      root: project.root,
      configFile: false,
      logLevel: "silent",
      plugins: [await pluginFor("vite", options)],
      build: { ssr: "main.tsm", sourcemap: true, rollupOptions },
    });
    expect(warnings).toEqual([expect.stringContaining("`mapTemplates` has no effect")]);
    const { stdout } = await project.node(["--enable-source-maps", "dist/main.js"]);
    expect(framesIn(stdout)).toEqual(AT_CALLS);

    const { server } = await startDevServer(project, {}, options, vite);
    expect((await server.transformRequest("/plain.ts")).map.sources).toContain("macros.ts");
  });
});

describe("Bun", () => {
  needs(otherPackage(".bin/bun"));

  test("it says that it cannot", async () => {
    const { root } = createProject({ ...SOURCES, ...MANIFEST });
    const args = ["--no-install", "--preload", "macro-rules/register", "./main.tsm"];
    const { stderr, status } = await execute(otherPackage(".bin/bun"), args, root);
    expect(stderr).toContain("`mapTemplates` has no effect");
    expect(status).toBe(0);
  });
});

describe("Vite's dev server", () => {
  const newPage = useChromium();

  test("a breakpoint in Chromium stops in a template", async () => {
    const project = createProject({ ...SOURCES, ...pageFor("main.tsm") });
    const { url } = await startDevServer(project, {}, options);
    const page = await newPage();
    const session = await page.context().newCDPSession(page);
    const start = () => page.goto(url, { waitUntil: "commit" });
    expect(await stopAt(session, { ...BREAKPOINT, start })).toEqual({
      ...STOP,
      source: "macros.ts",
    });
  });
});

test.each(["istanbul", "v8"])(
  "Vitest's stack traces and %s coverage reach into a template",
  async (provider) => {
    const coverage = { provider, include: ["macros.ts", "plain.ts"], reporter: ["lcovonly"] };
    const project = createProject({
      ...SOURCES,
      ...MANIFEST,
      "vitest.config.js": `import macroRules from "macro-rules/vite";
      export default { plugins: [macroRules()], test: { coverage: ${JSON.stringify(coverage)} } };`,
      "even.test.ts": `import { test } from "vitest";
      import { quarter } from "./plain";
      test("even", () => void quarter(8));`,
      "odd.test.ts": `import { test } from "vitest";
      import { quarter } from "./plain";
      test("odd", () => void quarter(1));`,
    });
    project.install("vitest", `@vitest/coverage-${provider}`);
    const vitest = (...args) =>
      project.node(
        [join(REPOSITORY, "node_modules/vitest/vitest.mjs"), "run", "--reporter=default", ...args],
        { NO_COLOR: "1" },
      );

    expect((await vitest("even", "--coverage")).stdout).toContain("1 passed");
    const record = project
      .read("coverage/lcov.info")
      .split("SF:")
      .find((each) => each.startsWith("macros.ts"));
    const hits = Object.fromEntries(
      [...record.matchAll(/^DA:(\d+),(\d+)/gm)].map(([, line, count]) => [line, +count]),
    );
    // Only Istanbul adds up the expansions in one file.
    const calls = provider === "istanbul" ? 2 : 1;
    expect(hits).toMatchObject({ 6: calls, 7: 0, 9: calls });

    expect((await vitest("odd")).stderr).toContain(IN_TEMPLATES[0]);
  },
);
