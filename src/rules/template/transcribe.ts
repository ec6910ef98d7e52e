// Writes out a template with the captures of a match. Every token of the template is copied and
// stamped with the expansion; the tokens of captures are shared with the input.

import { CompileError } from "../../syntax/compile-error.ts";
import type { Budget } from "../../syntax/limits.ts";
import { innermostTrees, makeOpaque } from "../../syntax/tokens/opaque.ts";
import { type Expansion, Mark } from "../../syntax/tokens/origin.ts";
import { BREAK, END, SPACE, Token } from "../../syntax/tokens/token.ts";
import { TokenStream } from "../../syntax/tokens/token-stream.ts";
import { type Capture, roundsOf, TokenRun } from "../matcher/captures.ts";
import type { Element, Repetition, Transformation } from "./elements.ts";
import type { Metavariable } from "../matcher/compile.ts";
import { asCallersName, joinName, typeArgumentsOf } from "./names.ts";
import { Output } from "./output.ts";
import type { Template } from "./compile.ts";

/** The text of the opaque tree that holds the argument of `${expand(…)}` until it is expanded. */
export const EARLY_CALL = ":expand";

export function transcribe(
  template: Template,
  captures: Capture[],
  expansion: Expansion,
  budget: Budget,
): TokenStream {
  return new Transcriber(captures, expansion, budget).trees(template.elements);
}

/** One round of a repetition, or the template as a whole. */
class Round {
  readonly outer: Round | null;
  readonly index: number;
  readonly count: number;
  /** One mark for each that the template's tokens had; nearly always just one. */
  readonly #marks: Mark[] = [];

  constructor(outer: Round | null, index: number, count: number) {
    this.outer = outer;
    this.index = index;
    this.count = count;
  }

  markFor(parent: Mark | null, expansion: Expansion): Mark {
    for (const mark of this.#marks) if (mark.parent === parent) return mark;
    const mark = new Mark(expansion, parent, this.outer?.markFor(parent, expansion) ?? null);
    this.#marks.push(mark);
    return mark;
  }
}

class Transcriber {
  /** By slot, what each variable stands for in the rounds that are going on. */
  readonly #captures: Capture[];
  /** By slot, the list that a variable is a round of. */
  readonly #lists: Capture[] = [];
  readonly #expansion: Expansion;
  readonly #budget: Budget;
  #round = new Round(null, 0, 1);

  constructor(captures: Capture[], expansion: Expansion, budget: Budget) {
    this.#captures = captures;
    this.#expansion = expansion;
    this.#budget = budget;
  }

  trees(elements: readonly Element[]): TokenStream {
    if (elements.length === 0) return TokenStream.EMPTY;
    const out = new Output(this.#budget);
    this.#write(elements, out);
    return out.finish();
  }

  #write(elements: readonly Element[], out: Output): void {
    for (const element of elements) {
      switch (element.kind) {
        case "token":
          out.write(this.#stamp(element.token));
          break;
        case "tree": {
          const tree = this.#stamp(element.token);
          tree.trees = this.trees(element.elements);
          out.write(tree);
          break;
        }
        case "capture":
          this.#capture(element.variable, element.token, out);
          break;
        case "repetition":
          this.#repeat(element, out);
          break;
        case "empty-repetition":
          throw this.#misfit("no capture in this repetition repeats here", element.token, {
            help: "a repetition needs a capture from a repetition of the matcher; `${ignore($name)}` adds one without its tokens",
          });
        case "nothing":
          out.skip(element.token);
          break;
        case "index":
        case "len": {
          let round = this.#round;
          for (let i = 0; i < element.outward; i++) round = round.outer!;
          out.write(
            this.#number(element.kind === "index" ? round.index : round.count, element.token),
          );
          break;
        }
        case "count":
          out.write(this.#number(this.#count(element.variable, element.outward), element.token));
          break;
        default:
          this.#transform(element, out);
      }
    }
  }

  #stamp(token: Token): Token {
    const copy = token.copy();
    copy.mark = this.#round.markFor(token.mark, this.#expansion);
    copy.origin = this.#expansion;
    return copy;
  }

  #number(value: number, place: Token): Token {
    return this.#stamp(place.respell("number", String(value)));
  }

  #capture({ slot, name }: Metavariable, dollar: Token, out: Output): void {
    const capture = this.#captures[slot];
    if (capture instanceof Token) {
      // An empty `vis` or `generics` at the end of the input has no place of its own.
      const hasPlace = capture.source !== END.source;
      return out.insert(
        hasPlace ? capture : makeOpaque(capture.text, TokenStream.EMPTY, this.#stamp(dollar)),
        dollar,
      );
    }
    if (capture instanceof TokenStream) return out.insertAll(capture, dollar);
    throw this.#misfit(`\`${name}\` is still repeating here`, dollar, {
      help: `write it inside a repetition, as in \`$(${name}),*\``,
    });
  }

  #repeat(repetition: Repetition, out: Output): void {
    const { token, elements, separator, drivers } = repetition;
    const captures = this.#captures;
    const wholes = drivers.map(({ slot }) => captures[slot]);
    const [whole] = wholes;
    const isRun =
      whole instanceof TokenRun && elements.length === 1 && elements[0].kind === "capture";
    if (isRun && separator.length === 0 && whole.trees.length > 0)
      return out.insertAll(whole.trees, token);

    const lists = wholes.map((capture) => roundsOf(capture)!);
    const count = this.#countRounds(repetition, lists);
    if (count === 0) return out.skip(token);
    const outer = this.#round;
    out.lead(token.flags);
    for (let index = 0; index < count; index++) {
      this.#budget.spend(4);
      if (index > 0) {
        this.#write(separator, out);
        out.lead(spacingOfRound(repetition, out.last));
      }
      for (let i = 0; i < drivers.length; i++) {
        this.#lists[drivers[i].slot] = wholes[i];
        captures[drivers[i].slot] = lists[i][index];
      }
      this.#round = new Round(outer, index, count);
      this.#write(elements, out);
      this.#round = outer;
      out.endLead();
    }
    drivers.forEach(({ slot }, i) => (captures[slot] = wholes[i]));
  }

  #countRounds({ token, drivers, operator }: Repetition, lists: readonly Capture[][]): number {
    const count = lists[0].length;
    const other = lists.findIndex(({ length }) => length !== count);
    if (other >= 0) {
      const times = (i: number): string =>
        `\`${drivers[i].name}\` repeats ${lists[i].length === 1 ? "once" : `${lists[i].length} times`}`;
      throw this.#misfit(
        `the captures of this repetition disagree: ${times(0)}, but ${times(other)}`,
        token,
      );
    }
    if (count === 0 && operator === "+") {
      throw this.#misfit(
        `this repeats at least once, but \`${drivers[0].name}\` was never captured`,
        token,
        {
          help: "write `*` in place of `+`",
        },
      );
    }
    return count;
  }

  /** The captures below the round that is going on, leaving out the `outward` innermost levels. */
  #count({ slot, depth }: Metavariable, outward: number): number {
    let rounds = 0;
    for (let round = this.#round; round.outer !== null; round = round.outer) rounds++;
    const current = this.#captures[slot];
    let level = roundsOf(current) ?? roundsOf(this.#lists[slot])!;
    for (let below = depth - rounds - outward; below > 1; below--)
      level = level.flatMap((list) => roundsOf(list)!);
    this.#budget.spend(level.length);
    return level.length;
  }

  #transform({ kind, token, elements }: Transformation, out: Output): void {
    const input = this.trees(elements);
    const place = this.#stamp(token);
    switch (kind) {
      case "concat":
        return out.write(joinName(input, place, this.#expansion, this.#budget, "bad-expansion"));
      case "caller":
        return out.write(asCallersName(input, place, this.#expansion));
      case "tokens":
        return out.insertAll(innermostTrees(input), token);
      case "type_args":
        return out.insertAll(typeArgumentsOf(input, place), token);
      case "expand":
        return out.insert(makeOpaque(EARLY_CALL, input, place), token);
    }
  }

  #misfit(message: string, token: Token, details?: { help: string }): CompileError {
    return new CompileError("bad-expansion", message, this.#stamp(token), details);
  }
}

/** The spacing before a round that is not the first. `last` is the separator, if there is one. */
function spacingOfRound(
  { token, close, elements, separator }: Repetition,
  last: Token | null,
): number {
  const own = elements[0].token.flags;
  const afterPunctuation = last?.text === "," || last?.text === ";" ? SPACE : 0;
  if (separator.length > 0) return own | afterPunctuation | (separator[0].token.flags & SPACE);
  const isUnit = elements[0].kind === "capture" ? SPACE : 0;
  return own | afterPunctuation | isUnit | token.flags | (close.flags & BREAK);
}
