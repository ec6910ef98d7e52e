// The built-ins that read something other than code.

import type { BuiltInFunction } from "../../model/built-in.ts";
import type { FileEncoding } from "../../model/environment.ts";
import type { CallContext } from "../../model/run.ts";
import { requireTrustedInput } from "../../model/trust.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import { quote } from "../../syntax/tokens/quote.ts";
import type { Expansion } from "../../syntax/tokens/origin.ts";
import { oneToken, TokenMaker } from "../../syntax/tokens/token-maker.ts";
import { TokenStream } from "../../syntax/tokens/token-stream.ts";
import { badInput, stringsOf } from "./input.ts";

export const env: BuiltInFunction = (input, expansion, { run }) => {
  const [name, message] = stringsOf(input, expansion, '"NAME"', 2);
  requireTrustedInput(expansion, run.environment, "read the environment");
  run.observer?.asked?.({ kind: "variable", name, at: expansion.sourceCall });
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
  requireTrustedInput(expansion, run.environment, "read the environment");
  run.observer?.asked?.({ kind: "variable", name, at: expansion.sourceCall });
  const value = run.environment.variable(name);
  return oneToken(expansion, (make) =>
    value === undefined ? make.word("undefined") : make.string(value),
  );
};

export const includeStr: BuiltInFunction = (input, expansion, context) => {
  const text = include(input, "utf8", expansion, context);
  return oneToken(expansion, (make) => make.string(text));
};

/** In base64 a byte takes a third of the room that a number in an array would, and no token. */
export const includeBytes: BuiltInFunction = (input, expansion, context) => {
  const make = new TokenMaker(expansion);
  const text = make.string(include(input, "base64", expansion, context));
  return TokenStream.of(quote(make)`bytesFromBase64(${text})`);
};

function include(
  input: TokenStream,
  encoding: FileEncoding,
  expansion: Expansion,
  { run }: CallContext,
): string {
  const [path] = stringsOf(input, expansion, '"./file.txt"');
  const { source } = expansion.sourceCall;
  requireTrustedInput(expansion, run.environment, "read files");
  const file = run.environment.readText(path, source, encoding);
  if ("problem" in file) {
    const place = input.at(0).origin === null ? input.at(0) : expansion.sourceCall;
    throw badInput(expansion, `cannot read \`${path}\`: ${file.problem}`, place, {
      help: `the path starts from the folder of ${source.name}`,
    });
  }
  run.budget.spendOnText(file.text);
  return file.text;
}
