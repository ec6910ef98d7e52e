// What the standard library's rules cannot do themselves: compare two captures, tell one kind of
// token from another, and report wrong input in their own words. None of this is exported.

import type { BuiltInFunction } from "../../model/built-in.ts";
import { bare } from "../../rules/template/names.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import { stringValue } from "../../syntax/tokens/literals.ts";
import { oneToken } from "../../syntax/tokens/token-maker.ts";
import { TokenStream } from "../../syntax/tokens/token-stream.ts";
import type { Token } from "../../syntax/tokens/token.ts";

/** `among!(b [a b c])` is `true`. */
export const among = question(([name, list]) =>
  list.inside.toArray().some(({ text }) => text === name.text),
);

/** `is_kind!(regex /a/)` is `true`. */
export const isKind = question(([kind, token]) => bare(token).kind === kind.text);

/** `refuse!(answer token "message" "help")` fails at the token if the answer is `true`. */
export const refuse: BuiltInFunction = (input, expansion) => {
  const [answer, token, message, help] = input.toArray();
  if (answer.text !== "true") return TokenStream.EMPTY;
  throw new CompileError("bad-input", stringValue(message)!, token, {
    help: stringValue(help)!,
    within: expansion,
  });
};

/** Its input is the arms of a `match!` that follow one which takes every value. */
export const unreachableArms: BuiltInFunction = (input, expansion, { run }) => {
  if (input.length > 0) {
    run.warnings.push(
      new CompileError(
        "unreachable-arm",
        "the arm before this one takes every value",
        input.at(0),
        {
          help: "a name binds: to compare, write `x if x === name`, and for a class, `Class {}`",
          within: expansion,
        },
      ),
    );
  }
  return TokenStream.EMPTY;
};

function question(answer: (input: Token[]) => boolean): BuiltInFunction {
  return (input, expansion) =>
    oneToken(expansion, (make) => make.word(String(answer(input.toArray()))));
}
