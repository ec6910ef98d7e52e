// What `check` and `build` share: they find their projects, report and watch as tsc does.

import { dirname, join, resolve } from "node:path";
import { printIfBuildError } from "../hosts/shared/terminal.ts";
import { printToStandardError } from "../project/standard-error.ts";
import { statFile } from "../project/paths.ts";
import type { Checker, CheckSettings } from "../tooling/check/checker.ts";
import { fail, FAILURE, type Flag, type Given } from "./command.ts";

export const PROJECT_FLAGS: Readonly<Record<string, Flag>> = {
  project: { short: "p", value: "PATH", help: "the tsconfig, or its folder" },
  build: { short: "b", help: "as for tsc; project references are followed without it too" },
  watch: { short: "w", help: "start again after each change" },
};

export async function compile(
  { flags, operands, options, valuesOf }: Given,
  settings: Pick<CheckSettings, "output" | "declarationDir">,
): Promise<void> {
  const named = [...valuesOf("project"), ...operands];
  const configs = named.length > 0 ? named.map(configNamed) : [nearestConfig()];
  const { Checker } = await import("../tooling/check/checker.ts");
  const checker = new Checker({ configs, options, ...settings });
  if (flags.has("watch")) await watch(checker, dirname(configs[0]));
  else if ((await countErrors(checker)) > 0) process.exitCode = FAILURE;
}

function configNamed(name: string): string {
  const found = [resolve(name), resolve(name, "tsconfig.json")].find(statFile);
  return found?.endsWith(".json") ? found : fail(`there is no tsconfig at ${name}`);
}

function nearestConfig(): string {
  for (let folder = process.cwd(); ; folder = dirname(folder)) {
    const file = join(folder, "tsconfig.json");
    if (statFile(file)) return file;
    if (folder === dirname(folder))
      fail("there is no tsconfig.json in this folder or above it; name one with `-p`");
  }
}

/** Checks once, and prints what it finds. */
async function countErrors(checker: Checker): Promise<number> {
  try {
    const report = await checker.check();
    printToStandardError(report.toString());
    return report.errorCount;
  } catch (error) {
    if (!printIfBuildError(error)) throw error;
    return 1;
  }
}

/** The lines of status are tsc's, which editors' tasks look for. */
async function watch(checker: Checker, root: string): Promise<never> {
  const { nextChange } = await import("../tooling/check/watch.ts");
  const say = (status: string): void =>
    printToStandardError(`${new Date().toLocaleTimeString("en-US")} - ${status}\n\n`);
  say("Starting compilation in watch mode...");
  for (;;) {
    const count = await countErrors(checker);
    say(`Found ${count} ${count === 1 ? "error" : "errors"}. Watching for file changes.`);
    await nextChange(checker, root);
    say("File change detected. Starting incremental compilation...");
  }
}
