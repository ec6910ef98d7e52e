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

/** Makes the suite's tests need these paths: without one they are skipped, and in CI they fail. */
export function needs(...paths: string[]) {
  const missing = paths.find((path) => !existsSync(path));
  if (missing === undefined) return;
  const problem = `${missing} is missing; test/versions/install.sh installs it`;
  process.stderr.write(`Some tests cannot run: ${problem}.\n`);
  beforeEach(({ skip }) => {
    if (process.env.CI) throw new Error(problem);
    skip(problem);
  });
}
