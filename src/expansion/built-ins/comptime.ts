import type { BuiltInFunction } from "../../model/built-in.ts";
import { requireTrust } from "../../model/trust.ts";
import { quote } from "../../syntax/tokens/quote.ts";
import { TokenMaker } from "../../syntax/tokens/token-maker.ts";
import { TokenStream } from "../../syntax/tokens/token-stream.ts";
import { BLOCK } from "../../syntax/tokens/token.ts";
import { badInput } from "./input.ts";

/**
 * Gives `async () => (input)`, so that the input is expanded and named like any other code.
 * `emit/build-time/comptime.ts` then runs that function, and puts its value in its place.
 */
export const comptime: BuiltInFunction = (given, expansion, { run }) => {
  const input =
    given.length > 1 && given.at(given.length - 1).text === ","
      ? given.slice(0, given.length - 1)
      : given;
  if (input.length === 0) throw badInput(expansion, "takes an expression", expansion.call);
  requireTrust(expansion, run.environment, "run code at build time");
  run.findings.comptimeCalls.add(expansion);
  const make = new TokenMaker(expansion);
  const isExpression = run.parser.read(input, "expression") !== null;
  const value = isExpression ? input.toArray() : [make.tree("{", input.toArray()).withFlags(BLOCK)];
  return TokenStream.of(quote(make)`async () => (${value})`);
};
