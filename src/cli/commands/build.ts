import type { Command, Given } from "../command.ts";
import { compile, PROJECT_FLAGS } from "../compile.ts";

export const build: Command = {
  name: "build",
  operands: "[PROJECTS]",
  help: "check the project, and write what tsc would",
  flags: PROJECT_FLAGS,

  main: (given: Given): Promise<void> => compile(given, { output: "build" }),
};
