import { literalLength } from "../rules/match.ts";
import { joinName } from "../rules/names.ts";
import { Fault } from "../syntax/fault.ts";
import { quote, stringValue } from "../syntax/literals.ts";
import { innermostTrees } from "../syntax/opaque.ts";
import { type Expansion, Mark } from "../syntax/origin.ts";
import { spell } from "../syntax/spelling.ts";
import { describe, Token, type TokenKind } from "../syntax/token.ts";
import { Trees } from "../syntax/trees.ts";
import type { CallContext } from "./calls.ts";

export interface BuiltIn {
  /** Whether the calls in its input are expanded before it sees them. */
  readonly expandsInput: boolean;
  expand(input: Trees, expansion: Expansion, context: CallContext): Trees;
}

export const BUILT_INS: ReadonlyMap<string, BuiltIn> = new Map(
  Object.entries<BuiltIn>({
    stringify: {
      expandsInput: false,
      expand(input, expansion, context) {
        context.module.syntax.budget.spend(4 * input.size);
        return string(spell(input), expansion, context);
      },
    },
    concat: {
      expandsInput: true,
      expand: (input, expansion, context) =>
        string(concatenate(input, expansion, context), expansion, context),
    },
    concat_idents: {
      expandsInput: true,
      expand(input, expansion, { module }) {
        const place = madeBy(expansion, "ident", "").at(0);
        return Trees.of([
          joinName(input, place, expansion.call.origin, module.syntax.budget, "bad-input"),
        ]);
      },
    },
    file: placeOfCall(({ source }) => ["string", quote(source.name)]),
    line: placeOfCall(({ source, start }) => ["number", String(source.locate(start).line)]),
    column: placeOfCall(({ source, start }) => ["number", String(source.locate(start).column)]),
    compile_error: {
      expandsInput: true,
      expand(input, expansion) {
        throw new Fault("compile-error", oneString(input, expansion), expansion.sourceCall, {
          within: expansion,
        });
      },
    },
  }),
);

/** One token that the expansion has made from nothing. A name of this kind is a global. */
export function madeBy(expansion: Expansion, kind: TokenKind, text: string): Trees {
  const { source, start, end } = expansion.call;
  const token = new Token(kind, text, 0, source, -1, start, end);
  token.origin = expansion;
  token.mark = new Mark(expansion, null, null);
  return Trees.of([token]);
}

function string(value: string, expansion: Expansion, { module }: CallContext): Trees {
  module.syntax.budget.spend(value.length);
  return madeBy(expansion, "string", quote(value));
}

function placeOfCall(literal: (call: Token) => [TokenKind, string]): BuiltIn {
  return {
    expandsInput: true,
    expand(input, expansion) {
      if (input.length > 0) throw badInput(expansion, "takes no input", input.at(0));
      return madeBy(expansion, ...literal(expansion.sourceCall));
    },
  };
}

function badInput(expansion: Expansion, message: string, token: Token, label?: string): Fault {
  const place = token.kind === "end" ? expansion.call : token;
  return new Fault("bad-input", `\`${expansion.name}!\` ${message}`, place, {
    label,
    within: expansion,
  });
}

/** The parts of the input between commas. One more comma may end it. */
function argumentsOf(input: Trees): Trees[] {
  const parts: Trees[] = [];
  let from = 0;
  for (let i = 0; i <= input.length; i++) {
    if (i < input.length ? input.at(i).text !== "," : i === from) continue;
    parts.push(innermostTrees(input.slice(from, i)));
    from = i + 1;
  }
  return parts;
}

function concatenate(input: Trees, expansion: Expansion, { module }: CallContext): string {
  let text = "";
  for (const part of argumentsOf(input)) {
    const first = part.at(0);
    const length = literalLength(part, 0);
    if (length === 0 || length < part.length) {
      const found = part.at(length);
      throw badInput(
        expansion,
        `takes literals with commas between them, but found ${describe(found)}`,
        found,
        length === 0 ? "expected a literal" : "expected `,`",
      );
    }
    const piece = stringValue(first) ?? (length === 2 ? `-${spell(part.slice(1))}` : first.text);
    module.syntax.budget.spend(piece.length >> 3);
    text += piece;
  }
  return text;
}

function oneString(input: Trees, expansion: Expansion): string {
  const [part = Trees.EMPTY, extra] = argumentsOf(input);
  const value = part.length === 1 && extra === undefined ? stringValue(part.at(0)) : null;
  if (value === null) throw badInput(expansion, "takes one string", (extra ?? part).at(0));
  return value;
}
