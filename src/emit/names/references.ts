// Resolves the names that macros have a bearing on. In most files these are few, and the other
// names are never looked up.

import { meaningOfUse } from "../../expansion/collect/declare.ts";
import { type Resolved, resolveName } from "../../expansion/resolve/lookup.ts";
import type { Module } from "../../model/module.ts";
import type { Run } from "../../model/run.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import type { Node } from "../../syntax/tree/node.ts";
import { hasAncestor, isAmbient, isAssigned } from "../../syntax/tree/queries.ts";
import { type Binding, Meaning } from "../../syntax/tree/scopes.ts";

/** A use of a name that the file of a macro declares. */
export interface HelperUse extends Resolved {
  readonly node: Node;
  readonly isInType: boolean;
  /** The code is for a type checker, and never runs. */
  readonly isOnlyChecked: boolean;
  readonly isAssigned: boolean;
}

export interface References {
  /** The texts that some template has written, and so may stand for several names. */
  readonly contested: ReadonlySet<string>;
  /** The uses of contested and watched names, with their `binding` set unless they are globals. */
  readonly uses: Node[];
  readonly helperUses: HelperUse[];
}

/** The names of macros are watched too, since using one as a value is an error. */
export function resolveReferences(run: Run, macroImports: readonly Binding[]): References {
  const { references } = run.findings;
  const watched = new Set(run.module.definitions.all.map(({ name }) => name.text));
  const contested = new Set<string>();
  for (const { name } of macroImports) watched.add(name);
  for (const { token } of run.module.declarations.all)
    if (token.mark !== null) contested.add(token.text);
  for (const { token } of references) if (token.mark !== null) contested.add(token.text);

  for (const name of contested) watched.add(name);
  run.module.lazyRegions.openUsesOf(watched);
  // A variable may have the name of an imported macro.
  for (const { name, scope } of macroImports)
    if (scope.names?.get(name)?.length === 2) contested.add(name);

  const uses: Node[] = [];
  const helperUses: HelperUse[] = [];
  for (const node of references) {
    const { text } = node.token;
    if (!watched.has(text)) continue;
    const resolved = resolveUse(run.module, node);
    if (resolved === null || resolved.route.length === 0) {
      node.binding = resolved?.binding ?? null;
      uses.push(node);
      continue;
    }
    const isInType = hasAncestor(node, "types");
    const isOnlyChecked = run.target.kind === "checker" && isAllTypeScript(run.module, resolved);
    // At run time, what a file only declares is a global.
    if (!isInType && !isOnlyChecked && isAmbient(resolved.binding)) uses.push(node);
    // The spread comes last: V8 makes a new hidden class for each object that starts with one and grows.
    else
      helperUses.push({ node, isInType, isOnlyChecked, isAssigned: isAssigned(node), ...resolved });
  }
  return { contested, uses, helperUses };
}

function isAllTypeScript(caller: Module, { module, route }: Resolved): boolean {
  const sources = [
    caller.source,
    module.source,
    ...route.map(({ binding }) => binding.token.source),
  ];
  return sources.every(({ dialect }) => dialect.typescript);
}

export function resolveUse(module: Module, node: Node): Resolved | null {
  const { token, kind } = node;
  const resolved = resolveName(module, token, node.ownScope, meaningOfUse(node));
  if (resolved !== null || token.mark === null) return resolved;
  if (kind === "private-reference") return resolveAtCall(module, node);
  if (kind !== "label-reference") return null;
  throw new CompileError(
    "bad-expansion",
    `the label \`${token.text}\` is not declared where the macro is defined`,
    token,
    {
      help: `take the caller's label as an \`ident\`, or write \`\${caller(${token.text})}\``,
    },
  );
}

/** A macro outside a class can only mean the `#name` of the class that it is called in. */
function resolveAtCall(module: Module, { token, ownScope }: Node): Resolved {
  for (let { mark } = token; mark !== null;) {
    mark = mark.expansion.call.mark;
    const binding = module.declarations.find(token, mark, ownScope, Meaning.privateName);
    if (binding !== null) return { binding, module, route: [] };
  }
  throw new CompileError(
    "bad-expansion",
    `no class around the call declares \`#${token.text}\``,
    token,
    {
      help: "a `#name` that another expansion declares is private to it; pass the name in as an `ident`",
    },
  );
}
