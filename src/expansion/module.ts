// One file on its way through expansion: its tree, its names, and the calls that are left.

import { CompileError, type Warning } from "../syntax/compile-error.ts";
import { Budget, limitError, LimitReached, type Limits } from "../syntax/limits.ts";
import { firstToken, NO_PARTS, Node } from "../syntax/tree/node.ts";
import type { Expansion } from "../syntax/tokens/origin.ts";
import { read, type ReadFile } from "../syntax/lexer/reader.ts";
import { type Binding, Declarations, type Scope } from "../syntax/tree/scopes.ts";
import type { Source } from "../syntax/source.ts";
import { ParserDriver } from "../syntax/parser/driver.ts";
import { Token } from "../syntax/tokens/token.ts";
import { expandAttribute } from "./attributes/calls.ts";
import { expandCall } from "./calls.ts";
import type { Environment } from "./environment.ts";
import { type Entity, Exports } from "./resolve/exports.ts";
import { Findings } from "./findings.ts";
import type { ModuleLoader } from "./module-loader.ts";
import { Definitions, type Macro } from "./macro.ts";
import type { Route } from "./resolve/lookup.ts";
import type { Observer } from "./observer.ts";
import type { Reply } from "./procedural/protocol.ts";
import { Collector } from "./collect/collector.ts";
import { LazyRegions } from "./collect/lazy-regions.ts";
import { rejectMacrosInUnknown } from "./resolve/unresolved-calls.ts";

/** A call, a definition or unknown code, waiting for the walk to come to it. */
export interface Task {
  readonly node: Node;
  readonly scope: Scope;
  /** The expansion in whose output it stands. */
  readonly within: Expansion | null;
  readonly macro: Macro | null;
}

/** An import that an imported module's own expansion followed, and where that led. */
export interface ImportLink {
  readonly specifier: string;
  readonly importer: Source;
  readonly module: Module | null;
}

/**
 * An `imported` module is read only as far as its exports and top-level names go. One that is
 * expanded for `build-time` keeps the functions of its procedural macros.
 */
export type Purpose = "expanded" | "build-time" | "imported";

const NO_NAMES: ReadonlySet<string> = new Set();

export class Module {
  readonly source: Source;
  readonly purpose: Purpose;
  readonly environment: Environment;
  readonly file: ReadFile;
  readonly syntax: ParserDriver;
  readonly root: Node;
  readonly declarations = new Declarations();
  readonly definitions = new Definitions();
  readonly exports = new Exports(this);
  readonly findings = new Findings();
  readonly collector = new Collector(this);
  readonly lazyRegions: LazyRegions;
  readonly warnings: Warning[] = [];
  /** How each macro of another file was reached. */
  readonly routes = new Map<Macro, Route>();
  readonly importedMacros = new Map<Binding, Entity>();
  /** The imports that calls have gone through. */
  readonly calledImports = new Set<Binding>();
  readonly links: ImportLink[] = [];
  /** What build-time code has answered in the step at hand, should that be taken again. */
  readonly replies = new Map<string, Reply>();
  observer: Observer | null = null;
  /** The names that markup around the code may use. */
  outerNames: ReadonlySet<string> = NO_NAMES;
  /** Whether it has a definition, an attribute, or a call that turned out to be one. */
  usesMacros = false;
  /** How many tasks the walk has passed. */
  order = 0;
  callCount = 0;
  tokenCount = 0;
  /** The next task is the last. */
  readonly #tasks: Task[] = [];
  readonly #linked = new Set<string>();
  #callsBeforeStep = 0;
  #isWalking = false;
  #fault: CompileError | null = null;

  constructor(source: Source, purpose: Purpose, limits: Limits, environment: Environment) {
    this.environment = environment;
    this.source = source;
    this.purpose = purpose;
    this.lazyRegions = new LazyRegions((node, scope) => this.collector.collect(node, scope, null));
    this.syntax = new ParserDriver(new Budget(limits));
    const whole = new Token("group", "", 0, source, 0, 0, source.text.length);
    this.file = this.guard(whole, null, () => read(source, limits));
    whole.trees = this.file.trees;
    this.root = new Node("statements", NO_PARTS, whole);
    this.root.role = "statements";
    this.root.isUnparsed = true;
    this.guard(whole, null, () =>
      this.schedule(this.collector.collect(this.root, this.declarations.root, null)),
    );
  }

  get limits(): Limits {
    return this.syntax.budget.limits;
  }

  /** Whether its output is for a type checker or a linter, and never runs. */
  get isOnlyChecked(): boolean {
    return this.observer?.keeper !== undefined;
  }

  /** Puts tasks, given in source order, before all that are waiting. */
  schedule(tasks: readonly Task[]): void {
    for (let i = tasks.length - 1; i >= 0; i--) this.#tasks.push(tasks[i]);
  }

  /**
   * Expands every call, depth first and in source order. After a `Suspension` it goes on where it
   * was. In a cycle of imports it returns at once, and what is known so far has to do.
   */
  expandCalls(loader: ModuleLoader): void {
    if (this.#fault !== null) throw this.#fault;
    if (this.#isWalking || this.#tasks.length === 0) return;
    const recording = this.purpose === "imported" ? this.#recording(loader) : loader;
    this.#isWalking = true;
    try {
      while (this.#tasks.length > 0) this.#step(recording);
    } catch (error) {
      // Build-time code that ran out of time may fare better when it is tried again.
      if (error instanceof CompileError && error.code !== "proc-macro-failed") this.#fault = error;
      throw error;
    } finally {
      this.#isWalking = false;
    }
  }

  /** Runs `work`, and gives a limit that it reaches a place. */
  guard<T>(place: Token, within: Expansion | null, work: () => T): T {
    const { depth } = this.syntax;
    try {
      return work();
    } catch (error) {
      this.syntax.depth = depth;
      const overflowed = error instanceof RangeError && /call stack/i.test(error.message);
      const at = place.origin?.sourceCall ?? place;
      if (error instanceof LimitReached)
        throw limitError(this.limits, error.limit, error.span ?? at, { within });
      throw overflowed
        ? new CompileError("limit", "code is nested too deeply to be expanded", at, { within })
        : error;
    }
  }

  #step(loader: ModuleLoader): void {
    const task = this.#tasks[this.#tasks.length - 1];
    this.callCount = this.#callsBeforeStep;
    this.observer?.reached(task);
    const next = this.guard(firstToken(task.node), task.within, () => {
      if (task.node.kind === "call") return expandCall(this, task, loader);
      if (task.node.kind === "attributed") return expandAttribute({ module: this, task, loader });
      if (task.macro === null) rejectMacrosInUnknown(this, task, loader);
      else this.definitions.pass(task.macro, this.order);
      return [];
    });
    this.#tasks.pop();
    this.#callsBeforeStep = this.callCount;
    if (this.replies.size > 0) this.replies.clear();
    this.order++;
    this.schedule(next);
  }

  #recording(loader: ModuleLoader): ModuleLoader {
    return {
      peek: (specifier, importer) => loader.peek(specifier, importer),
      probe: (lookup) => loader.probe(lookup),
      pathOf: (specifier, importer) => loader.pathOf(specifier, importer),
      specifierIn: (source, specifier, from) => loader.specifierIn(source, specifier, from),
      isBuilt: (specifier, importer) => loader.isBuilt(specifier, importer),
      load: (specifier, importer) => {
        let module: Module | null = null;
        try {
          module = loader.load(specifier, importer);
        } catch (error) {
          // A broken module may be mended, and then this one must be expanded again.
          if (error instanceof CompileError) this.#link({ specifier, importer, module });
          throw error;
        }
        this.#link({ specifier, importer, module });
        return module;
      },
    };
  }

  #link(link: ImportLink): void {
    const key = `${link.specifier}\0${link.importer.path}`;
    if (!this.#linked.has(key)) this.links.push(link);
    this.#linked.add(key);
  }
}
