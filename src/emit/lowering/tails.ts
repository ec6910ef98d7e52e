// The statements that give a block its value.

import type { Findings, ValueBlock } from "../../model/findings.ts";
import { expressionOf } from "../../syntax/tree/accessors.ts";
import { remove, statementsIn } from "../../syntax/tree/edit.ts";
import { type Node, unwrap } from "../../syntax/tree/node.ts";
import { isBody } from "../../syntax/tree/queries.ts";
import { bindingsOf } from "./braces.ts";

export function valuesOf({ tails, results }: ValueBlock): Node[] {
  return [...results, ...tails];
}

/** Whether the tail's expression never gives a value, as a block that only throws or returns. */
export function diverges(tail: Node, { valueBlocks }: Findings): boolean {
  const pending = [tail];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const block = valueBlocks.get(unwrap(expressionOf(next)));
    if (block === undefined || block.mayFallThrough) return false;
    for (const inner of valuesOf(block)) pending.push(inner);
  }
  return true;
}

/**
 * Whether `return block` may return from within the block. An async generator awaits what it returns,
 * so `try { return promise; } catch {}` would catch a rejection that the block never saw.
 */
export function mayReturnWithin(block: ValueBlock): boolean {
  const isWatched = (node: Node): boolean => node.kind === "try" || disposes(node);
  if (!valuesOf(block).some((tail) => ancestorsOf(tail, block).some(isWatched))) return true;
  let owner = block.node.parent;
  while (owner !== null && owner.kind !== "callable" && owner.kind !== "arrow")
    owner = owner.parent;
  return owner?.kind !== "callable" || !owner.container.has("async") || !owner.container.has("*");
}

/** The `catch` blocks that may run after a tail has, because a `finally` or a disposal threw. */
export function handlersAfterTails(block: ValueBlock): Set<Node> {
  const handlers = new Set<Node>();
  for (const tail of block.tails) {
    let mayThrow = false;
    let inner = tail;
    for (const node of ancestorsOf(tail, block)) {
      if (node.kind === "try") {
        const blocks = node.children();
        const handler = node.child("catch");
        if (mayThrow && handler && inner === blocks[0]) handlers.add(handler.need("block"));
        mayThrow ||= node.has("finally");
      }
      mayThrow ||= disposes(node);
      inner = node;
    }
  }
  return handlers;
}

function disposes({ scope }: Node): boolean {
  return scope !== null && bindingsOf(scope).some(({ kind }) => kind === "using");
}

/** From the inside out, up to and with the block. */
function ancestorsOf(tail: Node, block: ValueBlock): Node[] {
  const nodes: Node[] = [];
  for (let node = tail; node !== block.node; nodes.push(node)) node = node.container;
  return nodes;
}

/** Removes a tail whose value nobody wants, if it does nothing else. `_ => {}` is such an arm. */
export function dropIfInert(tail: Node): void {
  const { kind, token } = unwrap(expressionOf(tail));
  const isInert = kind === "literal" || (kind === "object" && token.inside.length === 0);
  if (!isInert || isBody(tail)) return;
  const list = tail.container;
  remove(list, tail);
  // An author's `else` may be what keeps a later one from its `if`.
  const isOurs = list.kind === "block" && Boolean(list.token.origin?.builtIn);
  const owner = list.parent;
  const isElse = owner?.textAt(-2) === "else" && owner.parts.at(-1) === list;
  if (isOurs && isElse && statementsIn(list).length === 0) owner.setParts(owner.parts.slice(0, -2));
}
