import { readFileSync } from "node:fs";
import { printDiagnostics, printIfBuildError } from "../../hosts/shared/terminal.ts";
import type { Focus } from "../../trace/recorder.ts";
import { type Command, FAILURE, type Given, sourceFileNamed, UsageError } from "../command.ts";

export const expand: Command = {
  name: "expand",
  operands: "FILE",
  help: "print the file with its macros expanded",
  flags: {
    trace: { help: "print each step instead: the call, its rules, its captures and its result" },
    line: { value: "N", help: "trace only the calls on this line" },
    macro: { value: "NAME", help: "trace only the calls of this macro, and what they lead to" },
    full: { help: "leave nothing out of the trace, however long it is" },
  },

  async main({ file, flags, options }: Given): Promise<void> {
    const focus = focusOf(flags);
    const filename = sourceFileNamed(file!);
    // A reader such as `head` may stop early.
    process.stdout.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code !== "EPIPE") throw error;
    });
    try {
      const source = readFileSync(filename, "utf8");
      if (flags.has("trace")) {
        const { printTrace } = await import("../trace.ts");
        return await printTrace({ source, filename, options, focus, isFull: flags.has("full") });
      }
      const { expandSync } = await import("../../index.ts");
      const { code, warnings } = expandSync(source, { ...options, filename });
      printDiagnostics(warnings);
      process.stdout.write(code);
    } catch (error) {
      if (!printIfBuildError(error)) throw error;
      process.exitCode = FAILURE;
    }
  },
};

function focusOf(flags: Given["flags"]): Focus {
  const [first] = flags.keys();
  if (first !== undefined && !flags.has("trace"))
    throw new UsageError(`\`--${first}\` works only with \`--trace\``);
  const line = flags.get("line");
  if (line !== undefined && !/^[1-9]\d*$/.test(line))
    throw new UsageError(`\`--line\` takes a line's number, from 1, not "${line}"`);
  return {
    line: line === undefined ? undefined : Number(line),
    macro: flags.get("macro")?.replace(/!$/, ""),
  };
}
