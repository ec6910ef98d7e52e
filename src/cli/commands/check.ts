import { resolve } from "node:path";
import { withSlashes } from "../../project/paths.ts";
import type { Command, Given } from "../command.ts";
import { compile, PROJECT_FLAGS } from "../compile.ts";

export const check: Command = {
  name: "check",
  operands: "[PROJECTS]",
  help: "type-check the project as expanded",
  flags: {
    ...PROJECT_FLAGS,
    declaration: { help: "also write declaration files, where the tsconfig says" },
    declarationDir: { value: "FOLDER", help: "also write declaration files, into this folder" },
  },

  main(given: Given): Promise<void> {
    const folder = given.flags.get("declarationDir");
    return compile(given, {
      output: given.flags.has("declaration") || folder ? "declarations" : "nothing",
      declarationDir: folder && withSlashes(resolve(folder)),
    });
  },
};
