// The built-ins that read something other than code.

import { CompileError } from "../../syntax/compile-error.ts";
import type { Expansion } from "../../syntax/tokens/origin.ts";
import type { Environment } from "../environment.ts";
import type { BuiltIn } from "./built-in.ts";
import { badInput, stringsOf } from "./input.ts";
import { oneToken } from "./make.ts";

export const env: BuiltIn = {
  expandsInput: true,
  expand(input, expansion, { module }) {
    const [name, message] = stringsOf(input, expansion, '"NAME"', 2);
    requireTrust(expansion, module.environment, "read the environment");
    const value = module.environment.variable(name);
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
  },
};

export const optionEnv: BuiltIn = {
  expandsInput: true,
  expand(input, expansion, { module }) {
    const [name] = stringsOf(input, expansion, '"NAME"');
    requireTrust(expansion, module.environment, "read the environment");
    const value = module.environment.variable(name);
    return oneToken(expansion, (make) =>
      value === undefined ? make.word("undefined") : make.string(value),
    );
  },
};

export const includeStr: BuiltIn = {
  expandsInput: true,
  expand(input, expansion, { module }) {
    const [path] = stringsOf(input, expansion, '"./file.txt"');
    const { source } = expansion.sourceCall;
    requireTrust(expansion, module.environment, "read files");
    const file = module.environment.readText(path, source);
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
    module.syntax.budget.spendOnText(file.text);
    return oneToken(expansion, (make) => make.string(file.text));
  },
};

/** No package that is not trusted may have written any part of the call, or of one that led to it. */
export function requireTrust(innermost: Expansion, environment: Environment, action: string): void {
  for (
    let expansion: Expansion | null = innermost;
    expansion !== null;
    expansion = expansion.parent
  ) {
    for (const token of [expansion.call, expansion.bang, expansion.close]) {
      const name = environment.untrustedPackage(token.source);
      if (name === null) continue;
      throw new CompileError(
        "untrusted",
        `the package \`${name}\` may not ${action}`,
        innermost.sourceCall,
        {
          notes:
            token === innermost.sourceCall ? [] : [{ message: "it tries to here", span: token }],
          help: `if you trust it, add "${name}" to the option \`trust\``,
          within: null,
        },
      );
    }
    if (expansion.call === innermost.sourceCall && expansion.bang.origin === null) return;
  }
}
