import { findManifest } from "../../project/config/manifest.ts";
import { type Command, fail, FAILURE, type Given } from "../command.ts";
import { confirm, printDiff, printList } from "../dialogue.ts";

export const init: Command = {
  name: "init",
  operands: "",
  help: "set up the project's bundler and tools for macros",
  flags: {
    yes: { short: "y", help: "make the changes without asking" },
    "dry-run": { help: "show the changes, and make none" },
  },

  async main({ flags }: Given): Promise<void> {
    const manifest =
      findManifest(process.cwd()) ?? fail("there is no package.json in this folder or above it");
    const { surveyProject } = await import("../../tooling/init/init.ts");
    const { changes, steps, notes } = surveyProject(manifest);
    const count = changes.all.length;
    const files = `${count} ${count === 1 ? "file" : "files"}`;
    printDiff(changes.diff(process.cwd()));

    if (count === 0) console.log("There is nothing to change.");
    else if (flags.has("dry-run")) console.log(`${files} would change.`);
    else if (flags.has("yes") || (await confirm(`Change ${files}?`))) {
      changes.commit();
      console.log(`Changed ${files}.`);
    } else {
      console.log("Nothing was changed. With `--yes`, the changes are made without asking.");
      process.exitCode = FAILURE;
    }
    printList("Left for you to do", steps);
    printList("Good to know", notes);
  },
};
