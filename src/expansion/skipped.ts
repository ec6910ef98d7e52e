// The brackets and the runs of statements in the source that hold no macro. Most are never parsed:
// one is opened only when a name that it mentions turns out to matter.

import { isWordCharacter } from "../syntax/lexer.ts";
import { isNode, type Node } from "../syntax/node.ts";
import type { Scope } from "../syntax/scopes.ts";

/** Past this many names, opening everything is cheaper than searching for each. */
const MOST_SEARCHES = 64;

export class SkippedCode {
  readonly #text: string;
  readonly #scan: (node: Node, scope: Scope) => void;
  /** In source order. */
  #nodes: Node[] = [];
  readonly #searched = new Set<string>();

  constructor(text: string, scan: (node: Node, scope: Scope) => void) {
    this.#text = text;
    this.#scan = scan;
  }

  add(node: Node, scope: Scope): void {
    node.scope = scope;
    this.#nodes.push(node);
  }

  /** Afterwards every declaration and use of `name` is known. */
  openMentionsOf(name: string): void {
    if (this.#nodes.length === 0 || this.#searched.has(name)) return;
    const text = this.#text;
    // An escape may spell any name.
    if (
      this.#searched.size === MOST_SEARCHES ||
      (this.#searched.size === 0 && text.includes("\\u"))
    )
      return this.openAll();
    this.#searched.add(name);
    const mentions: Node[] = [];
    for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + 1)) {
      const before = text.charCodeAt(at - 1);
      if (before < 128 && isWordCharacter(before)) continue;
      const after = text.charCodeAt(at + name.length);
      if (after < 128 && isWordCharacter(after)) continue;
      const node = this.#around(at);
      if (node !== undefined) mentions.push(node);
    }
    if (mentions.length > 0) this.#open(mentions);
  }

  openAll(): void {
    const nodes = this.#nodes;
    this.#nodes = [];
    if (nodes.length > 0) this.#open(nodes);
  }

  /** Leaves the tree as if they had never been skipped. */
  #open(nodes: readonly Node[]): void {
    const runs = new Set<Node>();
    for (const node of nodes) {
      if (!node.isClosed) continue;
      this.#scan(node, node.scope!);
      if (node.kind === "embedded") runs.add(node);
    }
    for (const list of new Set(Array.from(runs, ({ parent }) => parent!)))
      list.setParts(
        list.parts.flatMap((part) => (isNode(part) && runs.has(part) ? part.parts : part)),
      );
  }

  #around(offset: number): Node | undefined {
    const nodes = this.#nodes;
    let low = 0;
    let high = nodes.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (nodes[middle].token.end <= offset) low = middle + 1;
      else high = middle;
    }
    return low < nodes.length && nodes[low].token.start <= offset ? nodes[low] : undefined;
  }
}
