// The cursor that the grammar reads one sequence of trees with, and builds nodes with.
//
// A failure throws nothing. It is noted, and from then on the cursor shows the end, so every rule
// runs out by itself. That makes trying one reading and going back cheap.

import { type Budget, LimitReached } from "../limits.ts";
import { END, hasBreak, type Token } from "../tokens/token.ts";
import type { NameKind, NodeKind, Role } from "../tree/kinds.ts";
import { NO_PARTS, Node, type Part } from "../tree/node.ts";

export interface Failure {
  /** The token that did not fit; `END` if the trees ran out. */
  readonly token: Token;
  readonly index: number;
  /** What would have fitted, as "an expression". */
  readonly expected: string;
}

/** Gives a parser the tokens past those that it was made with. */
export interface Supply {
  /** `uncut`: inside `<…>`, ignore the matcher's next tokens, so that `Map<K, V>` is not split at the comma. */
  tokenAt(index: number, uncut: boolean): Token;
}

/** What a parser needs in order to look inside brackets. */
export interface Grammar {
  readonly budget: Budget;
  /** How many rules are being parsed within one another. */
  depth: number;
  /** Whether the brackets among `parts` hold what their roles ask for. */
  holds(parts: readonly Part[], from: number): boolean;
  noteUnknown(node: Node, failure: Failure): void;
}

/** A statement and its expression are not nested in anything, and should not count. */
const OUTERMOST_RULES = 4;

export class Parser {
  readonly grammar: Grammar;
  /** The nodes and tokens read so far that no node has taken yet. */
  readonly parts: Part[] = [];
  token: Token;
  index = 0;
  failure: Failure | null = null;
  /** In the head of a `for`, where `in` is no operator. */
  forbidsIn = false;
  /** Between `?` and `:`, where `(a) : b => c` may be no arrow function. */
  awaitsColon = false;
  /** After `extends` or `implements`, where braces are the body. */
  inHeritage = false;
  /** Above 0 inside type arguments and type parameters. */
  uncut = 0;
  /** Whether a statement that does not parse is copied as it is, and the next one tried. */
  recovers = false;
  /** Whether `name!(…)` at the very start is known to be a non-null assertion. */
  startsWithAssertion = false;
  readonly #tokens: readonly Token[];
  readonly #length: number;
  readonly #supply: Supply | null;
  #failedAttempts: Set<number> | null = null;

  constructor(grammar: Grammar, tokens: readonly Token[], length: number, supply: Supply | null) {
    this.grammar = grammar;
    this.#tokens = tokens;
    this.#length = length;
    this.#supply = supply;
    this.token = this.peek(0);
  }

  peek(ahead = 1): Token {
    if (this.failure !== null) return END;
    const index = this.index + ahead;
    if (index < this.#length) return this.#tokens[index];
    return this.#supply === null ? END : this.#supply.tokenAt(index, this.uncut > 0);
  }

  get isAtEnd(): boolean {
    return this.token === END;
  }

  at(text: string): boolean {
    return this.token.text === text;
  }

  /** Whether the token has this text and is on the line of the one before. */
  atOnLine(text: string): boolean {
    return this.token.text === text && !hasBreak(this.token);
  }

  /** Moves on, and leaves the token out of the tree. */
  skip(): void {
    this.token = this.peek(1);
    this.index++;
  }

  next(): void {
    this.parts.push(this.token);
    this.skip();
  }

  eat(text: string): boolean {
    if (this.token.text !== text) return false;
    this.next();
    return true;
  }

  expect(text: string): void {
    if (!this.eat(text)) this.fail(`\`${text}\``);
  }

  fail(expected: string): void {
    this.failure ??= { token: this.token, index: this.index, expected };
    this.token = END;
  }

  /** Marks where a node starts. */
  start(): number {
    return this.parts.length;
  }

  /** Makes a node of all that was read since `start`. */
  finish(kind: NodeKind, start: number): Node {
    const { parts } = this;
    // This runs for every node, and `splice` takes several times as long.
    const own = parts.length === start + 1 ? [parts[start]] : parts.slice(start);
    while (parts.length > start) parts.pop();
    const node = new Node(kind, own);
    parts.push(node);
    return node;
  }

  /** The node that was finished last, if nothing was read since. */
  get lastNode(): Node | null {
    const part = this.parts[this.parts.length - 1];
    return part instanceof Node ? part : null;
  }

  /** Takes the token as a name, or as a literal, of which there may be millions. */
  name(kind: NameKind | "literal"): void {
    this.parts.push(new Node(kind, NO_PARTS, this.token));
    this.skip();
  }

  /** Takes a bracket, without looking inside. */
  group(role: Role): void {
    this.#closedNode(role, role);
  }

  expectGroup(opener: string, role: Role): void {
    if (this.at(opener)) this.group(role);
    else this.fail(`\`${opener}\``);
  }

  /** Takes an opaque capture, without looking inside. */
  capture(role: Role): void {
    this.#closedNode("embedded", role);
  }

  /** Reads with `rule` and keeps what it read only if that fits, brackets and all. */
  attempt(rule: (p: Parser) => void): boolean {
    const { index, uncut } = this;
    const start = this.start();
    if (this.failure !== null || this.#failedAttempts?.has(index)) return false;
    rule(this);
    if (this.failure === null && this.grammar.holds(this.parts, start)) return true;
    this.grammar.budget.spend(this.index - index);
    // A long attempt may hold others, which would be repeated with it.
    if (this.index - index > 8) (this.#failedAttempts ??= new Set()).add(index);
    this.uncut = uncut;
    this.#rewind(index, start);
    return false;
  }

  /** After a failure: makes an unknown node of the tokens from `index` to the next statement. */
  copyUnknown(index: number, start: number): void {
    const failure = this.failure!;
    this.#rewind(index, start);
    let ended = false;
    while (!this.isAtEnd && !ended) {
      const isSemicolon = this.at(";");
      this.next();
      ended = this.index > failure.index && (isSemicolon || hasBreak(this.token));
    }
    this.grammar.noteUnknown(this.finish("unknown", start), failure);
  }

  #rewind(index: number, start: number): void {
    this.failure = null;
    this.index = index;
    this.parts.length = start;
    this.token = this.peek(0);
  }

  /** Every rule that can hold itself without a bracket calls this, so the stack cannot overflow. */
  descend(): void {
    if (++this.grammar.depth <= this.grammar.budget.limits.nesting + OUTERMOST_RULES) return;
    throw new LimitReached("nesting", this.isAtEnd ? null : this.token);
  }

  ascend(): void {
    this.grammar.depth--;
  }

  #closedNode(kind: NodeKind, role: Role): void {
    const node = new Node(kind, NO_PARTS, this.token);
    node.role = role;
    node.isUnparsed = true;
    this.parts.push(node);
    this.skip();
  }
}
