// The other versions of hosts and of Node. `test/versions/install.sh` installs them.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { beforeEach } from "vitest";
import { REPOSITORY } from "./project.ts";

export function otherPackage(name: string) {
  return join(REPOSITORY, "test/versions/node_modules", name);
}

export function otherNode(major: number) {
  return join(REPOSITORY, `test/versions/nodes/${major}/bin/node`);
}

/** Bun and Deno are not to look for updates or send reports. */
export const QUIET_RUNTIMES = { NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" };

/** Thrown by a test that lacks a program. */
export class NotInstalled extends Error {}

export function expectInstalled(...paths: string[]) {
  const missing = paths.find((path) => !existsSync(path));
  if (missing)
    throw new NotInstalled(`${missing} is missing; test/versions/install.sh installs it`);
}

/** Skips the test if that is what `error` says, but for CI, where it fails. */
export function skipIfNotInstalled(error: unknown, skip: (note: string) => void) {
  if (!(error instanceof NotInstalled) || process.env.CI) throw error;
  process.stderr.write(`Skipped: ${error.message}.\n`);
  skip(error.message);
}

/** Makes each test of the suite need these paths. */
export function needs(...paths: string[]) {
  beforeEach(({ skip }) => {
    try {
      expectInstalled(...paths);
    } catch (error) {
      skipIfNotInstalled(error, skip);
    }
  });
}
