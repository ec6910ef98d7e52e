// Checks the names that a pattern binds.

import { CompileError, type Warning } from "../../../syntax/compile-error.ts";
import { forEachLevel, TokenStream } from "../../../syntax/tokens/token-stream.ts";
import type { Token } from "../../../syntax/tokens/token.ts";
import { badPattern } from "./pattern-parser.ts";
import { isSameName, type Pattern, subpatternsOf } from "./patterns.ts";

export function looksLikeClass({ text }: Token): boolean {
  return /^(?:\p{Lu}.*\p{Ll}|URL$)/u.test(text);
}

/** The names that a pattern binds. Throws unless each is bound once, whichever alternative fits. */
export function boundNames(pattern: Pattern): Token[] {
  if (pattern.kind === "binding" && pattern.pattern === null) return [pattern.name];
  const inner = subpatternsOf(pattern).map(boundNames);
  if (pattern.kind === "or") {
    const [first] = inner;
    for (const names of inner) {
      const lone = missingFrom(names, first) ?? missingFrom(first, names);
      if (lone === undefined) continue;
      const help = "bind it on each side, or write `_`";
      throw badPattern("this name is not bound on both sides of `|`", lone, help);
    }
    return first;
  }
  const names = (pattern.kind === "binding" ? [pattern.name] : []).concat(...inner);
  const twice = names.find((name, i) => names.findIndex((other) => isSameName(name, other)) < i);
  if (twice === undefined) return names;
  const help = "use two names, and compare them in a guard";
  throw badPattern("this pattern binds a name twice", twice, help);
}

function missingFrom(names: readonly Token[], wanted: readonly Token[]): Token | undefined {
  return wanted.find((name) => !names.some((other) => isSameName(name, other)));
}

/** `TypeError => …` binds a name, and so takes every value. `code` is the arm's guard and result. */
export function classesAsNames(pattern: Pattern, code: readonly Token[]): Warning[] {
  if (pattern.kind === "binding" && pattern.pattern === null) {
    const { name } = pattern;
    if (!looksLikeClass(name)) return [];
    const message = `\`${name.text}\` looks like a class, but a bare name binds, and fits any value`;
    const help = `write \`${name.text} {}\` to test for the class, or \`${name.text} @ _\` to bind the name`;
    return [new CompileError("class-as-name", message, name, { help })];
  }
  // `{ icon: Icon } => <Icon />` is how JSX has it written.
  const suspects =
    pattern.kind === "object"
      ? pattern.fields.filter((field) => !isMeant(field.pattern, field.key, code))
      : null;
  return (suspects?.map((field) => field.pattern) ?? subpatternsOf(pattern)).flatMap((each) =>
    classesAsNames(each, code),
  );
}

function isMeant(pattern: Pattern, key: Token, code: readonly Token[]): boolean {
  if (pattern.kind !== "binding" || pattern.pattern !== null) return false;
  const { text } = pattern.name;
  if (text === key.text) return true;
  let isUsed = false;
  forEachLevel(TokenStream.of([...code]), (level) => {
    isUsed ||= level.toArray().some((token) => token.text === text);
  });
  return isUsed;
}
