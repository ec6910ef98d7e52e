// Makes JavaScript of the statements that stand where a value is needed. Take the block
// `{ const r = parse(a); if (!r.ok) return r; r.value }`, written BLOCK here. There are three ways.
//
// Inline. A block that is all of a statement, a `return` or an arrow's body becomes that statement:
//
//     return BLOCK;           { const r = parse(a); if (!r.ok) return r; return r.value; }
//
// Enclose. If no program could tell, it becomes a closure that is called at once. Ours has a `return`,
// which must leave the caller's function, but without that line it would give:
//
//     f(BLOCK);               f((() => { const r = parse(a); return r.value; })());
//
// Hoist. Any other moves before its statement. What is evaluated to its left must still come first,
// so that is saved in temporaries:
//
//     sum = next() + BLOCK;   const saved_1 = next();
//                             const r = parse(a);
//                             if (!r.ok) return r;
//                             sum = saved_1 + r.value;
//
// Blocks are taken from the outside in, so lowering one never has to look into another.

import type { Run } from "../../model/run.ts";
import type { FreshNames } from "../names/fresh.ts";
import { findExits } from "./exits.ts";
import { isInlinable, Lowering } from "./lowering.ts";
import { hoist, hoistingPlace } from "./statements.ts";

export function lowerBlocks(run: Run, fresh: FreshNames): void {
  const { valueBlocks } = run.findings;
  if (valueBlocks.size === 0) return;
  const exits = findExits(run);
  const hoists = [...valueBlocks].some(([node, block]) => exits.has(node) && !isInlinable(block));
  if (hoists) run.module.lazyRegions.openAround(exits.keys());
  const lowering = new Lowering(run, fresh, hoists);
  for (const [node, exit] of exits) {
    if (hoistingPlace(valueBlocks.get(node)!, exit) === null) exits.delete(node);
    else lowering.markHoisted(node);
  }
  for (const [node, block] of valueBlocks) {
    lowering.place = block.place;
    while (node.kind === "value-block" && !lowering.inline(block)) {
      if (exits.has(node)) hoist(lowering, block, exits.get(node)!);
      else lowering.enclose(block);
    }
  }
  lowering.dropSpareBraces();
}
