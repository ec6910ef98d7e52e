// From a file whose calls are all expanded to its text and its map.

import MagicString from "magic-string";
import type { Host } from "../expansion/host.ts";
import type { Module } from "../expansion/module.ts";
import type { Node } from "../syntax/node.ts";
import type { Binding } from "../syntax/scopes.ts";
import { removeBuildTimeCode } from "./build-time-files.ts";
import { Comptime } from "./comptime.ts";
import { type Edit, editsOf } from "./edits.ts";
import { FreshNames } from "./fresh.ts";
import { writeHelperUses } from "./helpers.ts";
import { chooseNames } from "./hygiene.ts";
import {
  dropImports,
  findMacroImports,
  rejectMacrosAsValues,
  unneededMacroImports,
  writeAddedImports,
} from "./imports.ts";
import { joinLists } from "./lists.ts";
import { lowerBlocks } from "./lowering/blocks.ts";
import { resolveReferences } from "./references.ts";
import { type SourceMap, sourceMapOf } from "./source-map.ts";
import { planStubs } from "./stub-plans.ts";
import { removePrivateDefinitions, writeStubs } from "./stubs.ts";

export interface Settled {
  readonly code: string;
  readonly map: SourceMap;
}

/** It may be suspended, and run again, up to the point where it starts to change the tree. */
export function settle(module: Module, host: Host): Settled {
  if (module.file.tooDeep !== null) throw module.file.tooDeep;
  expandHomes(module, host);
  for (const check of module.findings.requirements) {
    const fault = check();
    if (fault !== null) throw fault;
  }
  const imports = findMacroImports(module, host);
  const watched = new Set(module.definitions.all.map(({ name }) => name.text));
  for (const { name } of imports.keys()) watched.add(name);
  const { contested, uses, helperUses } = resolveReferences(module, watched);
  // A variable may have the name of an imported macro.
  for (const { name } of imports.keys())
    if (module.declarations.root.names?.get(name)?.length === 2) contested.add(name);
  rejectMacrosAsValues(module, uses, imports, host);
  const stubs = planStubs(module, host);

  const helpers = stubs.flatMap((stub) => [...stub.helpers.keys()]);
  const comptime = new Comptime(module, helpers);

  const fresh = new FreshNames(module);
  const stubUses = helperUses.map(({ node, route }) =>
    Object.assign(node, { binding: route[0].binding }),
  );
  const isBuildTimeCode = module.purpose === "expanded" && module.definitions.procedures.size > 0;
  const unneeded = isBuildTimeCode
    ? module.declarations.all.filter((binding) => !helpers.includes(binding))
    : [
        ...unneededMacroImports(module, imports, neededBindings([...uses, ...stubUses], helpers)),
        ...comptime.buildTimeOnly,
      ];
  removePrivateDefinitions(module, stubs);
  joinLists(module.findings.lists);
  lowerBlocks(module, fresh);
  dropImports(unneeded);
  chooseNames(module, contested, uses, stubUses, fresh);
  writeHelperUses(module, helperUses, fresh);
  if (isBuildTimeCode) removeBuildTimeCode(module, stubs);
  else comptime.evaluateAll(fresh);
  writeStubs(module, stubs, fresh);
  writeAddedImports(module);

  const edits = editsOf(module);
  const code = applyEdits(module.source.text, edits);
  return { code, map: sourceMapOf(module.source, module.file.starts, edits, code) };
}

/** A template's helper may be declared by a call in the template's own file. */
function expandHomes(module: Module, host: Host): void {
  const homes = new Set([module]);
  for (const home of homes) {
    home.expandCalls(host);
    for (const macro of home.routes.keys()) homes.add(macro.module);
  }
}

function neededBindings(uses: readonly Node[], helpers: readonly Binding[]): Set<Binding> {
  const needed = new Set(helpers);
  for (const { binding } of uses) if (binding !== null) needed.add(binding);
  return needed;
}

function applyEdits(source: string, edits: readonly Edit[]): string {
  const output = new MagicString(source);
  for (const { start, end, text } of edits) {
    if (start === end) output.appendLeft(start, text);
    else output.update(start, end, text);
  }
  return output.toString();
}
