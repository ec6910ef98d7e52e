// The brackets, runs of statements and captures in the source that hold no macro. Most are never
// parsed: one is opened only when a name that it mentions turns out to matter.

import { descendants, isNode, type Node } from "../syntax/tree/node.ts";
import type { Scope } from "../syntax/tree/scopes.ts";
import { WordSearch } from "../syntax/lexer/word-search.ts";

/** Past this many searches, opening everything is cheaper. */
const MAX_SEARCHES = 64;

export class LazyRegions {
  readonly #collect: (node: Node, scope: Scope) => void;
  #nodes: Node[] = [];
  /** Each holds a verbatim expression, which declares nothing. */
  #captures: Node[] = [];
  readonly #searched = new Set<string>();
  #searches = 0;

  constructor(collect: (node: Node, scope: Scope) => void) {
    this.#collect = collect;
  }

  add(node: Node, scope: Scope): void {
    node.scope = scope;
    this.#nodes.push(node);
  }

  addCapture(node: Node, scope: Scope): void {
    node.scope = scope;
    this.#captures.push(node);
  }

  /** Afterwards every declaration of `name` is known. */
  openMentionsOf(name: string): void {
    if (this.#nodes.length > 0 && !this.#searched.has(name)) this.#search(new Set([name]));
  }

  /** Afterwards every declaration and use of the names is known. No call may be left to expand. */
  openUsesOf(names: ReadonlySet<string>): void {
    this.#search(names);
    for (const node of this.#captures) {
      const mentioned = node.token.inside.verbatim!.names;
      for (let i = 0; i < mentioned.length && node.isUnparsed; i++)
        if (names.has(mentioned[i])) this.#collect(node, node.ownScope);
    }
  }

  /** Opens the captures, and all that is in the top-level statements that hold `nodes`. */
  openAround(nodes: Iterable<Node>): void {
    const path = new Set(nodes);
    for (const { parent } of path) if (parent !== null) path.add(parent);
    const near = descendants([...path].filter(({ parent }) => parent?.parent === null));
    this.#open([...this.#nodes.filter((node) => near.has(node)), ...this.#captures.splice(0)]);
  }

  openAll(): void {
    const nodes = this.#nodes.concat(this.#captures);
    this.#nodes = [];
    this.#captures = [];
    this.#open(nodes);
  }

  #search(names: ReadonlySet<string>): void {
    for (const name of names) this.#searched.add(name);
    const search = new WordSearch(names);
    const opensAll = ++this.#searches > MAX_SEARCHES;
    const mentions = this.#nodes.filter(
      ({ isUnparsed, token }) => isUnparsed && (opensAll || search.isIn(token.inside.tapeSlice)),
    );
    if (opensAll) this.#nodes = [];
    if (mentions.length > 0) this.#open(mentions);
  }

  /** Leaves the tree as if they had never been skipped. */
  #open(nodes: readonly Node[]): void {
    const runs = new Set<Node>();
    for (const node of nodes) {
      if (!node.isUnparsed) continue;
      this.#collect(node, node.ownScope);
      if (node.kind === "embedded" && node.role !== "expression") runs.add(node);
    }
    for (const list of new Set(Array.from(runs, ({ container }) => container)))
      list.setParts(
        list.parts.flatMap((part) => (isNode(part) && runs.has(part) ? part.parts : part)),
      );
  }
}
