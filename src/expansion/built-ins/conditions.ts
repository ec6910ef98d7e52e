// The built-ins that choose code: `cfg!`, `cfg_if!` and the standard library's own `for_checker!`.

import type { BuiltInFunction } from "../../model/built-in.ts";
import { isTypeChecked } from "../../model/run.ts";
import { innermostTrees } from "../../syntax/tokens/opaque.ts";
import { oneToken } from "../../syntax/tokens/token-maker.ts";
import { TokenStream } from "../../syntax/tokens/token-stream.ts";
import { describe, END, type Token } from "../../syntax/tokens/token.ts";
import { noteDropped, Predicates } from "../attributes/cfg.ts";
import { badInput } from "./input.ts";

export const cfg: BuiltInFunction = (input, expansion, { run }) => {
  const holds = new Predicates(run, expansion).holdsIn(input, expansion.call);
  return oneToken(expansion, (make) => make.word(String(holds)));
};

export const cfgIf: BuiltInFunction = (input, expansion, { run }) => {
  const predicates = new Predicates(run, expansion);
  let index = 0;
  const take = (text: string, expected = `\`${text}\``): Token => {
    const next = input.at(index++);
    const token = next.text === ":block" ? next.inside.at(0) : next;
    if (token.text === text) return token;
    throw badInput(
      expansion,
      `expected ${expected}, but found ${describe(token)}`,
      token === END ? expansion.close : token,
      {
        help: "write it as `cfg_if! { if #[cfg(a)] { … } else if #[cfg(b)] { … } else { … } }`",
      },
    );
  };
  const condition = (): boolean => {
    take("if");
    take("#", "`#[cfg(…)]`");
    const brackets = take("[");
    const inside = innermostTrees(brackets.inside);
    if (inside.length !== 2 || inside.at(0).text !== "cfg" || inside.at(1).text !== "(") {
      throw badInput(expansion, "takes only `#[cfg(…)]` as a condition", brackets);
    }
    return predicates.holdsIn(inside.at(1).inside, inside.at(1));
  };

  let chosen: TokenStream | null = null;
  for (let isLast = false; !isLast;) {
    isLast = index > 0 && input.at(index).text !== "if";
    const holds = isLast || condition();
    const branch = take("{").inside;
    if (holds && chosen === null) chosen = branch;
    else noteDropped(run, branch.toArray());
    if (index === input.length) break;
    take(isLast ? "" : "else", isLast ? "the end" : "`else`");
  }
  return chosen ?? TokenStream.EMPTY;
};

export const forChecker: BuiltInFunction = (input, _expansion, { run }) =>
  input.at(isTypeChecked(run) ? 0 : 1).inside;
