// The package as a user installs it. That needs the registry, or the package manager's cache of it.

import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, beforeEach } from "vitest";
import { shell } from "../docs/recipes/support.ts";
import { execute, REPOSITORY, TestProject } from "./project.ts";

const read = (name: string) => JSON.parse(readFileSync(join(REPOSITORY, name), "utf8"));

/** A project that starts with this lock file gets the versions that the repository has. */
export const LOCK = read("package-lock.json");

export function lockedVersion(name: string): string | undefined {
  return LOCK.packages[`node_modules/${name}`]?.version;
}

/**
 * Makes the file's tests need the registry: without it they are skipped, and in CI they fail. Gives a
 * function for the path of the tarball.
 */
export function useTarball() {
  const { scripts: _, ...manifest } = read("package.json");
  let folder: TestProject;
  let isOnline = false;

  beforeAll(async () => {
    // Without its scripts, packing does not build again while other tests are reading `dist`.
    folder = new TestProject({ "package.json": manifest });
    for (const name of [...manifest.files, "LICENSE"])
      cpSync(join(REPOSITORY, name), folder.path(name), { recursive: true });
    await shell(folder.root, "npm pack");
    isOnline = (await execute("npm", ["ping", "--fetch-retries=0"], folder.root)).status === 0;
    if (!isOnline)
      process.stderr.write("The registry does not answer, so nothing can be installed.\n");
  });

  beforeEach(({ skip }) => {
    if (!isOnline && process.env.CI) throw new Error("CI needs the package registry");
    if (!isOnline) skip();
  });

  afterAll(() => folder.remove("."));

  return () => folder.path(`${manifest.name}-${manifest.version}.tgz`);
}
