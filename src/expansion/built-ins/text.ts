// The built-ins that give a string or a number from the code itself.

import type { BuiltInFunction } from "../../model/built-in.ts";
import { literalLength } from "../../rules/matcher/run.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import { stringValue } from "../../syntax/tokens/literals.ts";
import { splitAtCommas } from "../../syntax/tokens/opaque.ts";
import { spell } from "../../syntax/tokens/spelling.ts";
import { oneToken, type TokenMaker } from "../../syntax/tokens/token-maker.ts";
import { describe, type Token } from "../../syntax/tokens/token.ts";
import { badInput, stringsOf } from "./input.ts";

export const stringify: BuiltInFunction = (input, expansion, { run }) => {
  run.budget.spend(4 * input.size);
  const text = spell(input, run.budget);
  return oneToken(expansion, (make) => make.string(text));
};

export const concat: BuiltInFunction = (input, expansion, { run }) => {
  let text = "";
  for (const part of splitAtCommas(input)) {
    const length = literalLength(part, 0);
    if (length === 0 || length < part.length) {
      const found = part.at(length);
      throw badInput(
        expansion,
        `takes literals with commas between them, but found ${describe(found)}`,
        found,
        {
          label: length === 0 ? "expected a literal" : "expected `,`",
        },
      );
    }
    const piece =
      stringValue(part.at(0)) ?? (length === 2 ? `-${spell(part.slice(1))}` : part.at(0).text);
    run.budget.spendOnText(piece);
    text += piece;
  }
  return oneToken(expansion, (make) => make.string(text));
};

export const file = placeOfCall(({ source }, make) => make.string(source.name));
export const line = placeOfCall(({ source, start }, make) =>
  make.token("number", String(source.locate(start).line)),
);
export const column = placeOfCall(({ source, start }, make) =>
  make.token("number", String(source.locate(start).column)),
);

export const compileError: BuiltInFunction = (input, expansion) => {
  const [message] = stringsOf(input, expansion, '"message"');
  throw new CompileError("compile-error", message, expansion.sourceCall, { within: expansion });
};

function placeOfCall(literal: (sourceCall: Token, make: TokenMaker) => Token): BuiltInFunction {
  return (input, expansion) => {
    if (input.length > 0) throw badInput(expansion, "takes no input", input.at(0));
    return oneToken(expansion, (make) => literal(expansion.sourceCall, make));
  };
}
