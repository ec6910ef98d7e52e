import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { TALLY_USER, counterPackage, counterUser } from "../../support/libraries.ts";
import {
  type Files,
  REPOSITORY,
  type TestProject,
  filesOf,
  printing,
} from "../../support/project.ts";
import { type Recipes, shell } from "./support.ts";

/** Puts in `node_modules` only what npm would publish of a folder. */
async function publish(project: TestProject, folder: string, name: string) {
  const [{ files }] = JSON.parse(await shell(project.path(folder), "npm pack --dry-run --json"));
  for (const { path } of files) {
    project.write({ [`node_modules/${name}/${path}`]: project.read(`${folder}/${path}`) });
  }
}

/** The package's `value` is refused at first, and is 42 once the settings trust the package. */
async function expectTrust(project: TestProject, settings: string, name: string, files: Files) {
  const manifest = { name, type: "module", exports: "./index.tsm" };
  for (const [file, content] of Object.entries({ "package.json": manifest, ...files })) {
    project.write({ [`node_modules/${name}/${file}`]: content });
  }
  project.write({ "main.tsm": `import { value } from "${name}";\nconsole.log(value);` });
  expect((await project.cli("run", "main.tsm")).stderr).toContain("error[untrusted]");
  project.write({ "package.json": settings });
  expect(await project.cli("run", "main.tsm")).toEqual(printing("42"));
}

export const PACKAGES: Recipes = {
  "docs/library.md#trust": (project, settings) =>
    expectTrust(project, settings, "@acme/build-info", {
      "index.tsm": 'export const value = include_str!("value.txt");',
      "value.txt": "42",
    }),

  "docs/procedural.md#rights-and-trust": (project, settings) =>
    expectTrust(project, settings, "@acme/queries", {
      "index.tsm": `import { comptime } from "macro-rules/std";
        export const value = comptime!(6 * 7);`,
    }),

  async "docs/publishing.md#a-package-of-tsm-files"(project, manifest) {
    project.write(counterPackage("loud/src"));
    project.remove("loud/src/package.json");
    project.write({
      "loud/package.json": { version: "1.0.0", ...JSON.parse(manifest) },
      "main.tsm": counterUser("loud"),
    });
    await publish(project, "loud", "loud");
    expect(await project.cli("run", "main.tsm")).toEqual(printing("#1 #2 2"));
  },

  async "docs/publishing.md#a-built-package"(project, manifest, commands) {
    // A clone that is built already. Without `scripts`, npm does not build it again.
    const ours = JSON.parse(readFileSync(join(REPOSITORY, "package.json"), "utf8"));
    project.write({
      "clone/package.json": { name: ours.name, version: ours.version, exports: ours.exports },
      ...filesOf("examples/library", "clone/examples/library/"),
      "main.tsm": TALLY_USER,
    });
    project.link("clone/dist", join(REPOSITORY, "dist"));
    expect(JSON.parse(project.read("clone/examples/library/package.json"))).toMatchObject(
      JSON.parse(manifest),
    );
    await shell(project.path("clone"), commands);
    await publish(project, "clone/examples/library", "tally");
    expect(await project.cli("run", "main.tsm")).toEqual(printing("n * 2: 3"));
  },
};
