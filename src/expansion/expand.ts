// The walk over a file's calls. Each step takes one task, and puts the tasks that it finds in the
// result before all others, so calls are expanded depth first and in source order, with no recursion.

import { type ModuleLoader, Suspension } from "../model/module-loader.ts";
import type { CallContext, Run, Task, Walk } from "../model/run.ts";
import { CompileError } from "../syntax/compile-error.ts";
import { firstToken } from "../syntax/tree/node.ts";
import { expandAttribute } from "./attribute-calls.ts";
import { expandAside, expandCall } from "./calls.ts";
import { expandCallsIn } from "./eager.ts";
import { namingVariable } from "./shadowed-macros.ts";
import { rejectMacrosInUnknown } from "./unresolved-calls.ts";

/**
 * Expands every call that is left. After a `Suspension` it goes on where it was. In a cycle of
 * imports it returns at once, and what is known so far has to do.
 */
export function expand(run: Run, loader: ModuleLoader): void {
  const { walk } = run;
  if (walk.error !== null) throw walk.error;
  if (walk.isUnderWay || walk.tasks.length === 0) return;
  const own = run.target.kind === "import" ? loader.actingFor(run.module) : loader;
  walk.isUnderWay = true;
  try {
    while (walk.tasks.length > 0) step(run, own);
  } catch (thrown) {
    const error = thrown instanceof CompileError ? namingVariable(run, thrown) : thrown;
    // Build-time code that ran out of time may fare better when it is tried again.
    if (error instanceof CompileError && error.code !== "proc-macro-failed") walk.error = error;
    throw error;
  } finally {
    walk.isUnderWay = false;
  }
}

/** A step that throws leaves its task on the stack, to be taken again. */
export function step(run: Run, loader: ModuleLoader): void {
  const { walk } = run;
  const { tasks, callCount } = walk;
  const { work } = run.budget;
  const task = tasks[tasks.length - 1];
  const context: CallContext = {
    run,
    task,
    loader,
    attempt: { task, tickets: 0, effects: [] },
    expandEagerly: (trees, within) => expandCallsIn(trees, within, context),
    expandAside: (call, module, scope) => expandAside(call, module, scope, context),
  };
  run.observer?.reached(task);
  let found: Task[];
  try {
    found = run.guard(firstToken(task.node), task.within, () => {
      const own = perform(context);
      const { effects } = context.attempt;
      return effects.length === 0 ? own : [...effects.flatMap((effect) => effect()), ...own];
    });
  } catch (error) {
    walk.callCount = callCount;
    if (error instanceof Suspension) run.budget.work = work;
    throw error;
  }
  moveOn(walk, found);
}

/** Leaves the task at hand. `found` are the tasks in its result. */
export function moveOn(walk: Walk, found: readonly Task[]): void {
  walk.tasks.pop();
  walk.order++;
  walk.schedule(found);
  if (walk.tasks.length > 0) return;
  walk.hasPassedAll = true;
  walk.schedule(walk.postponed.splice(0));
}

/** Returns the tasks in the result. */
function perform(context: CallContext): Task[] {
  const { run, task } = context;
  if (task.node.kind === "call") return expandCall(context);
  if (task.node.kind === "attributed") return expandAttribute(context);
  if (task.macro === null) rejectMacrosInUnknown(context);
  else run.module.definitions.pass(task.macro, run.walk.order);
  return [];
}
