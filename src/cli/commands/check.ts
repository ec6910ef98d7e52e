import { dirname, join, resolve } from "node:path";
import { print, printIfBuildError, printProblem } from "../../hosts/shared/terminal.ts";
import { statFile, withSlashes } from "../../project/paths.ts";
import type { Checker } from "../../tooling/check/checker.ts";
import { type Command, FAILURE, type Given } from "../command.ts";

export const check: Command = {
  name: "check",
  operands: "",
  help: "type-check the project as expanded",
  flags: {
    project: { short: "p", value: "PATH", help: "the tsconfig, or its folder" },
    watch: { short: "w", help: "check again after each change" },
    declaration: { help: "also write declaration files, where the tsconfig says" },
    declarationDir: { value: "FOLDER", help: "also write declaration files, into this folder" },
  },

  async main({ flags, options }: Given): Promise<void> {
    const config = findConfig(flags.get("project"));
    const folder = flags.get("declarationDir");
    const { Checker } = await import("../../tooling/check/checker.ts");
    const checker = new Checker({
      config,
      options,
      writesDeclarations: flags.has("declaration") || folder !== undefined,
      declarationDir: folder && withSlashes(resolve(folder)),
    });
    if (flags.has("watch")) await watch(checker, dirname(config));
    else if ((await countErrors(checker)) > 0) process.exitCode = FAILURE;
  },
};

/** Like tsc, it looks in the working folder and above, unless it is told where. */
function findConfig(given: string | undefined): string {
  if (given !== undefined) {
    const found = [resolve(given), resolve(given, "tsconfig.json")].find(statFile);
    return found ?? fail(`there is no tsconfig at ${given}`);
  }
  for (let folder = process.cwd(); ; folder = dirname(folder)) {
    const file = join(folder, "tsconfig.json");
    if (statFile(file)) return file;
    if (folder === dirname(folder))
      fail("there is no tsconfig.json in this folder or above it; name one with `-p`");
  }
}

function fail(message: string): never {
  printProblem(message);
  process.exit(FAILURE);
}

/** Checks once, and prints what it finds. */
async function countErrors(checker: Checker): Promise<number> {
  try {
    const report = await checker.check();
    print(report.toString());
    return report.errorCount;
  } catch (error) {
    if (!printIfBuildError(error)) throw error;
    return 1;
  }
}

/** The lines of status are tsc's, which editors' tasks look for. */
async function watch(checker: Checker, root: string): Promise<never> {
  const { nextChange } = await import("../../tooling/check/watch.ts");
  const say = (status: string): void =>
    print(`${new Date().toLocaleTimeString("en-US")} - ${status}\n\n`);
  say("Starting compilation in watch mode...");
  for (;;) {
    const count = await countErrors(checker);
    say(`Found ${count} ${count === 1 ? "error" : "errors"}. Watching for file changes.`);
    await nextChange(checker, root);
    say("File change detected. Starting incremental compilation...");
  }
}
