// Vite's dev server keeps a module's transform when one of its imports changes, and knows nothing of
// an import that expansion dropped. So who depends on what is kept here. `addWatchFile` would not
// do: it makes every file that was read an import, so hot updates would spread too far.

import { sep } from "node:path";
import type { DevEnvironment, EnvironmentModuleNode } from "vite";
import { mayUseMacros } from "../../pipeline.ts";
import { withSlashes } from "../../project/paths.ts";
import { stemOf } from "../../project/resolve/file-candidates.ts";
import { isComponentPath } from "../../syntax/source.ts";
import { OWN_ID } from "../shared/module-id.ts";
import type { Outcome } from "../shared/outcome.ts";

export interface Change {
  readonly file: string;
  readonly event: "create" | "update" | "delete";
}

/** A module of one environment that depends on other files. */
export interface Caller {
  readonly environment: DevEnvironment;
  readonly id: string;
  readonly file: string;
  /** Transforms the text that it was last given, or another. */
  readonly transform: (source?: string) => Promise<Outcome>;
}

export class Callers {
  /** Has the dev server's watcher cover a file. */
  watch: (file: string) => void = () => {};
  readonly #known = new Map<string, { caller: Caller; outcome: Outcome }>();
  /** For each transform under way, the changes since it began. */
  readonly #underWay = new Set<Change[]>();

  /** Transforms the module and records what it depends on. */
  async transform(caller: Caller): Promise<Outcome> {
    const changes: Change[] = [];
    this.#underWay.add(changes);
    const outcome = await caller.transform().finally(() => this.#underWay.delete(changes));
    if (changes.some((change) => affects(change, outcome))) return this.transform(caller);

    const { watchFiles, watchFolders, missingFiles, hasUnresolvedImport, error } = outcome;
    const key = `${caller.environment.name}:${caller.id}`;
    // Vite would keep a stylesheet for good, since no file of that name ever changes.
    for (const sheet of changedStylesheets(this.#known.get(key)?.outcome, outcome, caller))
      caller.environment.moduleGraph.invalidateModule(
        sheet,
        new Set(sheet.importers),
        Date.now(),
        true,
      );
    // Any component may get its first macro with the next edit, which is then previewed.
    if (
      watchFiles.size + missingFiles.size > 0 ||
      hasUnresolvedImport ||
      isComponentPath(caller.file)
    )
      this.#known.set(key, { caller, outcome });
    else this.#known.delete(key);
    for (const file of [...watchFiles, ...watchFolders, ...missingFiles]) this.watch(file);

    // A hot update passes over a module that was never analysed, which would leave the error up.
    const module = error && moduleOf(caller);
    if (module) module.isSelfAccepting ??= false;
    return outcome;
  }

  /** What the module of this id would be transformed to, were `source` its text. */
  async preview(id: string, source: string): Promise<string> {
    const outcome = await this.#known.get(`client:${id}`)?.caller.transform(source);
    return outcome?.output?.code ?? source;
  }

  /** Drops the transforms that the change may have made stale, and gives their files. */
  invalidate(change: Change): Set<string> {
    for (const changes of this.#underWay) changes.push(change);
    const files = new Set<string>();
    for (const [key, { caller, outcome }] of this.#known) {
      const module = moduleOf(caller);
      if (change.event === "delete" && change.file === caller.file) {
        this.#known.delete(key);
      } else if (module && affects(change, outcome)) {
        for (const part of partsOf(module, caller))
          caller.environment.moduleGraph.invalidateModule(part);
        files.add(caller.file);
      }
    }
    return files;
  }

  /**
   * The modules whose code is different after the change. Most files that a caller depends on were
   * only searched for macros, and an edit to one of those should not run the caller again.
   */
  async changedBy(change: Change, environment: DevEnvironment): Promise<EnvironmentModuleNode[]> {
    const affected = [...this.#known.values()].filter(
      ({ caller, outcome }) => caller.environment === environment && affects(change, outcome),
    );
    const modules = await Promise.all(
      affected.map(async ({ caller, outcome: before }) => {
        const after = await this.transform(caller);
        const module = isSameCode(before, after) ? undefined : moduleOf(caller);
        return [
          ...changedStylesheets(before, after, caller),
          ...(module ? partsOf(module, caller) : []),
        ];
      }),
    );
    return modules.flat();
  }

  /**
   * What to update after an edit to a caller itself, in place of `modules`: its stylesheets too, and
   * only those if its code is as it was.
   */
  async restyledBy(
    file: string,
    read: () => string | Promise<string>,
    modules: EnvironmentModuleNode[],
    environment: DevEnvironment,
  ): Promise<EnvironmentModuleNode[]> {
    const key = `${environment.name}:${withSlashes(file)}`;
    const known = this.#known.get(key);
    if (known === undefined) return modules;
    if (known.outcome.stylesheets.size === 0) {
      // No transform tells of a plain file that has lost its last macro.
      if (!OWN_ID.test(file) && !mayUseMacros(await read())) this.#known.delete(key);
      return modules;
    }
    const { caller, outcome: before } = known;
    const source = await read();
    const after = await this.transform({
      ...caller,
      transform: (text = source) => caller.transform(text),
    });
    const stays = isSameCode(before, after) ? moduleOf(caller) : undefined;
    return [
      ...changedStylesheets(before, after, caller),
      ...modules.filter((module) => module !== stays),
    ];
  }
}

function isSameCode(before: Outcome, after: Outcome): boolean {
  return !before.error && !after.error && before.output?.code === after.output?.code;
}

function changedStylesheets(
  before: Outcome | undefined,
  after: Outcome,
  { environment }: Caller,
): EnvironmentModuleNode[] {
  return [...after.stylesheets]
    .filter(([path, content]) => before?.stylesheets.get(path) !== content)
    .flatMap(([path]) => [...(environment.moduleGraph.getModulesByFile(withSlashes(path)) ?? [])]);
}

function affects({ file, event }: Change, outcome: Outcome): boolean {
  const { watchFiles, missingFiles, hasUnresolvedImport } = outcome;
  if (watchFiles.has(file) || missingFiles.has(file)) return true;
  // A missing path may have come as a folder.
  const folders = [...outcome.watchFolders, ...missingFiles];
  if (folders.some((folder) => (file + sep).startsWith(folder + sep))) return true;
  if (event !== "create") return false;
  const stem = stemOf(file);
  return hasUnresolvedImport || [...watchFiles].some((watched) => stemOf(watched) === stem);
}

function moduleOf({ environment, id }: Caller): EnvironmentModuleNode | undefined {
  return environment.moduleGraph.getModuleById(id);
}

/** A framework may serve a component's script as a module of its own. */
function partsOf(module: EnvironmentModuleNode, { file }: Caller): EnvironmentModuleNode[] {
  const imported = isComponentPath(file) ? [...module.importedModules] : [];
  return [module, ...imported.filter((part) => part.file === module.file)];
}
