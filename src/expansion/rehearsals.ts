// A rehearsal is another run over the same file, whose output nobody sees. It may skip calls and take
// them out of order, which the real run must never do. All that passes between the two is tickets,
// and a ticket is only found by a call with the very same input, so a rehearsal cannot change the
// output. It serves two ends:
//
// - Calls that wait overlap. When one stops to await something, a rehearsal goes on past it and starts
//   the calls after it. The real run finds them under way.
// - `concat!("v", comptime!(major))` needs a value before the file is expanded, but `major` cannot be
//   printed until then. A rehearsal skips the `concat!`, expands the rest, and evaluates `major`.

import { Tickets, ValueNeeded } from "../model/jobs.ts";
import { type ModuleLoader, Suspension } from "../model/module-loader.ts";
import type { Rehearser, Run, RunSettings } from "../model/run.ts";
import { CompileError } from "../syntax/compile-error.ts";
import { moveOn, step } from "./expand.ts";
import { declareAtTop } from "./procedural/hoisting.ts";
import { crashError } from "./procedural/remarks.ts";

interface Rehearsal {
  readonly run: Run;
  finish(loader: ModuleLoader): unknown;
}

type OpenRehearsal = (settings: RunSettings) => Rehearsal;

export class Rehearsals implements Rehearser {
  tickets = new Tickets();
  readonly #settings: RunSettings;
  readonly #open: OpenRehearsal;
  #ahead: Run | undefined;
  /** One that was suspended. */
  #evaluating: Rehearsal | undefined;

  /** `settings` are those of the real run. */
  constructor(settings: RunSettings, open: OpenRehearsal) {
    this.#settings = settings;
    this.#open = open;
  }

  lookAhead(loader: ModuleLoader): void {
    if (this.#ahead !== undefined || !loader.canWait) return;
    const { run } = this.#rehearse(this.#settings.target.kind === "import" ? "import" : "bundle");
    const { tasks } = run.walk;
    run.walk.isUnderWay = true;
    const goOn = (): void => {
      while (tasks.length > 0 && this.#ahead === run) {
        try {
          step(run, loader);
        } catch (error) {
          // Whatever is really wrong is for the real run to report.
          const skipped = tasks.splice(-1);
          if (error instanceof Suspension)
            void error.ready.then(
              () => (tasks.push(...skipped), goOn()),
              () => {},
            );
        }
      }
    };
    this.#ahead = run;
    // The real run is in the middle of a step, and may hold modules that this one needs.
    queueMicrotask(goOn);
  }

  evaluateEarly(loader: ModuleLoader): boolean {
    const rehearsal = (this.#evaluating ??= this.#rehearse("build-time"));
    const { run } = rehearsal;
    run.walk.isUnderWay = true;
    while (run.walk.tasks.length > 0) stepOrSkip(run, loader);
    // They may be about what was skipped.
    run.findings.requirements.length = 0;
    rehearsal.finish(loader);
    this.#evaluating = undefined;
    return [...run.findings.valuesNeeded].some(({ value }) => value !== undefined);
  }

  /** Does `work`, which ends the real run unless it is suspended. */
  lastly<T>(work: () => T): T {
    let result: T;
    try {
      result = work();
    } catch (error) {
      if (!(error instanceof Suspension)) this.#end();
      throw error;
    }
    const [late] = this.#end();
    if (late !== undefined) throw late;
    return result;
  }

  /** Gives the errors of calls whose code threw after they had been expanded. */
  #end(): CompileError[] {
    const { all } = this.tickets;
    if (all.length === 0) return [];
    this.tickets = new Tickets();
    this.#ahead = this.#evaluating = undefined;
    return all.flatMap(({ job, expansion }) => {
      const crash = job?.release();
      return crash === undefined ? [] : crashError(crash, expansion);
    });
  }

  #rehearse(kind: "bundle" | "build-time" | "import"): Rehearsal {
    const { limits, environment } = this.#settings;
    const rehearser: Rehearser = {
      tickets: new Tickets(this.tickets),
      lookAhead: (loader) => this.lookAhead(loader),
      evaluateEarly: null,
    };
    return this.#open({ target: { kind }, limits, environment, rehearser });
  }
}

function stepOrSkip(run: Run, loader: ModuleLoader): void {
  const { walk, findings } = run;
  const { node, scope } = walk.tasks[walk.tasks.length - 1];
  try {
    step(run, loader);
  } catch (error) {
    if (!(error instanceof ValueNeeded || error instanceof CompileError)) throw error;
    findings.skipped.set(node, error instanceof CompileError ? error : null);
    if (error instanceof CompileError) return moveOn(walk, []);
    findings.valuesNeeded.add(error.ticket);
    moveOn(walk, declareAtTop(run, error.code, scope, error.expansion).tasks);
  }
}
