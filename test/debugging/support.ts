import { spawn } from "node:child_process";
import { onTestFinished } from "vitest";
import { CLI, type TestProject } from "../support/project.ts";

export const SUM = `macro_rules! sum {
  ($x:literal) => { $x };
  ($x:literal + $($rest:tt)*) => { $x + sum!($($rest)*) };
}
`;
export const TWICE = "macro_rules! twice { ($x:expr) => { $x * 2 } }\n";

/** Runs `macro-rules playground` until the test ends, and gives the address that it prints. */
export function startPlayground(
  project: TestProject,
  args: string[],
  whenFinished = onTestFinished,
) {
  const child = spawn(process.execPath, [CLI, "playground", ...args], { cwd: project.root });
  whenFinished(() => void child.kill());
  let printed = "";
  return new Promise<URL>((resolve, reject) => {
    child.stderr.on("data", (text) => (printed += text));
    child.stdout.on("data", (text) => {
      const address = /http:\S+(?=\n)/.exec((printed += text));
      if (address) resolve(new URL(address[0]));
    });
    child.on("exit", () => reject(new Error(printed)));
  });
}
