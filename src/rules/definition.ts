// A `macro_rules!` definition: its rules, checked and compiled once, and how a call picks one.

import { CompileError, type Warning } from "../syntax/compile-error.ts";
import { endOf, type ParserDriver } from "../syntax/parser/driver.ts";
import type { CallKind, Expansion } from "../syntax/tokens/origin.ts";
import { forEachLevel, TokenStream } from "../syntax/tokens/token-stream.ts";
import { describe, END, isBracket, isWord, type Token } from "../syntax/tokens/token.ts";
import { compileMatcher, type Matcher } from "./matcher/compile.ts";
import { type Mismatch, mismatchOf, Progress } from "./matcher/mismatch.ts";
import { match } from "./matcher/run.ts";
import { compileTemplate, type Template } from "./template/compile.ts";
import { transcribe } from "./template/transcribe.ts";

export interface Rule {
  readonly kind: CallKind;
  /** A derive's helper attributes. */
  readonly helpers: readonly string[];
  /** The brackets around the matcher. */
  readonly token: Token;
  readonly matcher: Matcher;
  readonly template: Template;
  /** The brackets around the template. */
  readonly braces: Token;
}

export type RulesOutcome =
  | { readonly rule: Rule; readonly trees: TokenStream }
  | { readonly rule: null; readonly mismatch: Mismatch };

/** `body` is the brackets after the macro's name. */
export function compileRules(body: Token, warnings: Warning[]): Rule[] {
  const trees = body.inside;
  const expect = (index: number, fits: boolean, expected: string): void => {
    if (fits) return;
    const found = trees.at(index);
    throw new CompileError(
      "bad-definition",
      `expected ${expected}, found ${describe(found)}`,
      found === END ? endOf(body) : found,
      {
        help: "rules are written as `(matcher) => { template }`, with `;` between them",
      },
    );
  };
  const rules: Rule[] = [];
  for (let at = 0; at < trees.length || at === 0; at += 4) {
    const { text } = trees.at(at);
    const kind = text === "attr" || text === "derive" ? text : "call";
    const args = kind === "call" ? null : trees.at(at + 1);
    if (args !== null) expect(at + 1, args.text === "(", "`(`");
    if (args !== null) at += 2;
    const token = trees.at(at);
    const braces = bracketOf(trees.at(at + 2));
    expect(at, isBracket(token), "a matcher in brackets");
    expect(at + 1, trees.at(at + 1).text === "=>", "`=>`");
    expect(at + 2, isBracket(braces), "a template in brackets");
    expect(at + 3, at + 3 === trees.length || trees.at(at + 3).text === ";", "`;`");
    const helpers = kind === "derive" ? helperAttributesIn(args!.inside) : [];
    const matcher = compileMatcher(
      args === null
        ? token.inside
        : attributeMatcher(kind === "derive" ? args.withTrees(TokenStream.EMPTY) : args, token),
    );
    rules.push({
      kind,
      helpers,
      token,
      matcher,
      braces,
      template: compileTemplate(braces.inside, matcher.variables, warnings),
    });
  }
  return rules;
}

/** An attribute or derive is given `(arguments) (item)`. */
function attributeMatcher(args: Token, item: Token): TokenStream {
  return TokenStream.of([args, Object.assign(item.copy(), { text: "(" })]);
}

/** Reads the `attributes(a, b)` of a derive, if it has that. */
export function helperAttributesIn(trees: TokenStream): string[] {
  if (trees.length === 0) return [];
  const names = trees
    .at(1)
    .trees?.toArray()
    .filter(({ text }) => text !== ",");
  if (trees.length === 2 && trees.at(0).text === "attributes" && names?.every(isWord))
    return names.map(({ text }) => text);
  throw new CompileError(
    "bad-definition",
    "a derive takes nothing, or the names of its helper attributes",
    trees.at(0),
    {
      help: "write them as `attributes(name, …)`",
    },
  );
}

export function attributeNamesIn(matcher: TokenStream): string[] {
  const names: string[] = [];
  forEachLevel(matcher, (level) => {
    for (let i = 0; i < level.length; i++) {
      const name =
        level.at(i).text === "#" && level.at(i + 1).text === "["
          ? level.at(i + 1).inside.at(0)
          : END;
      if (isWord(name) && !name.text.startsWith("$")) names.push(name.text);
    }
  });
  return names;
}

/** An outer macro may hand over a template as a `block` capture. */
function bracketOf(token: Token): Token {
  return token.text === ":block" ? token.inside.at(0) : token;
}

/** Expands a call with the first rule that matches. `input` is the call's brackets. */
export function applyRules(
  rules: readonly Rule[],
  input: Token,
  expansion: Expansion,
  parser: ParserDriver,
): RulesOutcome {
  for (const rule of rules) {
    if (rule.kind !== expansion.kind) continue;
    const captures = match(rule.matcher, input, parser);
    if (captures === null) continue;
    expansion.template = rule.braces;
    return { rule, trees: transcribe(rule.template, captures, expansion, parser.budget) };
  }
  const tried = rules.filter(({ kind }) => kind === expansion.kind);
  const attempts = tried.map(({ matcher }) => {
    const progress = new Progress();
    match(matcher, input, parser, progress);
    return progress;
  });
  return {
    rule: null,
    mismatch: mismatchOf(
      attempts,
      tried.map(({ token }) => token),
    ),
  };
}
