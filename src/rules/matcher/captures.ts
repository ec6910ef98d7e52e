import { withDocsTaken } from "../../syntax/tokens/doc-comments.ts";
import { makeOpaque, makeValue } from "../../syntax/tokens/opaque.ts";
import { TokenStream, TokenStreamBuilder } from "../../syntax/tokens/token-stream.ts";
import { JOINT, type Token } from "../../syntax/tokens/token.ts";
import type { Node } from "../../syntax/tree/node.ts";
import { VerbatimExpression } from "../../syntax/tree/verbatim-expression.ts";
import type { Instruction, Metavariable } from "./compile.ts";

/** What `$($name:tt)*` took: a view of the input, cut into rounds only if a template needs them. */
export class TokenRun {
  readonly trees: TokenStream;
  #rounds: Capture[] | undefined;

  constructor(trees: TokenStream) {
    this.trees = trees;
  }

  get rounds(): Capture[] {
    if (this.#rounds === undefined) {
      const { trees } = this;
      this.#rounds = [];
      for (let from = 0, to = 0; from < trees.length; from = to) {
        to = endOfTree(trees, from);
        this.#rounds.push(view(trees, from, to));
      }
    }
    return this.#rounds;
  }
}

/** One tree, several, or a list with an entry for each round of a repetition. */
export type Capture = Token | TokenStream | TokenRun | Capture[];

/** The rounds of a capture that still repeats, or `null`. */
export function roundsOf(capture: Capture): Capture[] | null {
  return Array.isArray(capture) ? capture : capture instanceof TokenRun ? capture.rounds : null;
}

/** The end of the tree at `index`, taking the pieces of `>>=` as one. */
export function endOfTree(trees: TokenStream, index: number): number {
  do index++;
  while ((trees.at(index).flags & JOINT) !== 0);
  return index;
}

function view(trees: TokenStream, from: number, to: number): Token | TokenStream {
  return to === from + 1 ? trees.at(from) : trees.slice(from, to);
}

/** A step that a match has passed, and the trees that it took. */
export interface Event {
  readonly step: Instruction;
  readonly trees: TokenStream;
  readonly from: number;
  readonly to: number;
  /** What the grammar has read them as. */
  readonly node: Node | null;
}

/** The captures of a match that has succeeded, by slot. */
export function collectCaptures(events: readonly Event[]): Capture[] {
  const captures: Capture[] = [];
  const innerStarts: number[] = [];
  let documented: Event | null = null;
  for (const passed of events) {
    const isDocumented = documented?.trees === passed.trees && documented.from === passed.from;
    const event = isDocumented ? withoutDocs(passed) : passed;
    const { step, trees, from, to } = event;
    switch (step.op) {
      case "docs":
        documented = passed;
        break;
      case "capture":
        store(captures, step.variable, step.variable.depth, fragmentOf(step.variable, event));
        break;
      case "run":
        store(
          captures,
          step.variable,
          step.variable.depth - 1,
          new TokenRun(trees.slice(from, to)),
        );
        break;
      case "repeat":
        for (const variable of step.variables) store(captures, variable, step.depth, []);
        break;
      case "from":
        innerStarts.push(passed.from);
        break;
      case "to":
        store(
          captures,
          step.variable,
          step.variable.depth,
          view(passed.trees, innerStarts.pop()!, passed.to),
        );
        break;
    }
  }
  return captures;
}

/** The event, with a first tree whose doc comments stay behind. */
function withoutDocs(event: Event): Event {
  const { trees, from, to } = event;
  if (from === to) return event;
  const builder = new TokenStreamBuilder();
  builder.push(withDocsTaken(trees.at(from)));
  builder.append(trees.slice(from, to), 1);
  return { ...event, trees: builder.finish(), from: 0, to: to - from };
}

/** Adds to the list of the round that is going on at `depth`. */
function store(captures: Capture[], { slot }: Metavariable, depth: number, capture: Capture): void {
  if (depth === 0) {
    captures[slot] = capture;
    return;
  }
  let list = captures[slot] as Capture[];
  for (let level = 1; level < depth; level++) list = list[list.length - 1] as Capture[];
  list.push(capture);
}

function fragmentOf(
  { fragment, opaqueText }: Metavariable,
  { trees, from, to, node }: Event,
): Capture {
  if (fragment === "tt" || fragment === "ident") return view(trees, from, to);
  const first = trees.at(from);
  if (to === from + 1 && first.text === opaqueText) return first;
  const taken = trees.slice(from, to);
  if (fragment === "value") return makeValue(taken, node?.kind);
  if (fragment === "expr" && node !== null && trees.tapeSlice !== null)
    taken.verbatim = VerbatimExpression.of(node, taken, trees.tapeSlice);
  return makeOpaque(opaqueText, taken, first);
}
