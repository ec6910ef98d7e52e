import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const REPOSITORY = fileURLToPath(new URL("..", import.meta.url));

const projects = [];
process.on("exit", () => {
  for (const root of projects) rmSync(root, { recursive: true, force: true });
});

/** A folder with this package installed, which lasts until the process ends. */
export function temporaryProject(files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "macro-rules-bench-")));
  projects.push(root);
  write(root, { "package.json": '{ "type": "module" }', ...files });
  link(root, "macro-rules", REPOSITORY);
  return root;
}

export function write(root, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
}

export function link(root, name, target = join(REPOSITORY, "node_modules", name)) {
  mkdirSync(join(root, "node_modules"), { recursive: true });
  symlinkSync(target, join(root, "node_modules", name), "junction");
}

/** Runs Node in a process of its own, and gives what it prints. */
export function node(args, cwd) {
  return execFileSync(process.execPath, args, { cwd, encoding: "utf8" });
}

export function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}

/** The times of each task, by round. They take turns, so that a busy moment hits them all alike. */
export async function timeInTurns(tasks, rounds) {
  const times = tasks.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, task] of tasks.entries()) {
      const start = performance.now();
      await task();
      times[index].push(performance.now() - start);
    }
  }
  return times;
}

export function printTitle(title) {
  console.log(`\n${title}`);
}

export function printRow(name, ...cells) {
  console.log(`  ${name.padEnd(40)}${cells.map((cell) => cell.padStart(14)).join("")}`);
}

export function milliseconds(time) {
  return `${time.toFixed(1)} ms`;
}

/** What expanding the `main.tsm` among these files takes in a new process. */
export function measure(files) {
  return JSON.parse(node([join(REPOSITORY, "bench/measure.js")], temporaryProject(files)));
}
