// Explains why no rule matched. The rules run a second time for this, so a match that succeeds
// pays nothing for it.

import { CompileError } from "../../syntax/compile-error.ts";
import { endOf } from "../../syntax/parser/driver.ts";
import type { FragmentFailure } from "../../syntax/parser/fragments.ts";
import { FRAGMENTS } from "../../syntax/tokens/fragments.ts";
import type { Expansion } from "../../syntax/tokens/origin.ts";
import { spell } from "../../syntax/tokens/spelling.ts";
import { describe, END, type Token } from "../../syntax/tokens/token.ts";
import { endOfTree } from "./captures.ts";
import type { Instruction } from "./compile.ts";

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
    this.#note(tree, [index], tree.inside.at(index), expectedBy(step, tree, this.#brackets.length));
  }

  failedInFragment(tree: Token, { index, token, expected, isInBrackets }: FragmentFailure): void {
    this.#note(tree, isInBrackets ? [index, 0] : [index], token, expected);
  }

  #note(tree: Token, rest: readonly number[], token: Token, expected: string): void {
    const path = [...this.#brackets, ...rest];
    const order = comparePaths(path, this.path);
    if (order < 0) return;
    if (order > 0) {
      const trees = tree.inside;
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
  if (step.op === "capture" || step.op === "run") return FRAGMENTS[step.variable.fragment!].noun;
  return depth === 0 ? "the end of the input" : describe(tree.closer);
}

/** Where the rule that came furthest stopped, and why. */
export interface Mismatch {
  readonly token: Token;
  /** Both as a message names them. */
  readonly found: string;
  readonly expected: string;
  readonly help: string | undefined;
  /** Says which rule that is, and points at its matcher. */
  readonly verdict: { readonly message: string; readonly span: Token };
}

/** `attempts` has the progress of each rule, and `matchers` its matcher. */
export function mismatchOf(attempts: readonly Progress[], matchers: readonly Token[]): Mismatch {
  let best = 0;
  attempts.forEach(({ path }, rule) => {
    if (comparePaths(path, attempts[best].path) > 0) best = rule;
  });
  const { path, token, found } = attempts[best];
  const tied = attempts.filter((attempt) => comparePaths(attempt.path, path) === 0);
  const message =
    attempts.length === 1
      ? "the macro's only rule is here"
      : `rule ${best + 1} came furthest${tied.length > 1 ? `, as did ${tied.length - 1} more` : ""}`;
  return {
    token,
    found: found === describe(END) ? "input that ends here" : found,
    expected: listOf([...new Set(tied.flatMap(({ expected }) => [...expected]))]),
    help: howItWasRead(token) ?? trailingComma(token, found),
    verdict: { message, span: matchers[best] },
  };
}

export function noRuleMatches(expansion: Expansion, mismatch: Mismatch): CompileError {
  const { token, found, expected, help, verdict } = mismatch;
  return new CompileError(
    "no-rule-matches",
    `no rule of ${expansion.label} accepts ${found}`,
    token,
    {
      label: `expected ${expected}`,
      notes: [verdict],
      help,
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
