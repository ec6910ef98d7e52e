// Each config is found and loaded by its host, as in a user's project.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { DOUBLE } from "../../support/macros.ts";
import { CLI, REPOSITORY, type TestProject, printing } from "../../support/project.ts";
import { QUIET_RUNTIMES, otherPackage, expectInstalled } from "../../support/versions.ts";
import { type Recipes, save, shell } from "./support.ts";

const MAIN = 'import { double } from "./double";\nconsole.log(double!(21) as number);\n';
const APP = { "src/double.tsm": DOUBLE, "src/main.tsm": MAIN };

const run = (project: TestProject, command: string, env = {}) =>
  shell(project.root, `PATH="$BIN:$PATH" ${command}`, {
    BIN: join(REPOSITORY, "node_modules/.bin"),
    ...env,
  });

async function expectBuild(project: TestProject, command: string, outfile: string) {
  project.write(APP);
  await run(project, command);
  expect(await project.node([outfile])).toEqual(printing("42"));
}

function vite(project: TestProject, config: string) {
  save(project, config);
  return expectBuild(project, "vite build --ssr src/main.tsm", "dist/main.js");
}

/** The command lines of webpack and Rspack are packages of their own, so a script stands for them. */
function webpackLike(project: TestProject, host: string, config: string) {
  project.install(host);
  project.write({
    "package.json": {},
    "webpack.config.cjs": config,
    "build.cjs": `const host = require("${host}");
      const config = { entry: "./src/main.tsm", ...require("./webpack.config.cjs") };
      (host.rspack ?? host)(config, (error, stats) => {
        if (error || stats.hasErrors()) throw error ?? new Error(stats.toString());
      });`,
  });
  project.remove("dist");
  return expectBuild(project, "node build.cjs", "dist/main.js");
}

export const BUNDLERS: Recipes = {
  "docs/hosts.md#vite": vite,

  async "docs/hosts.md#vitest"(project, config) {
    project.install("vitest");
    project.write({
      "vite.config.js": `import macroRules from "macro-rules/vite";\n${config}`,
      "double.test.tsm": `import { expect, test } from "vitest";
        ${DOUBLE}test("double", () => expect(double!(21)).toBe(42));`,
    });
    expect(await run(project, "vitest run", { NO_COLOR: "1" })).toContain("1 passed");
  },

  "docs/hosts.md#rollup"(project, config) {
    save(project, config);
    project.install("rollup-plugin-esbuild");
    project.write({ "src/main.ts": MAIN });
    return expectBuild(project, "rollup --config --dir dist", "dist/main.js");
  },

  "docs/hosts.md#rolldown"(project, config) {
    save(project, config);
    return expectBuild(project, "rolldown --config", "dist/main.js");
  },

  "docs/hosts.md#esbuild"(project, script) {
    project.install("esbuild");
    project.write({ "build.js": script });
    return expectBuild(project, "node build.js", "dist/main.js");
  },

  async "docs/hosts.md#webpack-and-rspack"(project, config) {
    await webpackLike(project, "webpack", config);
    await webpackLike(project, "@rspack/core", config.replace('/webpack")', '/rspack")'));
  },

  "docs/hosts.md#the-loader": (project, config) => webpackLike(project, "webpack", config),

  async "docs/hosts.md#nextjs-with-turbopack"(project, config) {
    project.install("next", "react", "react-dom", "typescript", "@types");
    project.write({
      "sample.js": config,
      // Turbopack follows no link out of its root, and the packages here are links.
      "next.config.js": `import config from "./sample.js";
        export default { ...config, turbopack: { ...config.turbopack, root: "/" }, experimental: { serverSourceMaps: true } };`,
      "app/double.tsm": `${DOUBLE}export const forty: number = double!(20);`,
      "app/layout.tsx": "export default ({ children }) => <html><body>{children}</body></html>;",
      "app/page.tsx": `import { double, forty } from "./double.js";
        import { Counter } from "./counter";
        export default function Page() { return <><p>{forty + double!(1)}</p><Counter /></>; }`,
      "app/counter.tsmx": `"use client";
        import { format } from "macro-rules/std";
        import { useState } from "react";
        export const Counter = () => <b>{format!("{:03}", useState<number>(7)[0])}</b>;`,
    });
    await run(project, "next build", { NEXT_TELEMETRY_DISABLED: "1" });
    expect(project.read(".next/server/app/index.html")).toContain("<p>42</p><b>007</b>");
    // Turbopack has kept the loader's maps if its own hold the files as they were written.
    const chunks = project.path(".next/server/chunks");
    const maps = readdirSync(chunks, { recursive: true })
      .filter((name) => name.endsWith(".map"))
      .map((name) => project.read(join(chunks, name)));
    for (const call of ["double!(20)", "double!(1)"])
      expect(
        maps.some((text) => text.includes(call)),
        call,
      ).toBe(true);
  },

  async "docs/hosts.md#node"(project, commands) {
    project.link("node_modules/.bin/macro-rules", CLI);
    project.write({ "double.tsm": DOUBLE, "app.tsm": MAIN });
    expect(await shell(project.root, commands)).toBe("42\n42\n");
  },

  async "docs/hosts.md#bun-and-deno"(project, commands, script) {
    expectInstalled(otherPackage(".bin/bun"), otherPackage(".bin/deno"));
    project.write({ ...APP, "double.tsm": DOUBLE, "app.tsm": MAIN, "build.js": script });
    project.write({ "package.json": { type: "module", dependencies: { "macro-rules": "*" } } });
    const env = { PATH: `${otherPackage(".bin")}:${process.env.PATH}`, ...QUIET_RUNTIMES };
    const all = `${commands}bun build.js\nnode dist/main.js`;
    expect(await shell(project.root, all, env)).toBe("42\n42\n42\n");
  },
};
