import { pathToFileURL } from "node:url";
import { type Command, type Given, sourceFileNamed } from "../command.ts";

/** The program runs in this process, so its streams, signals and exit code are the command's. */
export const run: Command = {
  name: "run",
  operands: "FILE [ARGS]",
  help: "run the file in Node",
  flags: {},

  async main({ file, options, programArguments }: Given): Promise<void> {
    const program = sourceFileNamed(file!);
    const { registerWithNode } = await import("../../hosts/node/install.ts");
    await registerWithNode(options);
    process.argv.splice(1, Infinity, program, ...programArguments);
    await import(pathToFileURL(program).href);
  },
};
