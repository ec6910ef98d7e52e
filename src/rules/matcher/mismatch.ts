// Explains why no rule matched. The rules run a second time for this, so a match that succeeds
// pays nothing for it.

import { CompileError } from "../../syntax/compile-error.ts";
import type { FragmentFailure } from "../../syntax/parser/fragments.ts";
import type { Expansion } from "../../syntax/tokens/origin.ts";
import { spell } from "../../syntax/tokens/spelling.ts";
import { endOf } from "../../syntax/parser/driver.ts";
import { describe, END, type Token } from "../../syntax/tokens/token.ts";
import { endOfTree } from "./captures.ts";
import type { Fragment, Instruction } from "./compile.ts";

const FRAGMENT_NOUNS: Readonly<Record<Fragment, string>> = {
  tt: "a token",
  ident: "an identifier",
  literal: "a literal",
  expr: "an expression",
  arg: "an argument",
  ty: "a type",
  pat: "a pattern",
  path: "a path",
  block: "a block",
  stmt: "a statement",
  item: "a declaration",
  member: "a member",
  param: "a parameter",
  generics: "type parameters",
  vis: "a visibility",
  meta: "an attribute",
};

/** How far one rule has come. */
export class Progress {
  /** The index at each depth of brackets. */
  path: readonly number[] = [];
  token: Token = END;
  found = "";
  readonly expected = new Set<string>();
  readonly #brackets: number[] = [];

  enter(index: number): void {
    this.#brackets.push(index);
  }

  leave(): void {
    this.#brackets.pop();
  }

  failedAt(tree: Token, index: number, step: Instruction): void {
    this.#note(tree, [index], tree.trees!.at(index), expectedBy(step, tree, this.#brackets.length));
  }

  failedInFragment(tree: Token, { index, token, expected, isInBrackets }: FragmentFailure): void {
    this.#note(tree, isInBrackets ? [index, 0] : [index], token, expected);
  }

  #note(tree: Token, rest: readonly number[], token: Token, expected: string): void {
    const path = [...this.#brackets, ...rest];
    const order = comparePaths(path, this.path);
    if (order < 0) return;
    if (order > 0) {
      const trees = tree.trees!;
      const isOperator = rest.length === 1 && token.kind === "punct";
      this.path = path;
      this.token = token === END ? endOf(tree) : token;
      this.found = isOperator
        ? `\`${spell(trees.slice(rest[0], endOfTree(trees, rest[0])))}\``
        : describe(token);
      this.expected.clear();
    }
    this.expected.add(expected);
  }
}

export function comparePaths(a: readonly number[], b: readonly number[]): number {
  const differs = a.findIndex((index, depth) => index !== b[depth]);
  return differs < 0 || differs >= b.length ? a.length - b.length : a[differs] - b[differs];
}

function expectedBy(step: Instruction, tree: Token, depth: number): string {
  if (step.op === "literal" || step.op === "tree") return describe(step.token);
  if (step.op === "capture" || step.op === "run") return FRAGMENT_NOUNS[step.variable.fragment!];
  return depth === 0 ? "the end of the input" : describe(tree.close!);
}

/** `attempts` has the progress of each rule, and `matchers` its matcher. */
export function noRuleMatches(
  expansion: Expansion,
  attempts: readonly Progress[],
  matchers: readonly Token[],
): CompileError {
  let best = 0;
  attempts.forEach(({ path }, rule) => {
    if (comparePaths(path, attempts[best].path) > 0) best = rule;
  });
  const { path, token, found } = attempts[best];
  const tied = attempts.filter((attempt) => comparePaths(attempt.path, path) === 0);
  const message = found === describe(END) ? "input that ends here" : found;
  const verdict =
    attempts.length === 1
      ? "the macro's only rule is here"
      : `rule ${best + 1} came furthest${tied.length > 1 ? `, as did ${tied.length - 1} more` : ""}`;
  return new CompileError(
    "no-rule-matches",
    `no rule of ${expansion.label} accepts ${message}`,
    token,
    {
      label: `expected ${listOf([...new Set(tied.flatMap(({ expected }) => [...expected]))])}`,
      notes: [{ message: verdict, span: matchers[best] }],
      help: howItWasRead(token) ?? trailingComma(token, found),
      within: expansion,
    },
  );
}

function listOf(items: readonly string[]): string {
  if (items.length > 6)
    return `${items.slice(0, 5).join(", ")} or one of ${items.length - 5} others`;
  return items.length === 1 ? items[0] : `${items.slice(0, -1).join(", ")} or ${items.at(-1)}`;
}

function trailingComma({ source, gap }: Token, found: string): string | undefined {
  return found === describe(END) && source.text[gap - 1] === ","
    ? "a matcher takes a trailing comma only if it ends with `$(,)?`"
    : undefined;
}

function howItWasRead(token: Token): string | undefined {
  switch (token.kind) {
    case "regex":
      return `${describe(token)} was read as one regular expression, since one could start there`;
    case "jsx":
      return "this was read as one JSX element, since one could start there";
    case "opaque":
      return `${describe(token)} is passed on as one opaque tree; capture it as \`tt\`, or open it with \`\${tokens(…)}\``;
    default:
      return undefined;
  }
}
