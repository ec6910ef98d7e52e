// The state of one run of the pipeline over one file. Runs share nothing but the modules that they
// import, so any number may be under way at once.

import type { CompileError, Warning } from "../syntax/compile-error.ts";
import { type Budget, type Limits, placeLimit } from "../syntax/limits.ts";
import type { ParserDriver } from "../syntax/parser/driver.ts";
import { getOrInsert } from "../syntax/maps.ts";
import type { Expansion, Site } from "../syntax/tokens/origin.ts";
import type { TokenStream } from "../syntax/tokens/token-stream.ts";
import type { Token } from "../syntax/tokens/token.ts";
import type { Node } from "../syntax/tree/node.ts";
import type { Scope } from "../syntax/tree/scopes.ts";
import type { Environment } from "./environment.ts";
import { Findings } from "./findings.ts";
import type { StepAttempt, Tickets } from "./jobs.ts";
import type { Macro } from "./macro.ts";
import type { ModuleLoader } from "./module-loader.ts";
import type { Module } from "./module.ts";
import type { Observer, TypeCheckHooks } from "./observer.ts";

/** What the output is for. */
export type Target =
  /** It runs. The imports of macros and all build-time code are left out. */
  | { readonly kind: "bundle" }
  /** It runs at build time, so procedural macros stay functions. */
  | { readonly kind: "build-time" }
  /** A type checker or linter reads it, and wants what a bundle is spared. It never runs. */
  | { readonly kind: "checker"; readonly hooks: TypeCheckHooks }
  /**
   * People keep it in place of the source, so it has no stubs. `helpers` has an entry for each file that
   * is ejected. Callers add the helpers that they import from it, and it then exports just those.
   * So all files are expanded twice, and the second output counts.
   */
  | { readonly kind: "eject"; readonly helpers: ReadonlyMap<string, Set<string>> }
  /** There is no output. Another file imports this one, and needs its top-level names and exports. */
  | { readonly kind: "import" };

/** Where the source map leads a template's token. With "none", the map has no segment at all. */
export type MapDetail = "none" | "calls" | "templates";

export interface RunSettings {
  readonly target: Target;
  readonly limits: Limits;
  readonly environment: Environment;
  readonly observer?: Observer | undefined;
  /** Whether each edit lists its tokens, for a tool that asks where a piece of output came from. */
  readonly tracksTokens?: boolean | undefined;
  /** By default, "calls". */
  readonly mapDetail?: MapDetail | undefined;
  /** The names that markup around the code may use, as in a Vue component. */
  readonly outerNames?: ReadonlySet<string> | undefined;
  /** Set if this run is a rehearsal. */
  readonly rehearser?: Rehearser | undefined;
}

/** How a run gets at build-time code out of turn. See `expansion/rehearsals.ts`. */
export interface Rehearser {
  readonly tickets: Tickets;
  /** Starts the calls that the walk has yet to come to. */
  lookAhead(loader: ModuleLoader): void;
  /**
   * Evaluates each `comptime!` that another macro waits for, as far as it can, and tells whether it
   * got any value. A rehearsal has no such function.
   */
  readonly evaluateEarly: ((loader: ModuleLoader) => boolean) | null;
}

/** A call, a definition or unknown code, waiting for the walk to come to it. */
export interface Task {
  readonly node: Node;
  readonly scope: Scope;
  /** The expansion in whose output it stands. */
  readonly within: Expansion | null;
  /** Set for a definition. */
  readonly macro: Macro | null;
}

/** The call that the walk is at. Calls that are expanded eagerly count as standing there too. */
export interface CallContext {
  readonly run: Run;
  readonly task: Task;
  readonly loader: ModuleLoader;
  readonly attempt: StepAttempt;
  /** `trees` with every call in them expanded, for a macro that wants that of a part of its input. */
  expandEagerly(trees: TokenStream, within: Expansion): TokenStream;
  /** What a call that stands elsewhere expands to, for one who reads a declaration. The call stays. */
  expandAside(call: readonly Token[], module: Module, scope: Scope): TokenStream;
  /** Set while that is under way: where the call stands. */
  readonly aside?: Site & { readonly module: Module };
}

const NO_NAMES: ReadonlySet<string> = new Set();

export class Run {
  readonly module: Module;
  readonly target: Target;
  readonly environment: Environment;
  readonly observer: Observer | null;
  readonly tracksTokens: boolean;
  readonly mapDetail: MapDetail;
  readonly outerNames: ReadonlySet<string>;
  readonly rehearser: Rehearser;
  readonly parser: ParserDriver;
  readonly budget: Budget;
  readonly findings = new Findings();
  readonly warnings: Warning[] = [];
  readonly walk = new Walk();
  readonly #states = new Map<() => object, object>();

  constructor(module: Module, settings: RunSettings, rehearser: Rehearser) {
    this.module = module;
    this.target = settings.target;
    this.environment = settings.environment;
    this.observer = settings.observer ?? null;
    this.tracksTokens = settings.tracksTokens ?? false;
    this.mapDetail = settings.mapDetail ?? "calls";
    this.outerNames = settings.outerNames ?? NO_NAMES;
    this.rehearser = rehearser;
    this.parser = module.parser;
    this.budget = module.parser.budget;
  }

  /**
   * What a built-in keeps for this file, which `create` makes on first use. A `WeakMap` by runs would
   * not do: V8's minor collections keep its values, and through them every file that is done with.
   */
  stateOf<State extends object>(create: () => State): State {
    return getOrInsert(this.#states, create, create) as State;
  }

  /** Does `work`. A limit that it reaches is reported at `place`. */
  guard<T>(place: Token, within: Expansion | null, work: () => T): T {
    const { depth } = this.parser;
    try {
      return work();
    } catch (error) {
      this.parser.depth = depth;
      throw placeLimit(error, this.budget.limits, place.origin?.sourceCall ?? place, within);
    }
  }
}

/** How far the walk over a file's calls has come. */
export class Walk {
  /** The next task is the last. */
  readonly tasks: Task[] = [];
  /** Those that wait until no other is left. */
  readonly postponed: Task[] = [];
  hasPassedAll = false;
  /** How many tasks it has passed. */
  order = 0;
  callCount = 0;
  tokenCount = 0;
  isUnderWay = false;
  /** The error that ended it, which every later attempt gets too. */
  error: CompileError | null = null;

  /** Puts tasks, given in source order, before all that are waiting. */
  schedule(tasks: readonly Task[]): void {
    for (let i = tasks.length - 1; i >= 0; i--) this.tasks.push(tasks[i]);
  }
}

/** Set if the output is for a type checker. */
export function hooksOf({ target }: Run): TypeCheckHooks | undefined {
  return target.kind === "checker" ? target.hooks : undefined;
}

/** Whether the output is TypeScript that only a checker reads, so that it may say things in types alone. */
export function isTypeChecked({ target, module }: Run): boolean {
  return target.kind === "checker" && module.source.dialect.typescript;
}
