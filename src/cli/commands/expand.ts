import { readFileSync } from "node:fs";
import { printDiagnostics, printIfBuildError } from "../../hosts/terminal.ts";
import { type Command, FAILURE, type Given, sourceFileNamed } from "../command.ts";

export const expand: Command = {
  name: "expand",
  operands: "FILE",
  help: "print the file with its macros expanded",
  flags: {},

  async main({ file, options }: Given): Promise<void> {
    const filename = sourceFileNamed(file!);
    const { expandSync } = await import("../../index.ts");
    try {
      const source = readFileSync(filename, "utf8");
      const { code, warnings } = expandSync(source, { ...options, filename });
      printDiagnostics(warnings);
      // A reader such as `head` may stop early.
      process.stdout.on("error", (error: NodeJS.ErrnoException) => {
        if (error.code !== "EPIPE") throw error;
      });
      process.stdout.write(code);
    } catch (error) {
      if (!printIfBuildError(error)) throw error;
      process.exitCode = FAILURE;
    }
  },
};
