#!/usr/bin/env node
// Each command loads only what it needs, so that it starts fast.

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { printDiagnostics, printIfBuildError, printProblem } from "../hosts/terminal.ts";
import { findFile } from "../project/file-candidates.ts";
import { require } from "../project/libraries.ts";
import type { Options } from "../project/options.ts";
import { isSourcePath } from "../syntax/source.ts";
import { HELP, type Invocation, UsageError, parseInvocation } from "./arguments.ts";

const FAILURE = 1;
const WRONG_USAGE = 2;

async function expand(filename: string, options: Options): Promise<void> {
  const { expandSync } = await import("../index.ts");
  try {
    const { code, warnings } = expandSync(readFileSync(filename, "utf8"), { ...options, filename });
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
}

/** The program runs in this process, so its streams, signals and exit code are the command's. */
async function run(file: string, options: Options, programArguments: string[]): Promise<void> {
  const { registerWithNode } = await import("../hosts/node.ts");
  await registerWithNode(options);
  process.argv.splice(1, Infinity, file, ...programArguments);
  await import(pathToFileURL(file).href);
}

function readInvocation(): Invocation {
  try {
    return parseInvocation(process.argv.slice(2));
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    printProblem(`${error.message}\n\nRun \`macro-rules --help\` for the usage.`);
    return process.exit(WRONG_USAGE);
  }
}

function sourceFileNamed(name: string): string {
  const file = findFile(resolve(name));
  if (file !== undefined && isSourcePath(file)) return file;
  printProblem(file ? `${name} is no JavaScript or TypeScript file` : `there is no file ${name}`);
  return process.exit(FAILURE);
}

const invocation = readInvocation();
switch (invocation.command) {
  case "help":
    process.stdout.write(HELP);
    break;
  case "version":
    console.log(require("../../package.json").version);
    break;
  case "expand":
    await expand(sourceFileNamed(invocation.file), invocation.options);
    break;
  case "run":
    await run(sourceFileNamed(invocation.file), invocation.options, invocation.programArguments);
}
