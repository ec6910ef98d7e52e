import { existsSync, realpathSync } from "node:fs";
import { resolve } from "node:path";
import { printProblem } from "../hosts/shared/terminal.ts";
import { findFile } from "../project/resolve/file-candidates.ts";
import type { Options } from "../project/config/options.ts";
import { isSourcePath } from "../syntax/source.ts";

export const FAILURE = 1;
export const WRONG_USAGE = 2;

export class UsageError extends Error {}

export interface Flag {
  /** What the help calls the flag's value. A flag without one is a switch. */
  readonly value?: string;
  readonly short?: string;
  readonly help: string;
}

/** What the user gave a command. */
export interface Given {
  readonly file: string | undefined;
  /** All words after the command's name that are not flags. */
  readonly operands: readonly string[];
  /** A switch that is on has the empty string. */
  readonly flags: ReadonlyMap<string, string>;
  /** Every value of a flag that may be repeated. */
  valuesOf(flag: string): string[];
  readonly options: Options;
  readonly programArguments: string[];
}

/** Every command is loaded for the help, so `main` imports what is heavy only when it runs. */
export interface Command {
  readonly name: string;
  readonly operands: "" | "[FILE]" | "FILE" | "FILE [ARGS]" | `${string}[${"PATHS" | "PROJECTS"}]`;
  readonly help: string;
  readonly flags: Readonly<Record<string, Flag>>;
  main(given: Given): Promise<void>;
}

export function sourceFileNamed(name: string): string {
  const file = findFile(resolve(name));
  if (file !== undefined && isSourcePath(file)) return file;
  return fail(file ? `${name} is no JavaScript or TypeScript file` : `there is no file ${name}`);
}

/** The real paths of files and folders. */
export function pathsNamed(names: readonly string[]): string[] {
  return names.map((name) =>
    existsSync(name) ? realpathSync.native(name) : fail(`there is no file or folder ${name}`),
  );
}

export function fail(message: string): never {
  printProblem(message);
  process.exit(FAILURE);
}
