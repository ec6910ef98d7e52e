// Writes decisions as the statements of a block, whose value is the result of the arm that fits.
//
// Where a value that passes a test is sure to find an arm, they make one chain of `if` and `else`.
// Otherwise it goes on to the next statement, so a result has to leave the block. It is flagged as
// a `RESULT`, and lowering makes that a `return` or a `break`. A `switch` will not do, since it
// would catch the caller's own `break`.

import type { Expansion } from "../../../syntax/tokens/origin.ts";
import type { Quote } from "../../../syntax/tokens/quote.ts";
import { TokenMaker } from "../../../syntax/tokens/token-maker.ts";
import { BREAK, RESULT, SPARE, type Token } from "../../../syntax/tokens/token.ts";
import type { ConditionWriter } from "./conditions.ts";
import { type Decision, isTotal, type ArmOutcome } from "./decisions.ts";
import type { PatternBinding } from "./tests.ts";

type TestBranch = Extract<Decision, { kind: "branch" }>;
type Arms = Extract<Decision, { kind: "arms" }>;

export interface StatementSettings {
  readonly expansion: Expansion;
  readonly code: Quote;
  readonly conditions: ConditionWriter;
  /** Whether a tag is read once, into a constant. A checker narrows more without one. */
  readonly savesTags: boolean;
  valueOf(binding: PatternBinding): Token[];
}

/** No constant may have one of these names, though they are no keywords. */
const RESERVED =
  /^(?:arguments|await|eval|implements|interface|let|package|private|protected|public|static|yield)$/;

/** `decisions` must be total. */
export function writeStatements(
  decisions: readonly Decision[],
  settings: StatementSettings,
): Token[] {
  return new StatementWriter(settings, isChain(decisions)).list(decisions, false, true);
}

class StatementWriter {
  readonly #settings: StatementSettings;
  readonly #code: Quote;
  readonly #isChain: boolean;

  constructor(settings: StatementSettings, chains: boolean) {
    this.#settings = settings;
    this.#code = settings.code;
    this.#isChain = chains;
  }

  /** `hasBraces`: they are all that their braces hold. `endsBlock`: no statement comes after them. */
  list(decisions: readonly Decision[], hasBraces: boolean, endsBlock: boolean): Token[] {
    const isAlone = decisions.length === 1;
    const statements: Token[][] = [];
    for (const decision of decisions) {
      const isLast = endsBlock && decision === decisions.at(-1);
      if (decision.kind === "branch") statements.push(this.#branch(decision));
      else if (decision.bindings.length === 0)
        statements.push(...this.#outcomes(decision.outcomes, isLast));
      else {
        const bound = this.#bound(decision, isLast);
        statements.push((isAlone ? hasBraces : this.#isChain) ? bound : this.#spareBraces(bound));
      }
    }
    return this.#join(statements);
  }

  #join(statements: readonly Token[][]): Token[] {
    if (!this.#isChain) return lines(statements);
    return statements.flatMap((statement, i) => {
      if (i === 0) return statement;
      return this.#code` else ${statement[0].text === "if" ? statement : this.#braces(statement)}`;
    });
  }

  #branch({ tests, inner }: TestBranch): Token[] {
    const { conditions, savesTags } = this.#settings;
    const only = onlyOutcome(inner);
    if (only !== null) {
      const condition = conditions.all(tests, only.guard && [only.guard]);
      return this.#if(condition, this.#result(only.result, false));
    }
    const condition = conditions.all(tests);
    const tag = tests.at(-1);
    if (!savesTags || tag?.kind !== "has" || !tag.isTag || inner.length === 1)
      return this.#if(condition, this.list(inner, true, false));
    const { key, field } = tag;
    const name = this.#name(key.kind === "ident" && !RESERVED.test(key.text) ? key.text : "tag");
    const declaration = this.#code`const ${name} = ${conditions.read(field)};`;
    conditions.tags.set(field.id, name);
    const body = this.list(inner, false, false);
    conditions.tags.delete(field.id);
    return this.#if(condition, lines([declaration, body]));
  }

  #bound({ bindings, outcomes }: Arms, endsBlock: boolean): Token[] {
    const code = this.#code;
    const values = bindings.map((binding) => this.#settings.valueOf(binding));
    const declare = (names: readonly Token[], from: readonly Token[][]): Token[][] =>
      names.map((name, i) => code`const ${name} = ${from[i]};`);
    const names = bindings.map(({ name }) => name);
    const body = this.#join(this.#outcomes(outcomes, endsBlock));
    if (!values.some((value) => mentionsAny(value, names)))
      return lines([...declare(names, values), body]);
    // `const value = value.value` would read the new `value`.
    const parts = names.map(({ text }) => this.#name(text));
    const inner = declare(
      names,
      parts.map((part) => [part]),
    );
    return lines([...declare(parts, values), this.#braces(lines([...inner, body]))]);
  }

  #outcomes(outcomes: readonly ArmOutcome[], endsBlock: boolean): Token[][] {
    return outcomes.map(({ guard, result }) =>
      guard === null
        ? this.#result(result, endsBlock)
        : this.#if([guard], this.#result(result, false)),
    );
  }

  #result(result: Token, endsBlock: boolean): Token[] {
    if (result.text === ":stmt") return result.inside.toArray();
    const [value, semicolon] = this.#code`${result};`;
    const leaves = !endsBlock && !this.#isChain;
    return [value, leaves ? semicolon.withFlags(semicolon.flags | RESULT) : semicolon];
  }

  #if(condition: readonly Token[], body: readonly Token[]): Token[] {
    return this.#code`if (${condition}) {
      ${body}
    }`;
  }

  #braces(body: readonly Token[]): Token[] {
    return this.#code`{
      ${body}
    }`;
  }

  #spareBraces(body: readonly Token[]): Token[] {
    return this.#braces(body).map((braces) => braces.withFlags(braces.flags | SPARE));
  }

  /** A name that is no other, whatever its text. */
  #name(text: string): Token {
    return new TokenMaker(this.#settings.expansion).word(text);
  }
}

/** Whether a value that passes the condition of a decision is sure to find an arm in it. */
function isChain(decisions: readonly Decision[]): boolean {
  const isLink = (decision: Decision): boolean =>
    decision.kind === "arms"
      ? decision.bindings.length === 0
      : onlyOutcome(decision.inner) !== null || isChain(decision.inner);
  return isTotal(decisions) && decisions.slice(0, -1).every(isLink);
}

/** An arm that is alone in its branch and binds nothing has its guard in the branch's condition. */
function onlyOutcome([first, second]: readonly Decision[]): ArmOutcome | null {
  if (second !== undefined || first.kind !== "arms") return null;
  return first.bindings.length === 0 && first.outcomes.length === 1 ? first.outcomes[0] : null;
}

export function lines(statements: readonly (readonly Token[])[]): Token[] {
  const tokens: Token[] = [];
  for (const statement of statements)
    statement.forEach((token, i) => tokens.push(i === 0 ? token.withSpacing(BREAK) : token));
  return tokens;
}

/** Whether the code may use one of the names as a variable. */
function mentionsAny(code: readonly Token[], names: readonly Token[]): boolean {
  return code.some((token, i) => {
    if (token.trees !== null) return mentionsAny(token.trees.toArray(), names);
    return code[i - 1]?.text !== "." && names.some(({ text }) => text === token.text);
  });
}
