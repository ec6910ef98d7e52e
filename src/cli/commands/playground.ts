import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { printIfBuildError, printProblem } from "../../hosts/shared/terminal.ts";
import type { Start } from "../../playground/messages.ts";
import { type Command, FAILURE, type Given, sourceFileNamed, UsageError } from "../command.ts";

const HIGHEST_PORT = 65_535;

export const playground: Command = {
  name: "playground",
  operands: "[FILE]",
  help: "serve a page on which to try macros and step through them",
  flags: {
    port: { value: "N", help: "listen on this port, and not on any that is free" },
    out: { value: "FOLDER", help: "write the page as static files, and serve nothing" },
  },

  async main({ file, flags, options }: Given): Promise<void> {
    const port = portOf(flags);
    const folder = flags.get("out");
    const path = file === undefined ? null : sourceFileNamed(file);
    const { projectHere } = await import("../../project/config/project-here.ts");
    const start = (): Start => {
      const { cfgDefaults, cfg } = projectHere(options).currentSetup().settings;
      return {
        file: path === null ? null : { name: basename(path), source: readFileSync(path, "utf8") },
        cfg: { ...cfgDefaults, ...cfg },
      };
    };
    try {
      // What is wrong with the file or the settings is told here, and not only in the browser.
      const first = start();
      if (folder === undefined) {
        const { serve } = await import("../../playground/server.ts");
        console.log(`The playground is at ${await serve(port, start)}\nPress Ctrl+C to stop it.`);
      } else {
        const { writeSite } = await import("../../playground/site.ts");
        writeSite(folder, first);
        console.log(
          `The playground is in ${folder}. Open its index.html, or put it on any web host.`,
        );
      }
    } catch (error) {
      const what = folder === undefined ? "serve the playground" : `write to ${folder}`;
      if (!printIfBuildError(error)) printProblem(`cannot ${what}: ${(error as Error).message}`);
      process.exitCode = FAILURE;
    }
  },
};

function portOf(flags: Given["flags"]): number {
  const port = flags.get("port");
  if (port === undefined) return 0;
  if (flags.has("out")) throw new UsageError("`--out` serves nothing, so it takes no `--port`");
  if (!/^\d+$/.test(port) || Number(port) > HIGHEST_PORT)
    throw new UsageError(`\`--port\` takes a number up to ${HIGHEST_PORT}, not "${port}"`);
  return Number(port);
}
