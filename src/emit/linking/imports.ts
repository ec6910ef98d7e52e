// The imports that bring macros: using one without `!` is an error, and one that nothing needs at
// run time is dropped.

import { imported, memberOf } from "../../expansion/resolve/exports.ts";
import { contextAt, findMacro, fromTemplate } from "../../expansion/resolve/lookup.ts";
import type { Entity } from "../../model/export-table.ts";
import type { ModuleLoader } from "../../model/module-loader.ts";
import type { Run } from "../../model/run.ts";
import { CompileError } from "../../syntax/compile-error.ts";
import { getOrInsert } from "../../syntax/maps.ts";
import { generated, isRemoved, remove, removeListItems, standIn } from "../../syntax/tree/edit.ts";
import { firstToken, type Node } from "../../syntax/tree/node.ts";
import { hasAncestor, importOf, ownerOf } from "../../syntax/tree/queries.ts";
import type { Binding } from "../../syntax/tree/scopes.ts";
import type { StubUse } from "./stub-uses.ts";

/** The imports that are macros, or namespaces that may hold some. */
export type MacroImports = ReadonlyMap<Binding, Entity>;

export function findMacroImports({ module, findings }: Run, loader: ModuleLoader): MacroImports {
  const found = new Map<Binding, Entity>();
  for (const binding of module.declarations.all) {
    const from = importOf(binding);
    if (from === null || from.isTypeOnly) continue;
    const lookup = (): Entity | null => {
      const entity = imported(module, binding, loader);
      return entity?.kind === "macro" || entity?.kind === "namespace" ? entity : null;
    };
    const isCalled = findings.calledImports.has(binding);
    const entity = isCalled
      ? lookup()
      : loader.isBuilt(from.specifier, module.source)
        ? null
        : loader.probe(lookup);
    if (entity !== null) found.set(binding, entity);
  }
  return found;
}

export function rejectMacrosAsValues(
  run: Run,
  uses: readonly Node[],
  imports: MacroImports,
  loader: ModuleLoader,
): void {
  for (const use of uses) {
    if (use.kind !== "reference") continue;
    const name =
      use.binding === null
        ? localMacroNamed(run, use, loader)
        : importedMacroNamed(use, imports, loader);
    if (name === null || hasAncestor(use, "types")) continue;
    const { source, end } = use.token;
    if (source.text[end] === "!")
      throw new CompileError(
        "macro-as-value",
        `\`${name}!\` needs its input in brackets`,
        use.token,
        {
          label: `write \`${name}!(…)\`, \`${name}![…]\` or \`${name}! { … }\``,
        },
      );
    throw new CompileError(
      "macro-as-value",
      `\`${name}\` is a macro, but is used here without \`!\``,
      use.token,
      {
        label: `write \`${name}!(…)\``,
        help: "a macro has no value at run time; if a lint fix has removed the `!`, turn that rule off for this file",
      },
    );
  }
}

function localMacroNamed(
  { module, walk }: Run,
  { token, ownScope }: Node,
  loader: ModuleLoader,
): string | null {
  // A template may wrap the global that its macro is named after.
  if (token.mark !== null && token.text in globalThis) return null;
  const here = contextAt(module, { scope: ownScope, order: walk.order }, token.mark);
  return (findMacro([token], here, loader) ?? fromTemplate(here, token)) === null
    ? null
    : token.text;
}

function importedMacroNamed(use: Node, imports: MacroImports, loader: ModuleLoader): string | null {
  let entity = imports.get(use.binding!) ?? null;
  let name = use.token.text;
  for (
    let node = use;
    entity?.kind === "namespace" && node.container.kind === "member";
    node = node.container
  ) {
    const namespace: Entity = entity;
    const member = node.container.textAt(2);
    entity = loader.probe(() => {
      const found = memberOf(namespace, [member], loader);
      return found?.kind === "macro" || found?.kind === "namespace" ? found : null;
    });
    name += `.${member}`;
  }
  return entity?.kind === "macro" ? name : null;
}

/** The imports of macros that the output does not mention. Stubs mention those that they `offer`. */
export function unneededMacroImports(
  { findings, target }: Run,
  imports: MacroImports,
  uses: readonly Node[],
  stubUses: readonly StubUse[],
  offered: readonly Binding[],
): Binding[] {
  const needed = new Set(offered);
  // An ejected file no longer exports a macro that it imports.
  for (const { binding, kind } of uses)
    if (
      binding !== null &&
      (kind !== "export-reference" ||
        target.kind !== "eject" ||
        imports.get(binding)?.kind !== "macro")
    )
      needed.add(binding);
  for (const { route } of stubUses) needed.add(route[0].binding);
  const isUnneeded = ([binding, { kind }]: [Binding, Entity]): boolean =>
    !needed.has(binding) && (kind === "macro" || findings.calledImports.has(binding));
  return [...imports].filter(isUnneeded).map(([binding]) => binding);
}

/** Of `bindings`, those that are not imports, or only of types, are left alone. */
export function dropImports(bindings: Iterable<Binding>): void {
  const statements = new Map<Node, Node[]>();
  for (const binding of new Set(bindings)) {
    const from = importOf(binding);
    if (from === null || from.isTypeOnly || binding.declarations.length === 0) continue;
    getOrInsert(statements, from.statement, () => []).push(binding.declarations[0]);
  }
  for (const [statement, names] of statements) dropNames(statement, names);
}

function dropNames(statement: Node, names: readonly Node[]): void {
  const list = statement.child("import-list");
  const outside = statement.children().filter((node) => node.binding !== null);
  const keptOutside = outside.filter((name) => !names.includes(name));
  const listed = names.filter((name) => !outside.includes(name));
  if (listed.length > 0) removeListItems(listed.map(ownerOf));
  const isListEmpty = list === undefined || list.children().every(isRemoved);
  if (keptOutside.length === 0 && isListEmpty) return remove(statement.container, statement);
  // With `verbatimModuleSyntax`, `import { type A } from "a"` would still load the module.
  if (
    keptOutside.length === 0 &&
    outside.length === 0 &&
    list!.children().every((item) => isRemoved(item) || item.kind === "types")
  ) {
    standIn(statement, statement.parts[0], "generated").setParts([
      generated("import type", firstToken(statement)),
    ]);
    for (const item of list!.children())
      if (item.kind === "types") remove(item.children()[0], item.children()[0].parts[0]);
    return;
  }
  if (outside.length > 0 && !keptOutside.includes(outside[0])) {
    removeListItems([outside[0]]);
  } else if (outside.length > keptOutside.length || (list !== undefined && isListEmpty)) {
    // All from the comma to `from` goes.
    const from = statement.parts.findLastIndex((_, i) => statement.textAt(i) === "from");
    for (const part of statement.parts.slice(statement.parts.indexOf(outside[0]) + 1, from))
      remove(statement, part);
  }
}
