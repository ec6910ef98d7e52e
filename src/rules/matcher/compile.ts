// Compiles a matcher to a program for `run.ts`. Repetitions become jumps, as in a regular
// expression engine, and each bracket has a program of its own.

import { CompileError, type ErrorDetails } from "../../syntax/compile-error.ts";
import { nearest } from "../../syntax/nearest.ts";
import type { Stop } from "../../syntax/parser/fragments.ts";
import {
  type Fragment,
  FRAGMENT_NAMES,
  fragmentCalled,
  FRAGMENTS,
} from "../../syntax/tokens/fragments.ts";
import { stringValue } from "../../syntax/tokens/literals.ts";
import type { TokenStream } from "../../syntax/tokens/token-stream.ts";
import { describe, END, isWord, JOINT, type Token } from "../../syntax/tokens/token.ts";
import {
  endOfPiece,
  piece,
  removeSuffix,
  repetitionSuffix,
  type RepetitionSuffix,
} from "../dollars.ts";

/** A name that a rule captures. `depth` is the number of repetitions around it. */
export interface Metavariable {
  readonly name: string;
  readonly slot: number;
  readonly depth: number;
  readonly token: Token;
  /** `null` for an inner matcher. */
  readonly fragment: Fragment | null;
  /** The text of the opaque tree that it is passed on as. */
  readonly opaqueText: string;
}

export interface LiteralInstruction {
  readonly op: "literal";
  readonly token: Token;
  /** A string's value. */
  readonly value: string | null;
  /** It is a later piece of an operator such as `>=`. */
  readonly isJoint: boolean;
  /** False if the operator goes on in the matcher, or if this `>` closes a `<` and may split `>>`. */
  readonly endsOperator: boolean;
}

export interface TreeInstruction {
  readonly op: "tree";
  readonly token: Token;
  readonly program: Program;
}

export interface CaptureInstruction {
  readonly op: "capture";
  readonly variable: Metavariable;
  stop: Stop | null;
}

export type Instruction =
  | LiteralInstruction
  | TreeInstruction
  | CaptureInstruction
  /** `$($name:tt)*` or `$($name:ident)*`, which takes a run of trees as one view. */
  | { readonly op: "run"; readonly variable: Metavariable; readonly least: number }
  /** Stands before the `#` and the brackets of `#[$m:meta]`, and may take a doc comment in place of both. */
  | { readonly op: "docs"; readonly program: Program }
  /** Starts a list for each variable in a repetition. */
  | { readonly op: "repeat"; readonly variables: readonly Metavariable[]; readonly depth: number }
  /** Goes on with the next step, and with `otherwise` if that fails. */
  | { readonly op: "try"; otherwise: number }
  | { readonly op: "jump"; readonly to: number }
  /** The bounds of an inner matcher. */
  | { readonly op: "from" | "to"; readonly variable: Metavariable }
  | { readonly op: "end" };

export type Program = readonly Instruction[];

export interface Matcher {
  readonly program: Program;
  readonly variables: ReadonlyMap<string, Metavariable>;
}

export function compileMatcher(trees: TokenStream): Matcher {
  const variables = new Map<string, Metavariable>();
  return { program: new MatcherCompiler(variables).program(trees, 0), variables };
}

export function matchesLiteral(step: LiteralInstruction, token: Token): boolean {
  if (step.value !== null) return stringValue(token) === step.value;
  return token.text === step.token.text && (!step.isJoint || (token.flags & JOINT) !== 0);
}

export function isOptional(fragment: Fragment | null): boolean {
  return fragment !== null && FRAGMENTS[fragment].isOptional === true;
}

function badDefinition(message: string, token: Token, details?: ErrorDetails): CompileError {
  return new CompileError("bad-definition", message, token, details);
}

/** Compiles the inside of one bracket. */
class MatcherCompiler {
  readonly #variables: Map<string, Metavariable>;
  readonly #steps: Instruction[] = [];
  #openAngles = 0;
  #closedAngle = false;

  constructor(variables: Map<string, Metavariable>) {
    this.#variables = variables;
  }

  program(trees: TokenStream, depth: number): Program {
    const steps = this.#steps;
    this.#sequence(trees, depth);
    steps.push({ op: "end" });
    steps.forEach((step, index) => {
      if (step.op === "capture") step.stop = stopBefore(steps, index + 1);
    });
    return steps;
  }

  /** Returns whether the sequence can match nothing. */
  #sequence(trees: TokenStream, depth: number): boolean {
    const tokens = cutAtDollars(trees);
    let mayBeEmpty = true;
    for (let i = 0; i < tokens.length; i++) {
      const token = tokens[i];
      const next = tokens[i + 1] ?? END;
      if (token.text === "$" && next.text === "(") {
        mayBeEmpty = this.#repetition(tokens, i++, depth) && mayBeEmpty;
      } else if (
        token.kind === "ident" &&
        token.text[0] === "$" &&
        (token.text !== "$" ||
          (isWord(next) && next.text[0] !== "$" && tokens[i + 2]?.text === ":"))
      ) {
        const name = token.text === "$" ? `$${tokens[++i].text}` : token.text;
        mayBeEmpty =
          this.#capture(name, token, tokens[i + 1] ?? END, tokens[i + 2] ?? END, depth) &&
          mayBeEmpty;
        i += 2;
      } else {
        this.#literal(token, next, depth);
        if (depth > 0 && tokens[i - 1]?.text === "#") this.#allowDocComment();
        mayBeEmpty = false;
      }
    }
    return mayBeEmpty;
  }

  /** After the instructions for `#` and the tree behind it. */
  #allowDocComment(): void {
    const steps = this.#steps;
    const [hash, brackets] = steps.slice(-2);
    if (hash.op !== "literal" || brackets?.op !== "tree" || brackets.token.text !== "[") return;
    const [first] = brackets.program;
    const takesDocs =
      first.op === "literal"
        ? first.token.text === "doc"
        : first.op === "capture" && first.variable.fragment === "meta";
    if (takesDocs) steps.splice(-2, 0, { op: "docs", program: brackets.program });
  }

  #literal(token: Token, next: Token, depth: number): void {
    const value = stringValue(token);
    const isJoint = (token.flags & JOINT) !== 0 && !this.#closedAngle;
    this.#closedAngle = token.text === ">" && this.#openAngles > 0;
    if (token.text === "<") this.#openAngles++;
    else if (this.#closedAngle) this.#openAngles--;
    if (value === null && token.trees !== null) {
      this.#steps.push({
        op: "tree",
        token,
        program: new MatcherCompiler(this.#variables).program(token.trees, depth),
      });
    } else {
      const endsOperator = !this.#closedAngle && (next.flags & JOINT) === 0;
      this.#steps.push({ op: "literal", token, value, isJoint, endsOperator });
    }
  }

  #capture(name: string, token: Token, colon: Token, kind: Token, depth: number): boolean {
    if (colon.text !== ":" || (!isWord(kind) && kind.text !== "(")) {
      throw badDefinition(`\`${name}\` has no fragment`, token, {
        help: `say what it matches, as in \`${name}:expr\` or \`${name}:tt\``,
      });
    }
    const first = this.#variables.get(name);
    if (first !== undefined) {
      throw badDefinition(`\`${name}\` is captured twice in one rule`, token, {
        notes: [{ message: "it is first captured here", span: first.token }],
      });
    }
    const fragment = kind.text === "(" ? null : fragmentNamed(kind);
    const variable: Metavariable = {
      name,
      slot: this.#variables.size,
      depth,
      token,
      fragment,
      opaqueText: `:${fragment}`,
    };
    this.#variables.set(name, variable);
    if (fragment !== null) {
      this.#steps.push({ op: "capture", variable, stop: null });
      return isOptional(fragment);
    }
    this.#steps.push({ op: "from", variable });
    const mayBeEmpty = this.#sequence(kind.inside, depth);
    this.#steps.push({ op: "to", variable });
    return mayBeEmpty;
  }

  /** `tokens[index]` is the `$`. Takes the suffix out of `tokens`. */
  #repetition(tokens: Token[], index: number, depth: number): boolean {
    const group = tokens[index + 1];
    const suffix = repetitionSuffix(tokens, index + 2);
    if (suffix === null)
      throw missingOperator(group, tokens[index + 2] ?? END, tokens[index + 3] ?? END);
    removeSuffix(tokens, index + 2, suffix);

    const steps = this.#steps;
    const start = steps.length;
    const variables: Metavariable[] = [];
    const firstSlot = this.#variables.size;
    const skip = { op: "try" as const, otherwise: 0 };
    steps.push({ op: "repeat", variables, depth });
    if (suffix.operator !== "+") steps.push(skip);
    const body = steps.length;
    const mayBeEmpty = this.#sequence(group.inside, depth + 1);
    for (const variable of this.#variables.values())
      if (variable.slot >= firstSlot) variables.push(variable);

    if (suffix.operator !== "?") {
      if (mayBeEmpty && suffix.separator.length === 0) {
        throw badDefinition("this repetition can match nothing, over and over", tokens[index], {
          help: "make it match at least one token in each round, or give it a separator",
        });
      }
      this.#loop(start, body, suffix, depth);
    }
    skip.otherwise = steps.length;
    return mayBeEmpty || suffix.operator !== "+";
  }

  #loop(
    start: number,
    body: number,
    { separator, operator }: RepetitionSuffix,
    depth: number,
  ): void {
    const steps = this.#steps;
    const only = steps.length === body + 1 && separator.length === 0 ? steps[body] : null;
    if (
      only?.op === "capture" &&
      (only.variable.fragment === "tt" || only.variable.fragment === "ident")
    ) {
      steps.length = start;
      steps.push({ op: "run", variable: only.variable, least: operator === "+" ? 1 : 0 });
      return;
    }
    const leave = { op: "try" as const, otherwise: 0 };
    steps.push(leave);
    separator
      .flatMap(plainTokens)
      .forEach((token, i, all) => this.#literal(token, all[i + 1] ?? END, depth));
    steps.push({ op: "jump", to: body });
    leave.otherwise = steps.length;
  }
}

function fragmentNamed(token: Token): Fragment {
  const name = token.text;
  const fragment = fragmentCalled(name);
  if (fragment !== undefined) return fragment;
  const meant =
    nearest(name, FRAGMENT_NAMES) ?? FRAGMENT_NAMES.find((known) => name.startsWith(known));
  throw badDefinition(`there is no fragment \`${name}\``, token, {
    label: meant === undefined ? undefined : `did you mean \`${meant}\`?`,
    help: `the fragments are ${FRAGMENT_NAMES.map((known) => `\`${known}\``).join(", ")}`,
  });
}

function missingOperator(group: Token, first: Token, second: Token): CompileError {
  if (second.text === "?" && first.trees === null) {
    return badDefinition(
      `a repetition with \`?\` takes no separator, but has ${describe(first)}`,
      first,
    );
  }
  return badDefinition("this repetition has no operator", group.closer, {
    label: "expected `*`, `+` or `?` after this",
  });
}

/** A capture that an outer macro put into this matcher stands for its tokens. */
function plainTokens(token: Token): Token[] {
  return token.kind === "opaque" ? token.inside.toArray().flatMap(plainTokens) : [token];
}

/** Cuts `$a:tt$b:tt` and `$a:ident$(…)` at each `$` that follows a fragment's name. */
function cutAtDollars(trees: TokenStream): Token[] {
  const tokens: Token[] = [];
  for (const token of trees.toArray().flatMap(plainTokens)) {
    const isFragment = tokens.at(-1)?.text === ":" && tokens.at(-2)?.text.startsWith("$") === true;
    const cut =
      token.kind === "ident" && isFragment ? endOfPiece(token.text, 0) : token.text.length;
    tokens.push(piece(token, 0, cut));
    if (cut < token.text.length) tokens.push(piece(token, cut, token.text.length));
  }
  return tokens;
}

/** A test for the literal tokens and brackets with which the program can go on at `index`. */
function stopBefore(steps: Program, index: number): Stop | null {
  const next: (LiteralInstruction | TreeInstruction)[] = [];
  const reached = new Set([index]);
  for (const at of reached) {
    const step = steps[at];
    if (step.op === "literal" || step.op === "tree") next.push(step);
    else if (step.op === "jump") reached.add(step.to);
    else if (step.op === "try") reached.add(at + 1).add(step.otherwise);
    else if (mayTakeNothing(step)) reached.add(at + 1);
  }
  if (next.length === 0) return null;
  return (token) => {
    for (const step of next) {
      if (step.op === "tree" ? token.text === step.token.text : matchesLiteral(step, token))
        return true;
    }
    return false;
  };
}

function mayTakeNothing(step: Instruction): boolean {
  if (step.op === "capture") return isOptional(step.variable.fragment);
  return step.op === "run" ? step.least === 0 : step.op !== "end";
}
