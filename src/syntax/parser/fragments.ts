// Says where a fragment that starts at some tree can end.

import { attributed } from "../grammar/attributes.ts";
import { callLength, takeCall } from "../grammar/calls.ts";
import { classMember } from "../grammar/classes.ts";
import { endsStatement, type GrammarRule, word } from "../grammar/common.ts";
import { declaration } from "../grammar/declarations.ts";
import { assignment } from "../grammar/expressions.ts";
import { parameter } from "../grammar/functions.ts";
import { bindingTarget } from "../grammar/patterns.ts";
import { argument } from "../grammar/primaries.ts";
import { statement } from "../grammar/statements.ts";
import { typeMember } from "../grammar/type-members.ts";
import { returnType, typeParameters } from "../grammar/types.ts";
import type { ParsedFragment } from "../tokens/fragments.ts";
import { Flattener } from "../tokens/opaque.ts";
import type { TokenStream } from "../tokens/token-stream.ts";
import { END, hasBreak, type Token } from "../tokens/token.ts";
import { firstToken, type Node } from "../tree/node.ts";
import type { ParserDriver } from "./driver.ts";
import { type Failure, Parser, type Supply } from "./parser.ts";

interface FragmentGrammar {
  /** Readings, of which the first that fits counts. */
  readonly rules: readonly GrammarRule[];
  /** The captures that it may start with. */
  readonly starts: readonly string[];
  /** Whether it has a terminator. Without one, it ends before whatever does not continue it. */
  readonly isTerminated?: boolean;
}

const NO_TOKENS: readonly Token[] = [];
const VALUES = [":expr", ":literal", ":path", ":block"];

const GRAMMARS: Readonly<Record<ParsedFragment, FragmentGrammar>> = {
  expr: { rules: [assignment], starts: [...VALUES, ":generics"] },
  value: { rules: [jump, assignment, block], starts: [...VALUES, ":generics"] },
  arg: { rules: [argument], starts: [...VALUES, ":generics", ":arg"] },
  ty: { rules: [returnType], starts: [":ty", ":path", ":literal", ":generics"] },
  pat: { rules: [bindingTarget], starts: [":pat", ":expr"] },
  path: { rules: [path], starts: [":path", ":ty"] },
  block: { rules: [block], starts: [":block"] },
  stmt: {
    rules: [statement],
    starts: [...VALUES, ":stmt", ":item", ":vis", ":pat"],
    isTerminated: true,
  },
  item: { rules: [(p) => attributed(p, item)], starts: [":item", ":vis"], isTerminated: true },
  member: {
    rules: [(p) => attributed(p, classMemberAndTerminator), (p) => attributed(p, typeMember)],
    starts: [":member", ":vis", ":literal", ":generics"],
    isTerminated: true,
  },
  param: { rules: [(p) => attributed(p, parameter)], starts: [":param", ":pat", ":expr", ":vis"] },
  generics: { rules: [generics], starts: [":generics"] },
  meta: { rules: [meta], starts: [":meta", ":path"] },
};

function block(p: Parser): void {
  p.expectGroup("{", "block");
}

/** A `return`, `throw`, `break` or `continue`, without its `;`. */
function jump(p: Parser): void {
  const start = p.start();
  const { text } = p.token;
  if (text === "break" || text === "continue") {
    p.next();
    if (p.token.kind === "ident" && !hasBreak(p.token)) p.name("label-reference");
    p.finish("jump", start);
  } else if (text === "return" || text === "throw") {
    p.next();
    if (text === "throw" || (!endsStatement(p) && !p.at(","))) assignment(p);
    p.finish(text, start);
  } else {
    p.fail("a value");
  }
}

function path(p: Parser): void {
  if (p.token.kind !== "ident") return p.fail("a name");
  do word(p);
  while (p.eat("."));
}

function item(p: Parser): void {
  const length = callLength(p);
  if (length === 0) return declaration(p);
  takeCall(p, length, "statements");
  p.eat(";");
}

/** A method needs no `;`, but a derive sees one after every member. */
function classMemberAndTerminator(p: Parser): void {
  classMember(p);
  if (p.lastNode?.child("callable")) p.eat(";");
}

function generics(p: Parser): void {
  if (p.at("<")) typeParameters(p);
  else p.fail("`<`");
}

function meta(p: Parser): void {
  do word(p);
  while (p.eat(".") || p.eat("::"));
  if (p.at("(")) p.next();
  else if (p.eat("=")) assignment(p);
}

/** Whether the matcher could go on at this tree, so that a fragment may stop before it. */
export type Stop = (token: Token) => boolean;

/** Shows the grammar the trees from some index on, and ends them at the first stop. */
class Window implements Supply {
  /** The first stop that the grammar has seen. */
  stoppedAt = Infinity;
  readonly #trees: TokenStream;
  readonly #from: number;
  readonly #stop: Stop | null;
  readonly #firstStop: number;
  readonly #end: number;
  readonly #flattener: Flattener | null;
  /** For each flattened token, the tree that it starts; -1 in the middle of a capture. */
  readonly #boundaries: number[] = [];
  #next: number;

  constructor(trees: TokenStream, from: number, end: number, stop: Stop | null, firstStop: number) {
    this.#trees = trees;
    this.#from = this.#next = from;
    this.#end = end;
    this.#stop = stop;
    this.#firstStop = firstStop;
    this.#flattener = trees.mayHoldOpaque ? new Flattener(false) : null;
  }

  tokenAt(index: number, uncut: boolean): Token {
    const at = this.treeIndex(index);
    if (at >= this.#end) return END;
    if (!uncut && at >= this.#firstStop && this.#stop?.(this.#trees.at(at))) {
      this.stoppedAt = Math.min(this.stoppedAt, at);
      return END;
    }
    return this.#flattener === null ? this.#trees.at(at) : (this.#flattener.tokens[index] ?? END);
  }

  /** The index among the trees of the token that the grammar knows by `index`. */
  treeIndex(index: number): number {
    const flattener = this.#flattener;
    if (flattener === null) return this.#from + index;
    const boundaries = this.#boundaries;
    // Empty captures belong to the token after them, so a fragment does not swallow them at its end.
    const start = (): number =>
      boundaries.length > flattener.tokens.length ? boundaries.pop()! : this.#next;
    while (flattener.tokens.length <= index && this.#next < this.#end) {
      boundaries.push(start());
      flattener.add(this.#trees.at(this.#next++));
      while (boundaries.length < flattener.tokens.length) boundaries.push(-1);
    }
    return boundaries[index] ?? this.#end;
  }

  /** The last boundary between trees at or before `index`. */
  boundaryBefore(index: number): number {
    while (this.treeIndex(index) < 0) index--;
    return Math.min(this.treeIndex(index), this.#end);
  }
}

/** Where and why a fragment did not parse. */
export interface FragmentFailure {
  /** The index of the tree that is or holds the token. */
  readonly index: number;
  readonly token: Token;
  readonly expected: string;
  readonly isInBrackets: boolean;
}

interface Reading {
  /** The index after the fragment, or -1. */
  readonly end: number;
  readonly stoppedAt: number;
  readonly failure: FragmentFailure | null;
}

/**
 * The places where one fragment can end, best first: each stop at which it is complete, from the
 * left, and then the furthest. The grammar runs anew for each, and reads no further than that.
 */
export class FragmentEnds {
  /** The furthest that the grammar came without success. */
  failure: FragmentFailure | null = null;
  /** What the trees up to the last end that was given are read as, if that is one node. */
  node: Node | null = null;
  readonly #parser: ParserDriver;
  readonly #grammar: FragmentGrammar;
  readonly #trees: TokenStream;
  readonly #from: number;
  readonly #stop: Stop | null;
  #firstStop: number;

  constructor(
    parser: ParserDriver,
    fragment: ParsedFragment,
    trees: TokenStream,
    from: number,
    stop: Stop | null,
  ) {
    this.#parser = parser;
    this.#grammar = GRAMMARS[fragment];
    this.#trees = trees;
    this.#from = from;
    this.#stop = stop;
    this.#firstStop = mayStart(this.#grammar, trees.at(from)) ? from + 1 : Infinity;
  }

  get isExhausted(): boolean {
    return this.#firstStop === Infinity;
  }

  /** The next end, or -1. */
  next(): number {
    while (!this.isExhausted) {
      const { end, stoppedAt, failure } = this.#read(this.#trees.length, this.#stop);
      this.#firstStop = stoppedAt + 1;
      if (stoppedAt === Infinity) return failure === null ? end : this.#longestBefore(failure);
      if (end === stoppedAt) return end;
    }
    return -1;
  }

  /** In `a |> b` the grammar fails at `>`, and the expression is `a`. */
  #longestBefore(failure: FragmentFailure): number {
    this.failure = failure;
    if (this.#grammar.isTerminated) return -1;
    for (let limit = Math.min(failure.index, this.#trees.length - 1); limit > this.#from; limit--) {
      const reading = this.#read(limit, null);
      if (reading.failure === null) return reading.end;
      limit = Math.min(limit, reading.failure.index + 1);
    }
    return -1;
  }

  #read(limit: number, stop: Stop | null): Reading {
    let best: Reading | null = null;
    for (const rule of this.#grammar.rules) {
      const reading = this.#readWith(
        rule,
        new Window(this.#trees, this.#from, limit, stop, this.#firstStop),
      );
      if (reading.failure === null) return reading;
      if (best === null || reading.failure.index > best.failure!.index) best = reading;
    }
    return best!;
  }

  #readWith(rule: GrammarRule, window: Window): Reading {
    const p = new Parser(this.#parser, NO_TOKENS, 0, window);
    rule(p);
    this.#parser.budget.spend(16 + 8 * p.index);
    const end = window.treeIndex(p.index);
    if (end < 0) p.fail("the end of the capture");
    const failure = p.failure ?? this.#failureInBrackets(p, window);
    this.node = p.parts.length === 1 ? p.lastNode : null;
    if (failure === null) return { end, stoppedAt: window.stoppedAt, failure };
    const { token, expected } = failure;
    const index = window.boundaryBefore(failure.index);
    return {
      end: -1,
      stoppedAt: window.stoppedAt,
      failure: { index, token, expected, isInBrackets: p.failure === null },
    };
  }

  #failureInBrackets(p: Parser, window: Window): Failure | null {
    const found = this.#parser.check(p.parts);
    if (found === null) return null;
    let outer: Node = found.bracket;
    for (let node: Node | null = outer; node !== null; node = node.parent) {
      if (node.token.trees !== null) outer = node;
    }
    let index = 0;
    while (index < p.index && window.tokenAt(index, true) !== firstToken(outer)) index++;
    return { ...found.failure, index };
  }
}

function mayStart({ starts }: FragmentGrammar, token: Token): boolean {
  return token.kind === "opaque" ? starts.includes(token.text) : token !== END;
}
