// What Git knows of a project: which files are its own, and which it could not bring back.

import { execFileSync } from "node:child_process";
import { lstatSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { isInNodeModules } from "../../project/paths.ts";

/** The paths that a command lists, or `undefined` outside a repository or without Git. */
function git(root: string, command: string, ...args: string[]): string[] | undefined {
  try {
    const options = { cwd: root, encoding: "utf8", stdio: "pipe", maxBuffer: Infinity } as const;
    const names = execFileSync("git", [command, "-z", ...args], options).split("\0");
    return names
      .filter((name) => name !== "" && !isInNodeModules(name))
      .map((it) => join(root, it));
  } catch {
    return undefined;
  }
}

/** The files below `root` that are not ignored, installed or links. */
export function projectFiles(root: string): string[] {
  const listed = git(root, "ls-files", "--cached", "--others", "--exclude-standard");
  return [...new Set(listed ?? filesBelow(root))]
    .filter((path) => lstatSync(path, { throwIfNoEntry: false })?.isFile())
    .sort();
}

/** Those of `files` that differ from the last commit. Without one, that is all of them. */
export function uncommitted(root: string, files: readonly string[]): string[] {
  const committed = new Set(git(root, "ls-tree", "-r", "--name-only", "HEAD"));
  const changed = new Set(git(root, "diff", "--name-only", "--relative", "--no-renames", "HEAD"));
  return files.filter((file) => !committed.has(file) || changed.has(file));
}

function filesBelow(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (!entry.isDirectory()) return path;
    return /^(?:\.|node_modules$|dist$)/.test(entry.name) ? [] : filesBelow(path);
  });
}
