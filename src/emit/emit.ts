// From a file whose calls are all expanded to its text and its map.

import MagicString from "magic-string";
import { importHelpersOfBuildTimeCode } from "../expansion/procedural/added-imports.ts";
import type { ModuleLoader } from "../expansion/module-loader.ts";
import type { Module } from "../expansion/module.ts";
import type { Binding } from "../syntax/tree/scopes.ts";
import { rejectExportedValues, removeBuildTimeCode } from "./build-time/macro-files.ts";
import { Comptime } from "./build-time/comptime.ts";
import { type Edit, editsOf } from "./print/edits.ts";
import { FreshNames } from "./names/fresh.ts";
import { writeHelperUses } from "./linking/helpers.ts";
import { chooseNames } from "./names/hygiene.ts";
import {
  dropImports,
  findMacroImports,
  type MacroImports,
  rejectMacrosAsValues,
  unneededMacroImports,
  writeAddedImports,
} from "./linking/imports.ts";
import { joinLists } from "./lowering/lists.ts";
import { lowerBlocks } from "./lowering/blocks.ts";
import { type References, resolveReferences } from "./names/references.ts";
import { type SourceMap, sourceMapOf } from "./print/source-map.ts";
import { planStubs, type StubPlan } from "./linking/stub-plans.ts";
import { removePrivateDefinitions, writeStubs } from "./linking/stubs.ts";

export interface Emitted {
  readonly code: string;
  readonly map: SourceMap;
  readonly edits: readonly Edit[];
}

/** All that has to be known of other modules before the tree can change. */
interface Plan {
  readonly imports: MacroImports;
  readonly references: References;
  readonly stubs: readonly StubPlan[];
}

export class Emitter {
  readonly #module: Module;
  readonly #fresh: FreshNames;
  #named: { readonly stubs: readonly StubPlan[]; readonly comptime: Comptime } | undefined;

  constructor(module: Module) {
    this.#module = module;
    this.#fresh = new FreshNames(module);
  }

  /** After a `Suspension`, call it again. */
  proceed(loader: ModuleLoader): Emitted {
    const module = this.#module;
    const fresh = this.#fresh;
    const { stubs, comptime } = (this.#named ??= lowerAndName(module, plan(module, loader), fresh));
    if (isBuildTimeCode(module)) removeBuildTimeCode(module);
    else comptime.evaluateAll(fresh, loader);
    writeStubs(module, stubs, fresh);
    writeAddedImports(module);

    const edits = editsOf(module);
    const code = applyEdits(module.source.text, edits);
    return { code, edits, map: sourceMapOf(module.file.tape, edits, code) };
  }
}

function plan(module: Module, loader: ModuleLoader): Plan {
  if (module.file.tooDeep !== null) throw module.file.tooDeep;
  expandHomes(module, loader);
  for (const check of module.findings.requirements) {
    const fault = check();
    if (fault !== null) throw fault;
  }
  if (module.definitions.procedures.size > 0) rejectExportedValues(module);
  importHelpersOfBuildTimeCode(module, loader);
  const imports = findMacroImports(module, loader);
  const references = resolveReferences(module, [...imports.keys()]);
  rejectMacrosAsValues(module, references.uses, imports, loader);
  return { imports, references, stubs: planStubs(module, loader) };
}

function lowerAndName(
  module: Module,
  { imports, references, stubs }: Plan,
  fresh: FreshNames,
): { stubs: readonly StubPlan[]; comptime: Comptime } {
  const helpers = stubs.flatMap((stub) => [...stub.helpers.keys()]);
  const comptime = new Comptime(module, helpers);
  const unneeded = isBuildTimeCode(module)
    ? module.declarations.all.filter((binding) => !helpers.includes(binding))
    : [
        ...unneededMacroImports(module, imports, neededBindings(references, helpers)),
        ...comptime.buildTimeOnly,
      ];

  removePrivateDefinitions(module, stubs);
  joinLists(module.findings.lists);
  lowerBlocks(module, fresh);
  const keeper = module.observer?.keeper;
  if (keeper === undefined) dropImports(unneeded);
  chooseNames(module, references, fresh);
  writeHelperUses(module, references.helperUses, fresh);
  keeper?.named(module.declarations.all, unneeded);
  return { stubs, comptime };
}

/** Whether it defines procedural macros, and is being expanded for a bundle. */
function isBuildTimeCode({ purpose, definitions }: Module): boolean {
  return purpose === "expanded" && definitions.procedures.size > 0;
}

/** A template's helper may be declared by a call in the template's own file. */
function expandHomes(module: Module, loader: ModuleLoader): void {
  const homes = new Set([module]);
  for (const home of homes) {
    home.expandCalls(loader);
    for (const macro of home.routes.keys()) homes.add(macro.module);
  }
}

function neededBindings(
  { uses, helperUses }: References,
  helpers: readonly Binding[],
): Set<Binding> {
  const needed = new Set(helpers);
  for (const { binding } of uses) if (binding !== null) needed.add(binding);
  for (const { route } of helperUses) needed.add(route[0].binding);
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
