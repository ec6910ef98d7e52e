import { printDiagnostics, printIfBuildError } from "../../hosts/shared/terminal.ts";
import { type Command, FAILURE, type Given, pathsNamed, UsageError } from "../command.ts";

export const collect: Command = {
  name: "collect",
  operands: "KEY [PATHS]",
  help: "print as JSON what macros have recorded under a key, in the project or these paths",
  flags: {},

  async main({ operands, options }: Given): Promise<void> {
    const [key, ...paths] = operands;
    if (operands.length === 0) throw new UsageError("`collect` needs a key");
    const { collectIn } = await import("../../tooling/collect.ts");
    const { records, warnings, errors } = await collectIn(pathsNamed(paths), key, options);
    printDiagnostics(warnings);
    for (const error of errors) if (!printIfBuildError(error)) throw error;
    // A part of the records would pass for all of them.
    if (errors.length > 0) process.exitCode = FAILURE;
    else console.log(JSON.stringify(records, null, 2));
  },
};
