// Finds the macro that a call names.

import type { Callee, Macro } from "../model/macro.ts";
import type { Module } from "../model/module.ts";
import type { CallContext } from "../model/run.ts";
import { CompileError } from "../syntax/compile-error.ts";
import { isMacroPath } from "../syntax/source.ts";
import type { Token } from "../syntax/tokens/token.ts";
import { kinds } from "../syntax/tree/kinds.ts";
import type { Node } from "../syntax/tree/node.ts";
import { ownerOf } from "../syntax/tree/queries.ts";
import { type Binding, Meaning } from "../syntax/tree/scopes.ts";
import { BUILT_INS } from "./built-ins/table.ts";
import {
  contextAt,
  findMacro,
  findMacroElsewhere,
  fromTemplate,
  resolveName,
} from "./resolve/lookup.ts";

const RUNS_LATER = kinds("callable", "arrow", "class-body");

/** `tokens` are those of a call: a path, `!` and the input. */
export function macroCalledBy(tokens: readonly Token[], context: CallContext): Callee | null {
  const [name] = tokens;
  if (tokens.length > 3)
    return macroAt(
      tokens.filter((_, i) => i % 2 === 0 && i < tokens.length - 2),
      context,
    );
  const builtIn = BUILT_INS.get(name.text);
  if (builtIn?.scope !== "prelude") return macroAt([name], context);
  return (
    macroAt([name], context, false) ??
    (isBuiltInCall(name, tokens[2], context) ? builtIn : macroAt([name], context))
  );
}

/** `looksElsewhere`: also among the macros that only a template's caller knows. */
export function macroAt(
  path: readonly Token[],
  { run, task, loader, aside }: CallContext,
  looksElsewhere = true,
): Macro | null {
  const [name] = path;
  const here = contextAt(
    aside?.module ?? run.module,
    aside ?? { scope: task.scope, order: run.walk.order },
    name.mark,
  );
  let found = findMacro(path, here, loader);
  if (found === null && path.length === 1)
    found = looksElsewhere ? findMacroElsewhere(name, here, loader) : fromTemplate(here, name);
  if (found === null) return null;
  const { macro, route } = found;
  if (route.length > 0 && here.module === run.module) {
    run.findings.calledImports.add(route[0].binding);
    if (!run.module.routes.has(macro)) run.module.routes.set(macro, route);
  }
  return macro;
}

/** Built-ins need no import, so they must not change the meaning of valid TypeScript. */
function isBuiltInCall(name: Token, input: Token, { run, task }: CallContext): boolean {
  if (input.text !== "(") return input.text === "{";
  const variable =
    resolveName(run.module, name, task.scope, Meaning.value)?.binding ??
    declaredGlobal(run.module, name);
  if (variable === undefined || isInOwnInitializer(task.node, variable)) return true;
  if (isMacroPath(name.source.path)) {
    run.warnings.push(
      new CompileError(
        "hidden-built-in",
        `this calls the variable \`${name.text}\`, not the built-in \`${name.text}!\``,
        name,
        {
          notes: [{ message: "the variable is declared here", span: variable.token }],
          help: `import \`${name.text}\` from "macro-rules/std" to call the macro, or drop the \`!\` to call the variable`,
        },
      ),
    );
  }
  return false;
}

export function isInOwnInitializer(call: Node, variable: Binding): boolean {
  const declarator = ownerOf(variable.declarations[0]);
  if (declarator.kind !== "declarator") return false;
  let node: Node | null = call;
  while (node !== null && node !== declarator && !RUNS_LATER.has(node.kind)) node = node.parent;
  return node === declarator;
}

/** What the file's `declare global { … }` says exists. A lookup of `name` has collected that already. */
function declaredGlobal({ declarations }: Module, name: Token): Binding | undefined {
  for (const scope of declarations.globalScopes) {
    const binding = scope.names?.get(name.text)?.find(({ meaning }) => meaning & Meaning.value);
    if (binding !== undefined) return binding;
  }
  return undefined;
}
