// From a file whose calls are all expanded to its text and its map.

import MagicString from "magic-string";
import { importHelpersOfBuildTimeCode } from "../expansion/procedural/added-imports.ts";
import { warnOfShadowedMacros } from "../expansion/shadowed-macros.ts";
import type { ModuleLoader } from "../model/module-loader.ts";
import type { Module } from "../model/module.ts";
import { hooksOf, type Run } from "../model/run.ts";
import { append } from "../syntax/tree/edit.ts";
import { Comptime } from "./build-time/comptime.ts";
import { placeHoisted } from "./build-time/hoisted.ts";
import {
  isBuildTimeFile,
  rejectExportedValues,
  removeBuildTimeCode,
} from "./build-time/macro-files.ts";
import { writeAddedImports } from "./linking/added-imports.ts";
import { planAliases } from "./linking/aliases.ts";
import { planEjection, writeEjection } from "./linking/ejection.ts";
import { planForwarding } from "./linking/forwarding.ts";
import {
  dropImports,
  findMacroImports,
  rejectMacrosAsValues,
  unneededMacroImports,
} from "./linking/imports.ts";
import { linkHelpers } from "./linking/links.ts";
import { keepAsModule } from "./linking/module-syntax.ts";
import { planStubs } from "./linking/stub-plans.ts";
import { writeStubUses } from "./linking/stub-uses.ts";
import { removePrivateDefinitions, writeStubs } from "./linking/stubs.ts";
import { lowerBlocks } from "./lowering/blocks.ts";
import { joinLists } from "./lowering/lists.ts";
import { FreshNames } from "./names/fresh.ts";
import { chooseNames } from "./names/hygiene.ts";
import { resolveReferences } from "./names/references.ts";
import { Passes } from "./passes.ts";
import { type Edit, editsOf } from "./print/edits.ts";
import { emptyMapOf, type SourceMap, sourceMapOf } from "./print/source-map.ts";
import { TemplatePlaces } from "./print/template-places.ts";

export interface Emitted {
  readonly code: string;
  readonly map: SourceMap;
  readonly edits: readonly Edit[];
}

const PASSES = new Passes<{ readonly run: Run; readonly loader: ModuleLoader }>()
  // These read other modules, and so may be suspended.
  .add(({ run, loader }) => expandDefinitionSites(run.module, loader))
  .add(({ run }) => checkRequirements(run))
  .add(({ run }) => placeHoisted(run))
  .add(({ run }) => rejectExportedValues(run.module))
  .add(({ run, loader }) => importHelpersOfBuildTimeCode(run, loader))
  .add(({ run, loader }) => ({ imports: findMacroImports(run, loader) }))
  .add(({ run, imports }) => ({ references: resolveReferences(run, [...imports.keys()]) }))
  .add(({ run, references, imports, loader }) =>
    rejectMacrosAsValues(run, references.uses, imports, loader),
  )
  .add(({ run, imports }) => warnOfShadowedMacros(run, imports.keys()))
  .add(({ run, loader }) => ({ stubs: planStubs(run, loader) }))
  .add(({ run, loader }) => ({ ejection: planEjection(run, loader) }))
  .add(({ stubs, ejection }) => ({
    offered:
      ejection?.aliases.map(({ binding }) => binding) ??
      stubs.flatMap(({ helpers }) => [...helpers.keys()]),
  }))
  .add(({ run, offered, loader }) => ({ aliases: planAliases(run, offered, loader) }))
  .add(({ run, loader }) => ({ forwarding: planForwarding(run, loader) }))
  .add(({ run, references, loader }) => ({
    links: linkHelpers(run, references.helperUses, loader),
  }))
  .add(({ references, links }) => ({ uses: [...references.uses, ...links.uses] }))
  .add(({ run, offered }) => ({ comptime: new Comptime(run, offered) }))
  .add(({ run, imports, uses, links, offered, comptime }) => ({
    unneeded: isBuildTimeFile(run)
      ? run.module.declarations.all.filter((binding) => !offered.includes(binding))
      : [
          ...unneededMacroImports(run, imports, uses, links.stubUses, offered),
          ...comptime.buildTimeOnly,
        ],
  }))

  // These change the shape of the tree. Lowering moves declarations, so names are chosen after it.
  .add(({ run }) => ({ fresh: new FreshNames(run) }))
  .add(({ run, stubs }) => removePrivateDefinitions(run.module, stubs))
  .add(({ run, unneeded }) => dropImports(run.target.kind === "checker" ? [] : unneeded))
  .add(({ run }) => joinLists(run.findings.lists))
  .add(({ run, fresh }) => lowerBlocks(run, fresh))
  .add(({ run, references: { contested }, uses, links, fresh }) =>
    chooseNames(run, { contested, uses }, links.stubUses, fresh),
  )

  // These write code that mentions names, which are now final.
  .add(({ run, links, fresh }) => writeStubUses(run.module, links.stubUses, fresh))
  .add(({ run, unneeded }) => hooksOf(run)?.named(run.module.declarations.all, unneeded))
  .add(({ run, comptime, fresh, loader }) =>
    isBuildTimeFile(run) ? removeBuildTimeCode(run) : comptime.evaluateAll(fresh, loader),
  )
  .add(({ run, stubs, aliases, fresh }) => writeStubs(run, stubs, aliases, fresh))
  .add(({ run, links, unneeded }) =>
    writeAddedImports(run, links, run.target.kind === "checker" ? [] : unneeded),
  )
  .add(({ run, ejection }) => void (ejection && writeEjection(run.module, ejection)))
  .add(({ run, forwarding }) =>
    forwarding.forEach((text) => append(run.module.root, `\n${text}\n`)),
  )
  .add(({ run }) => keepAsModule(run))

  .add(({ run }) => ({
    templates: run.mapDetail === "templates" ? new TemplatePlaces(run.module.source) : null,
  }))
  .add(({ run, templates }) => ({ edits: editsOf(run, templates) }))
  .add(({ run, edits }) => ({ code: applyEdits(run.module.source.text, edits) }))
  .add(({ run: { module, mapDetail }, edits, code, templates }) => ({
    map:
      mapDetail === "none"
        ? emptyMapOf(module.source)
        : sourceMapOf(module.file.tape, edits, code, templates),
  }));

/** Gives the function that emits. After a `Suspension`, call that again. */
export function createEmitter(run: Run, loader: ModuleLoader): () => Emitted {
  return PASSES.start({ run, loader });
}

/** A template's helper may be declared by a call in the template's own file. */
function expandDefinitionSites(module: Module, loader: ModuleLoader): void {
  if (module.file.tooDeep !== null) throw module.file.tooDeep;
  const modules = new Set([module]);
  for (const { deferred, routes } of modules) {
    deferred.expand(loader);
    for (const macro of routes.keys()) modules.add(macro.module);
  }
}

function checkRequirements({ findings }: Run): void {
  for (const check of findings.requirements) {
    const error = check();
    if (error !== null) throw error;
  }
}

function applyEdits(source: string, edits: readonly Edit[]): string {
  const output = new MagicString(source);
  for (const { start, end, text } of edits) {
    if (start === end) output.appendLeft(start, text);
    else output.update(start, end, text);
  }
  return output.toString();
}
