// Lays recorded calls out as a tree that stays narrow, however deep they go.

import type { TraceLink, TracePosition } from "./entries.ts";
import type { TracedCall } from "./recorder.ts";

/** Calls below this level are indented no further. */
const MAX_LEVEL = 8;
/** How many macros may take turns in what still counts as one recursion. */
const MAX_CYCLE_LENGTH = 8;

export interface Placed extends TracePosition {
  readonly call: TracedCall;
  /** Whether it hangs on the call that really led to it. */
  readonly showsParent: boolean;
}

/** Each call comes before those that it led to. A call that is left out passes them to its parent. */
export function* layOut(calls: readonly TracedCall[]): Generator<Placed> {
  const children = childrenByParent(calls);
  const pending: Placed[] = [];
  const schedule = (parent: Placed | null): void => {
    const own = children.get(parent?.call ?? null) ?? [];
    for (const call of own.toReversed()) {
      const link = linkOf(call, parent, call === own.at(-1));
      const isTooDeep = parent?.level === MAX_LEVEL;
      pending.push({
        call,
        link: isTooDeep ? "recursion" : link,
        level: parent === null ? 0 : parent.level + Number(link !== "recursion" && !isTooDeep),
        hasChildren: children.has(call),
        showsParent: call.parent === (parent?.call ?? null) && !(isTooDeep && call !== own[0]),
      });
    }
  };
  schedule(null);
  for (let placed = pending.pop(); placed !== undefined; placed = pending.pop()) {
    yield placed;
    schedule(placed);
  }
}

function childrenByParent(calls: readonly TracedCall[]): Map<TracedCall | null, TracedCall[]> {
  const children = new Map<TracedCall | null, TracedCall[]>();
  for (const call of calls) {
    let { parent } = call;
    while (parent?.tokens === null) parent = parent.parent;
    if (!children.has(parent)) children.set(parent, []);
    children.get(parent)!.push(call);
  }
  return children;
}

function linkOf(call: TracedCall, parent: Placed | null, isLast: boolean): TraceLink {
  if (parent === null) return "root";
  if (!isLast) return "branch";
  let above = call.parent;
  for (let looks = 0; above !== null && looks < MAX_CYCLE_LENGTH; looks++, above = above.parent)
    if (above.macro === call.macro) return "recursion";
  return "last-branch";
}
