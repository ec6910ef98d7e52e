// The way of one file, from its text to its expansion. Every host, tool and the playground take it.
//
//   read     the text becomes token trees                              syntax/
//   collect  the trees are parsed as far as macros reach; scopes,      expansion/collect/
//            definitions and calls are noted
//   expand   each call is matched, transcribed, parsed in its          expansion/expand.ts
//            position and collected in turn, depth first
//   emit     names are linked and chosen, blocks are lowered, and      emit/emit.ts
//            the changes are printed with their source map

import { createEmitter, type Emitted } from "./emit/emit.ts";
import { forwardsAliases } from "./emit/linking/forwarding.ts";
import { PRELUDE } from "./expansion/built-ins/table.ts";
import { collect } from "./expansion/collect/collector.ts";
import { expand } from "./expansion/expand.ts";
import { type Exclusion, rejectImportedCalls } from "./expansion/unexpanded-calls.ts";
import { Rehearsals } from "./expansion/rehearsals.ts";
import type { ModuleLoader } from "./model/module-loader.ts";
import { Module } from "./model/module.ts";
import { Run, type RunSettings, type Target } from "./model/run.ts";
import { prescan } from "./syntax/lexer/prescan.ts";
import { read } from "./syntax/lexer/reader.ts";
import type { Source } from "./syntax/source.ts";

/** False if `code` surely holds no definition, call or attribute, and so needs no pipeline. */
export function mayUseMacros(code: string): boolean {
  return prescan(code, PRELUDE);
}

/** Whether the pipeline may change the file. That is nearly always a matter of its text alone. */
export function needsPipeline(code: string, path: string, target?: Target): boolean {
  return mayUseMacros(code) || changesBarrel(path, target);
}

/** A barrel uses no macro, but it may have to pass on their helpers, or, once ejected, drop them. */
function changesBarrel(path: string, target: Target | undefined): boolean {
  return target?.kind === "eject" || forwardsAliases(path);
}

export class Pipeline {
  readonly run: Run;
  readonly #rehearsals: Rehearsals;
  #emit: (() => Emitted) | undefined;

  /** Reads and collects, for which nothing is needed of other files. */
  constructor(source: Source, settings: RunSettings) {
    const rehearsals = new Rehearsals(settings, (other) => new Pipeline(source, other));
    const module = new Module(source, read(source, settings.limits), settings.limits, {
      collect: (node, scope) => collect(run, node, scope, null),
      expand: (loader) =>
        run.target.kind === "import" && !run.walk.isUnderWay
          ? rehearsals.lastly(() => expand(run, loader))
          : expand(run, loader),
    });
    const run = new Run(module, settings, settings.rehearser ?? rehearsals);
    const { root, declarations } = module;
    run.guard(root.token, null, () =>
      run.walk.schedule(collect(run, root, declarations.root, null)),
    );
    this.run = run;
    this.#rehearsals = rehearsals;
  }

  /**
   * Expands and emits. Gives `null` if the file turns out to use no macro. If the loader throws a
   * `Suspension`, call this again once that is ready: it goes on where it was.
   */
  finish(loader: ModuleLoader): Emitted | null {
    const { run } = this;
    return this.#rehearsals.lastly(() => {
      expand(run, loader);
      if (!run.module.usesMacros && !changesBarrel(run.module.source.path, run.target)) return null;
      this.#emit ??= createEmitter(run, loader);
      return run.guard(run.module.root.token, null, this.#emit);
    });
  }

  /** In place of `finish`, for code that is to stay as it is. */
  refuseCalls(loader: ModuleLoader, exclusion: Exclusion): void {
    const { run } = this;
    run.guard(run.module.root.token, null, () => rejectImportedCalls(run, loader, exclusion));
  }
}
