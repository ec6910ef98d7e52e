// Macros have a namespace of their own, so after `import { format }`, `format!(x)` calls the macro even
// where a parameter is named `format` too. Its author may have meant a non-null assertion on that.

import { type Callee, Macro } from "../model/macro.ts";
import type { CallContext, Run } from "../model/run.ts";
import { CompileError } from "../syntax/compile-error.ts";
import type { Token } from "../syntax/tokens/token.ts";
import { type Binding, Meaning } from "../syntax/tree/scopes.ts";
import { isInOwnInitializer } from "./callee.ts";
import { resolveName } from "./resolve/lookup.ts";

export function noteImportedCall(
  callee: Callee,
  [name, , input]: readonly Token[],
  { run, task }: CallContext,
): void {
  const isImported = callee instanceof Macro && callee.module !== run.module;
  if (isImported && name.origin === null && input.text !== "{")
    run.findings.importedCalls.set(name, task);
}

/** Once the uses of the imported macros' names are collected. */
export function warnOfShadowedMacros(run: Run, imports: Iterable<Binding>): void {
  const names = new Set(Array.from(imports, ({ name }) => name));
  if (!run.module.declarations.all.some(({ name, scope }) => scope.depth > 0 && names.has(name)))
    return;
  for (const name of run.findings.importedCalls.keys()) {
    const variable = variableAt(run, name);
    if (variable === undefined) continue;
    run.warnings.push(
      new CompileError(
        "shadowed-macro",
        `this calls the macro \`${name.text}!\`, not the variable \`${name.text}\``,
        name,
        {
          notes: [{ message: "the variable is declared here", span: variable.token }],
          help: helpFor(name),
        },
      ),
    );
  }
}

/** The error of a call, which names the variable if one may have been meant. */
export function namingVariable(run: Run, error: CompileError): CompileError {
  const { code, message, span, details } = error;
  const name = (details.within ?? span.origin)?.sourceCall;
  const variable = name && variableAt(run, name);
  if (name === undefined || variable === undefined) return error;
  const note = {
    message: `this calls the macro, though the variable \`${name.text}\` is declared here`,
    span: variable.token,
  };
  return new CompileError(code, message, span, {
    ...details,
    notes: [note, ...(details.notes ?? [])],
    help: helpFor(name),
  });
}

function variableAt({ module, findings }: Run, name: Token): Binding | undefined {
  const task = findings.importedCalls.get(name);
  const variable = task && resolveName(module, name, task.scope, Meaning.value)?.binding;
  if (task === undefined || variable === undefined || variable.scope.depth === 0) return undefined;
  return isInOwnInitializer(task.node, variable) ? undefined : variable;
}

function helpFor({ text }: Token): string {
  return `rename the variable, or import the macro under another name; for the variable, \`(${text})!\` is a non-null assertion`;
}
