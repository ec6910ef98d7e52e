// Finds the value blocks that a closure would change: those that exit through `return`, `break` or
// `continue`, that await, yield or call a hook for the function around them, or that declare one of
// its `var`s.

import type { Module } from "../../model/module.ts";
import type { Run } from "../../model/run.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import { headOf } from "../../syntax/tree/accessors.ts";
import { kinds } from "../../syntax/tree/kinds.ts";
import { firstToken, type Node } from "../../syntax/tree/node.ts";
import { isLoop } from "../../syntax/tree/traits.ts";
import { resolveUse } from "../names/references.ts";
import { isHook } from "./hooks.ts";

const FUNCTIONS = kinds("function-body", "arrow", "class-body");

/** Each such block, with a node that makes it one: a mild one only if there is no other. */
export function findExits(run: Run): Map<Node, Node> {
  const exits = new Map<Node, Node>();
  const { findings } = run;
  const all = [...findings.exits, ...findings.invocations.filter((call) => isHook(headOf(call)))];
  const leavesFunction = new Set<Node>();
  for (const exit of all.filter((node) => !isMild(node)).concat(all.filter(isMild))) {
    if (exit.kind === "jump") {
      for (const block of blocksLeftBy(run.module, exit))
        if (!exits.has(block)) exits.set(block, exit);
      continue;
    }
    for (
      let block = exit.ownScope.valueBlock;
      block !== null && !leavesFunction.has(block);
      block = block.ownScope.parent!.valueBlock
    ) {
      leavesFunction.add(block);
      if (!exits.has(block)) exits.set(block, exit);
    }
  }
  return exits;
}

/** A `var` or a hook still works in a closure, so that will do where there is no statement to hoist to. */
export function isMild(exit: Node): boolean {
  return exit.kind === "invocation" || exit.textAt(0) === "var";
}

function blocksLeftBy(module: Module, jump: Node): Node[] {
  const label = jump.child("label-reference");
  const labelled = label && resolveUse(module, label)?.binding.declarations[0].parent;
  const blocks: Node[] = [];
  for (let node = jump; node.parent !== null && !FUNCTIONS.has(node.kind); node = node.parent) {
    const { parent } = node;
    if (node.kind === "value-block") blocks.push(node);
    if (parent === labelled) break;
    const isHead = node.kind === "condition" || node.kind === "for-head";
    if (label !== undefined) continue;
    if (isLoop(parent) && isHead) throw leavesHead(jump);
    if (isLoop(parent) || (parent.kind === "switch" && !isHead && jump.has("break"))) break;
  }
  return blocks;
}

function leavesHead(jump: Node): CompileError {
  const keyword = firstToken(jump);
  let call = jump;
  while (call.expansion === null) call = call.container;
  return new CompileError(
    "bad-expansion",
    `this \`${keyword.text}\` is in the head of a loop, so it is unclear which loop it means`,
    keyword,
    {
      help: "give the loop a label and name it here",
      within: call.expansion,
    },
  );
}
