#!/usr/bin/env node

import { printIfBuildError, printProblem } from "../hosts/shared/terminal.ts";
import { require } from "../project/lazy-imports.ts";
import { parseInvocation } from "./arguments.ts";
import { FAILURE, UsageError, WRONG_USAGE } from "./command.ts";
import { helpText } from "./help.ts";

try {
  const invocation = parseInvocation(process.argv.slice(2));
  if (invocation === "help") console.log(helpText());
  else if (invocation === "version") console.log(require("../../package.json").version);
  else await invocation.command.main(invocation);
} catch (error) {
  if (error instanceof UsageError) {
    printProblem(`${error.message}\n\nRun \`macro-rules --help\` for the usage.`);
    process.exitCode = WRONG_USAGE;
  } else if (printIfBuildError(error)) process.exitCode = FAILURE;
  else throw error;
}
