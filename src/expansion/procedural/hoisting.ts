// Statements that build-time code wants at the top of the file. `emit/build-time/hoisted.ts` finds
// their place once all is expanded.

import type { CallContext, Run, Task } from "../../model/run.ts";
import { makeOpaque } from "../../syntax/tokens/opaque.ts";
import type { Expansion } from "../../syntax/tokens/origin.ts";
import { quote } from "../../syntax/tokens/quote.ts";
import { TokenMaker } from "../../syntax/tokens/token-maker.ts";
import { TokenStream } from "../../syntax/tokens/token-stream.ts";
import type { Token } from "../../syntax/tokens/token.ts";
import { NO_PARTS, Node } from "../../syntax/tree/node.ts";
import type { Scope } from "../../syntax/tree/scopes.ts";
import { collect } from "../collect/collector.ts";
import { misfit } from "../placement/misfits.ts";

/** Declares `name` as a constant of the file. Returns the tasks in `value`. */
export function hoistConstant(
  name: Token,
  value: TokenStream,
  expansion: Expansion,
  { run, task }: CallContext,
): Task[] {
  const failure = run.parser.parse(new Node("embedded", NO_PARTS), value, "expression");
  if (failure !== null) throw misfit(expansion, failure, value, "expression");
  const whole = makeOpaque(":expr", value, name);
  const code = TokenStream.of(quote(new TokenMaker(expansion))`const ${name} = ${whole};`);
  const { statement, tasks } = declareAtTop(run, code, run.module.declarations.root, expansion);
  run.findings.hoisted.push({ statement, call: task.node, scope: task.scope, expansion });
  return tasks;
}

/** The statement counts as part of the file, but is not yet among its parts. */
export function declareAtTop(
  run: Run,
  code: TokenStream,
  scope: Scope,
  expansion: Expansion,
): { readonly statement: Node; readonly tasks: Task[] } {
  const statement = new Node("embedded", NO_PARTS);
  statement.role = "statements";
  statement.parent = run.module.root;
  run.parser.parse(statement, code, "statements");
  return { statement, tasks: collect(run, statement, scope, expansion) };
}
