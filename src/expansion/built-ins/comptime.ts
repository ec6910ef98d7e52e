import { BLOCK } from "../../syntax/tokens/token.ts";
import { TokenStream } from "../../syntax/tokens/token-stream.ts";
import type { BuiltIn } from "./built-in.ts";
import { badInput } from "./input.ts";
import { TokenMaker } from "./make.ts";
import { quote } from "./quote.ts";
import { requireTrust } from "./environment.ts";

/**
 * Gives `async () => (input)`, so that the input is expanded and named like any other code.
 * `emit/build-time/comptime.ts` then runs that function, and puts its value in its place.
 */
export const comptime: BuiltIn = {
  expandsInput: false,
  expand(given, expansion, { module }) {
    const input =
      given.length > 1 && given.at(given.length - 1).text === ","
        ? given.slice(0, given.length - 1)
        : given;
    if (input.length === 0) throw badInput(expansion, "takes an expression", expansion.call);
    requireTrust(expansion, module.environment, "run code at build time");
    module.findings.comptimeCalls.add(expansion);
    const make = new TokenMaker(expansion);
    const isExpression = module.syntax.read(input, "expression") !== null;
    const value = isExpression
      ? input.toArray()
      : [make.tree("{", input.toArray()).withFlags(BLOCK)];
    return TokenStream.of(quote(make)`async () => (${value})`);
  },
};
