// Runs a matcher's program over the input of a call.
//
// The matcher `$($init:expr,)* $last:expr` is compiled to
//
//     0 repeat     start a list for `$init`
//     1 try        go on, and if that fails, go to 6
//     2 capture    `$init:expr`
//     3 literal    `,`
//     4 try        go on, and if that fails, go to 6
//     5 jump       to 2
//     6 capture    `$last:expr`
//     7 end
//
// On `a, b + 1`, the first round takes `a` and the comma. The second takes `b + 1` and fails at 3,
// for want of a comma. The search goes back to its newest choice point, the `try` at 4, forgets what
// it has captured since, and goes on at 6. So `$init` is [`a`], and `$last` is `b + 1`.
//
// The search is depth first and takes the best choice first: another round of a repetition, the
// earliest stop of a fragment. Whether the rest of a program matches depends only on the instruction
// and the index in the input, so a pair that has failed is never tried again, and matching takes
// polynomial time.

import type { ParserDriver } from "../../syntax/parser/driver.ts";
import { FragmentEnds } from "../../syntax/parser/fragments.ts";
import { docsBefore } from "../../syntax/tokens/doc-comments.ts";
import { isPlainTemplate, stringLiteral } from "../../syntax/tokens/literals.ts";
import { innermostTrees } from "../../syntax/tokens/opaque.ts";
import { TokenStream } from "../../syntax/tokens/token-stream.ts";
import { isWord, JOINT, SPACE, type Token, type TokenKind } from "../../syntax/tokens/token.ts";
import type { Node } from "../../syntax/tree/node.ts";
import { type Capture, collectCaptures, endOfTree, type Event } from "./captures.ts";
import {
  type CaptureInstruction,
  isOptional,
  type Matcher,
  matchesLiteral,
  type Program,
} from "./compile.ts";
import type { Progress } from "./mismatch.ts";

/** Failed states are remembered only after this many failures, since most matches have few. */
const FAILURES_BEFORE_MEMORY = 16;
const VISIBILITIES = new Set(["export", "public", "protected", "private", ":vis"]);

/** Something left to try. */
interface ChoicePoint {
  readonly step: number;
  readonly index: number;
  readonly docs: number;
  readonly eventCount: number;
  /** A fragment's other ends, or where a run ends next; `null` to just go on from the step. */
  readonly rest: FragmentEnds | number | null;
}

/** Gives the captures by slot, or `null`. `progress` is told of every failure. */
export function match(
  matcher: Matcher,
  input: Token,
  parser: ParserDriver,
  progress: Progress | null = null,
): Capture[] | null {
  const events: Event[] = [];
  return new Search(matcher.program, input, events, parser, progress).run()
    ? collectCaptures(events)
    : null;
}

/** The search within one bracket. */
class Search {
  readonly #program: Program;
  readonly #tree: Token;
  readonly #trees: TokenStream;
  readonly #events: Event[];
  readonly #parser: ParserDriver;
  readonly #progress: Progress | null;
  readonly #choices: ChoicePoint[] = [];
  #step = 0;
  #index = 0;
  /** How many of the doc comments before the tree at the index are taken. */
  #docs = 0;
  #failures = 0;
  #visited: Set<number> | null = null;

  constructor(
    program: Program,
    tree: Token,
    events: Event[],
    parser: ParserDriver,
    progress: Progress | null,
  ) {
    this.#program = program;
    this.#tree = tree;
    this.#trees = tree.inside;
    this.#events = events;
    this.#parser = parser;
    this.#progress = progress;
  }

  run(): boolean {
    const { budget } = this.#parser;
    while (this.#step < this.#program.length) {
      budget.spend(this.#visited === null ? 2 : 8);
      if (!this.#advance() && !this.#backtrack()) return false;
    }
    return true;
  }

  #advance(): boolean {
    const step = this.#program[this.#step];
    const trees = this.#trees;
    const index = this.#index;
    switch (step.op) {
      case "literal": {
        const splits = step.endsOperator && (trees.at(index + 1).flags & JOINT) !== 0;
        return !splits && matchesLiteral(step, trees.at(index))
          ? this.#goOn(index + 1)
          : this.#fail();
      }
      case "tree":
        return trees.at(index).text === step.token.text ? this.#enter(step.program) : this.#fail();
      case "capture":
        return this.#isNew() && this.#capture(step);
      case "run":
        return (
          this.#isNew() &&
          this.#run(step.variable.fragment === "tt" ? trees.length : this.#endOfIdents())
        );
      case "try":
        if (!this.#isNew()) return false;
        this.#remember(step.otherwise, null);
        return this.#goOn(index);
      case "docs":
        return this.#docComment(step.program);
      case "jump":
        this.#step = step.to;
        return true;
      case "end":
        return index === trees.length ? this.#goOn(index) : this.#fail();
      default:
        return this.#take(index);
    }
  }

  #backtrack(): boolean {
    if (++this.#failures > FAILURES_BEFORE_MEMORY) this.#visited ??= new Set();
    for (let choice = this.#choices.pop(); choice !== undefined; choice = this.#choices.pop()) {
      const { rest } = choice;
      this.#step = choice.step;
      this.#index = choice.index;
      this.#docs = choice.docs;
      this.#events.length = choice.eventCount;
      if (rest === null || (typeof rest === "number" ? this.#resume(rest) : this.#fragment(rest)))
        return true;
    }
    return false;
  }

  #resume(end: number): boolean {
    return this.#program[this.#step].op === "run" ? this.#run(end) : this.#take(end);
  }

  #isNew(): boolean {
    if (this.#visited === null) return true;
    const state =
      (this.#docs * (this.#trees.length + 1) + this.#index) * this.#program.length + this.#step;
    if (this.#visited.has(state)) return false;
    this.#visited.add(state);
    return true;
  }

  #remember(step: number, rest: ChoicePoint["rest"]): void {
    this.#choices.push({
      step,
      index: this.#index,
      docs: this.#docs,
      eventCount: this.#events.length,
      rest,
    });
  }

  #goOn(index: number): true {
    if (index !== this.#index) this.#docs = 0;
    this.#index = index;
    this.#step++;
    return true;
  }

  /** Lets the step take the trees up to `to`. */
  #take(to: number, node: Node | null = null): true {
    this.#events.push({
      step: this.#program[this.#step],
      trees: this.#trees,
      from: this.#index,
      to,
      node,
    });
    return this.#goOn(to);
  }

  #fail(): false {
    this.#progress?.failedAt(this.#tree, this.#index, this.#program[this.#step]);
    return false;
  }

  /** How the inside of a bracket matches has no bearing on what follows, so the first way will do. */
  #enter(program: Program): boolean {
    this.#progress?.enter(this.#index);
    const inside = new Search(
      program,
      this.#trees.at(this.#index),
      this.#events,
      this.#parser,
      this.#progress,
    );
    const matches = inside.run();
    this.#progress?.leave();
    return matches && this.#goOn(this.#index + 1);
  }

  /** Tries the next doc comment as `#[doc = "…"]`, and failing that, a `#` that is written. */
  #docComment(program: Program): boolean {
    const token = this.#trees.at(this.#index);
    const text = token.kind === "opaque" ? undefined : docsBefore(token)[this.#docs];
    if (text === undefined) return this.#goOn(this.#index);
    this.#parser.budget.spend(4 * text.length);
    this.#remember(this.#step + 1, null);
    const part = (kind: TokenKind, spelling: string): Token =>
      token.respell(kind, spelling).withFlags(SPACE);
    const inside = [
      part("ident", "doc").withFlags(0),
      part("punct", "="),
      part("string", stringLiteral(text)),
    ];
    const brackets = part("group", "[").withTrees(TokenStream.of(inside));
    if (!new Search(program, brackets, this.#events, this.#parser, null).run()) return false;
    this.#take(this.#index);
    this.#step += 2;
    this.#docs++;
    return true;
  }

  #endOfIdents(): number {
    let end = this.#index;
    while (isIdent(this.#trees.at(end))) end++;
    this.#parser.budget.spend((end - this.#index) >> 1);
    this.#progress?.failedAt(this.#tree, end, this.#program[this.#step]);
    return end;
  }

  /** Takes trees up to `end`, or up to the last place before it where the next step could fit. */
  #run(end: number): boolean {
    const step = this.#program[this.#step];
    const next = this.#program[this.#step + 1];
    const least = this.#index + (step.op === "run" ? step.least : 0);
    const maySplit = next.op === "literal" && !next.endsOperator;
    while (end >= least && !maySplit && (this.#trees.at(end).flags & JOINT) !== 0) end--;
    if (end < least) return end === this.#index && this.#fail();
    if (end > least && next.op !== "end") this.#remember(this.#step, end - 1);
    return this.#take(end);
  }

  #capture(step: CaptureInstruction): boolean {
    const fragment = step.variable.fragment!;
    const index = this.#index;
    const token = this.#trees.at(index);
    // Taking nothing is the last resort.
    if (isOptional(fragment)) this.#remember(this.#step, index);
    switch (fragment) {
      case "tt":
        return token.kind === "end" ? this.#fail() : this.#take(endOfTree(this.#trees, index));
      case "ident":
        return isIdent(token) ? this.#take(index + 1) : this.#fail();
      case "literal": {
        const length = literalLength(this.#trees, index);
        return length > 0 ? this.#take(index + length) : this.#fail();
      }
      case "expr":
      case "arg":
      case "ty":
        // By far the most common: one name, literal or capture, and then nothing that could continue it.
        if (!isLoneOperand(token, step, this.#trees.at(index + 1))) break;
        return this.#take(index + 1);
      case "vis":
        return VISIBILITIES.has(token.text) && this.#take(index + 1);
      case "generics":
        if (token.text === ":generics") return this.#take(index + 1);
        if (token.text !== "<") return false;
    }
    return this.#fragment(new FragmentEnds(this.#parser, fragment, this.#trees, index, step.stop));
  }

  #fragment(ends: FragmentEnds): boolean {
    const end = ends.next();
    const { failure } = ends;
    if (failure !== null && (failure.index > this.#index || failure.isInBrackets)) {
      this.#progress?.failedInFragment(this.#tree, failure);
    }
    if (end < 0) return this.#fail();
    if (!ends.isExhausted) this.#remember(this.#step, ends);
    return this.#take(end, ends.node);
  }
}

function isIdent(token: Token): boolean {
  return isWord(token) && token.text !== "_";
}

function isLoneOperand(
  { kind, text }: Token,
  { variable }: CaptureInstruction,
  next: Token,
): boolean {
  const isOperand =
    kind === "ident" || kind === "number" || kind === "string" || text === variable.opaqueText;
  return isOperand && (next.kind === "end" || next.text === "," || next.text === ";");
}

/** The number of trees in the literal at `index`, or 0. */
export function literalLength(trees: TokenStream, index: number): number {
  const token = trees.at(index);
  switch (token.kind) {
    case "number":
    case "string":
    case "regex":
      return 1;
    case "keyword":
      return Number(token.text === "true" || token.text === "false" || token.text === "null");
    case "template":
      return Number(isPlainTemplate(token));
    case "punct":
      return token.text === "-" && isNumber(trees.at(index + 1)) ? 2 : 0;
    case "opaque": {
      if (token.text !== ":literal" && token.text !== ":expr") return 0;
      const inner = innermostTrees(token.inside);
      return Number(literalLength(inner, 0) === inner.length);
    }
    default:
      return 0;
  }
}

function isNumber(token: Token): boolean {
  if (token.kind !== "opaque") return token.kind === "number";
  const inner = innermostTrees(token.inside);
  return inner.length === 1 && inner.at(0).kind === "number";
}
