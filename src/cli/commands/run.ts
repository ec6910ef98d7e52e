import { type ChildProcess, type Serializable, spawn } from "node:child_process";
import { registerUrl } from "../../hosts/node/register-url.ts";
import { type Command, type Given, sourceFileNamed } from "../command.ts";

const SIGNALS = ["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM", "SIGUSR2"] as const;
/** A terminal sends these to the program itself, which must not get them twice. */
const FROM_KEYBOARD: readonly string[] = ["SIGINT", "SIGQUIT"];

/** The program gets a Node of its own: only flags at the start make it the entry, and reach its workers. */
export const run: Command = {
  name: "run",
  operands: "FILE [ARGS]",
  help: "run the file in Node",
  flags: {},

  async main({ file = "", options, programArguments }: Given): Promise<void> {
    const program = sourceFileNamed(file);
    // Under `--inspect`, the port is meant for the program.
    if (process.features.inspector) (await import("node:inspector")).close();
    const flags = [...process.execArgv, "--import", registerUrl(options)];
    standInFor(
      spawn(process.execPath, [...flags, program, ...programArguments], {
        stdio: ["inherit", "inherit", "inherit", process.connected ? "ipc" : "ignore"],
      }),
    );
  },
};

/** Passes signals and messages on, and ends as the child does. */
function standInFor(child: ChildProcess): void {
  for (const signal of SIGNALS)
    process.on(signal, () => {
      if (!(process.stdin.isTTY && FROM_KEYBOARD.includes(signal))) child.kill(signal);
    });
  if (process.connected) {
    process.on("message", (message: Serializable) => child.connected && child.send(message));
    process.on("disconnect", () => child.connected && child.disconnect());
    child.on("message", (message) => process.connected && process.send?.(message));
  }
  child.on("close", (code, signal) => {
    if (signal !== null) process.removeAllListeners(signal).kill(process.pid, signal);
    process.exit(code ?? 1);
  });
}
