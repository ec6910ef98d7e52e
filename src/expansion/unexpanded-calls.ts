// In code that is not expanded, `vec![1, 2]` is valid TypeScript: an index into the macro's stub.
// It would build, and give `undefined`.

import type { ModuleLoader } from "../model/module-loader.ts";
import type { CallContext, Run, Task } from "../model/run.ts";
import { CompileError } from "../syntax/compile-error.ts";
import { TokenStream } from "../syntax/tokens/token-stream.ts";
import { ownTokensOf } from "../syntax/tree/accessors.ts";
import { importOf } from "../syntax/tree/queries.ts";
import { Meaning } from "../syntax/tree/scopes.ts";
import { macroCalledBy } from "./callee.ts";
import { resolveName } from "./resolve/lookup.ts";
import { keepAsAssertion } from "./unresolved-calls.ts";

/** Why some code is not expanded, and what its author can do about that. */
export interface Exclusion {
  readonly reason: string;
  readonly help: string;
}

/** Throws at the first call of an imported macro. After a `Suspension` it goes on where it was. */
export function rejectImportedCalls(run: Run, loader: ModuleLoader, why: Exclusion): void {
  const { walk } = run;
  for (let task = walk.tasks.at(-1); task !== undefined; task = walk.tasks.at(-1)) {
    const attempt = { task, tickets: 0, effects: [] };
    const context: CallContext = {
      run,
      task,
      loader,
      attempt,
      expandEagerly: (trees) => trees,
      expandAside: () => TokenStream.EMPTY,
    };
    const inner = task.node.kind === "call" ? checkCall(context, why) : [];
    walk.tasks.pop();
    walk.schedule(inner);
  }
}

/** Returns the tasks in the brackets of what turns out to be a non-null assertion. */
function checkCall(context: CallContext, { reason, help }: Exclusion): Task[] {
  const tokens = ownTokensOf(context.task.node);
  const [name] = tokens;
  // In plain TypeScript, an inner variable of the same name hides the import.
  const binding = resolveName(context.run.module, name, context.task.scope, Meaning.value)?.binding;
  if (!binding || importOf(binding) === null || macroCalledBy(tokens, context) === null)
    return keepAsAssertion(context);
  const callee = tokens.slice(0, -1).map(({ text }) => text);
  throw new CompileError("not-expanded", `\`${callee.join("")}\` is a macro, but ${reason}`, name, {
    help,
  });
}
