// The built-ins that read something other than code.

import type { BuiltInFunction } from "../../model/built-in.ts";
import { requireTrust } from "../../model/trust.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import { oneToken } from "../../syntax/tokens/token-maker.ts";
import { badInput, stringsOf } from "./input.ts";

export const env: BuiltInFunction = (input, expansion, { run }) => {
  const [name, message] = stringsOf(input, expansion, '"NAME"', 2);
  requireTrust(expansion, run.environment, "read the environment");
  const value = run.environment.variable(name);
  if (value !== undefined) return oneToken(expansion, (make) => make.string(value));
  throw new CompileError(
    "bad-input",
    message ?? `the environment variable \`${name}\` is not set`,
    expansion.sourceCall,
    {
      help: `set \`${name}\` for the build, or write \`option_env!\`, which gives \`undefined\``,
      within: expansion,
    },
  );
};

export const optionEnv: BuiltInFunction = (input, expansion, { run }) => {
  const [name] = stringsOf(input, expansion, '"NAME"');
  requireTrust(expansion, run.environment, "read the environment");
  const value = run.environment.variable(name);
  return oneToken(expansion, (make) =>
    value === undefined ? make.word("undefined") : make.string(value),
  );
};

export const includeStr: BuiltInFunction = (input, expansion, { run }) => {
  const [path] = stringsOf(input, expansion, '"./file.txt"');
  const { source } = expansion.sourceCall;
  requireTrust(expansion, run.environment, "read files");
  const file = run.environment.readText(path, source);
  if ("problem" in file) {
    throw badInput(
      expansion,
      `cannot read \`${path}\`: ${file.problem}`,
      input.at(0).origin === null ? input.at(0) : expansion.sourceCall,
      {
        help: `the path starts from the folder of ${source.name}`,
      },
    );
  }
  run.budget.spendOnText(file.text);
  return oneToken(expansion, (make) => make.string(file.text));
};
