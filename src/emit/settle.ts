// From a file whose calls are all expanded to its text and its map.

import MagicString from "magic-string";
import { importHelpersOfBuildTimeCode } from "../expansion/added-imports.ts";
import type { Host } from "../expansion/host.ts";
import type { Module } from "../expansion/module.ts";
import type { Binding } from "../syntax/scopes.ts";
import { rejectExportedValues, removeBuildTimeCode } from "./build-time-files.ts";
import { Comptime } from "./comptime.ts";
import { type Edit, editsOf } from "./edits.ts";
import { FreshNames } from "./fresh.ts";
import { writeHelperUses } from "./helpers.ts";
import { chooseNames } from "./hygiene.ts";
import {
  dropImports,
  findMacroImports,
  type MacroImports,
  rejectMacrosAsValues,
  unneededMacroImports,
  writeAddedImports,
} from "./imports.ts";
import { joinLists } from "./lists.ts";
import { lowerBlocks } from "./lowering/blocks.ts";
import { type References, resolveReferences } from "./references.ts";
import { type SourceMap, sourceMapOf } from "./source-map.ts";
import { planStubs, type StubPlan } from "./stub-plans.ts";
import { removePrivateDefinitions, writeStubs } from "./stubs.ts";

export interface Settled {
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

export class Settling {
  readonly #module: Module;
  readonly #fresh: FreshNames;
  #named: { readonly stubs: readonly StubPlan[]; readonly comptime: Comptime } | undefined;

  constructor(module: Module) {
    this.#module = module;
    this.#fresh = new FreshNames(module);
  }

  /** After a `Suspension`, call it again. */
  proceed(host: Host): Settled {
    const module = this.#module;
    const fresh = this.#fresh;
    const { stubs, comptime } = (this.#named ??= lowerAndName(module, plan(module, host), fresh));
    if (isBuildTimeCode(module)) removeBuildTimeCode(module);
    else comptime.evaluateAll(fresh, host);
    writeStubs(module, stubs, fresh);
    writeAddedImports(module);

    const edits = editsOf(module);
    const code = applyEdits(module.source.text, edits);
    return { code, edits, map: sourceMapOf(module.file.tape, edits, code) };
  }
}

function plan(module: Module, host: Host): Plan {
  if (module.file.tooDeep !== null) throw module.file.tooDeep;
  expandHomes(module, host);
  for (const check of module.findings.requirements) {
    const fault = check();
    if (fault !== null) throw fault;
  }
  if (module.definitions.procedures.size > 0) rejectExportedValues(module);
  importHelpersOfBuildTimeCode(module, host);
  const imports = findMacroImports(module, host);
  const references = resolveReferences(module, [...imports.keys()]);
  rejectMacrosAsValues(module, references.uses, imports, host);
  return { imports, references, stubs: planStubs(module, host) };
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
function expandHomes(module: Module, host: Host): void {
  const homes = new Set([module]);
  for (const home of homes) {
    home.expandCalls(host);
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
