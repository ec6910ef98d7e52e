// Expands a file as far as it can be: after each error the text is repaired, and expanded again.

import type { Diagnostic, Place } from "../../diagnostics/diagnostic.ts";
import type { Call, LocalMacro } from "../../inspection/inspector.ts";
import { TypeCheckInspector } from "../../inspection/type-check-inspector.ts";
import type { FileRange, Range } from "../../inspection/segments.ts";
import {
  type FailedInspection,
  type Inspected,
  type InspectRequest,
  inspect,
} from "../../inspection/inspect.ts";
import { findLineStarts } from "../../syntax/source.ts";
import { PatchedText } from "./patched-text.ts";
import type { Problem } from "./problem.ts";
import { contains, rangeAt } from "./ranges.ts";
import { repairOf } from "./repairs.ts";
import { wordAt } from "./rough-tokens.ts";

export interface Recovered {
  /** The text that was expanded in the end. The offsets of `expansion` count in it. */
  readonly patched: PatchedText;
  /** `null` if no repair helped. */
  readonly expansion: (Inspected & { readonly inspector: TypeCheckInspector }) | null;
  readonly problems: readonly Problem[];
  /** The parts of the source that were repaired. */
  readonly damaged: readonly Range[];
  readonly calls: readonly Call[];
  readonly definitions: readonly LocalMacro[];
  readonly dependencies: ReadonlySet<string>;
}

/** Tools that read tsc's format want a number. This one is far from all of TypeScript's. */
export const EXPANSION_PROBLEM = 900_000;

const MAX_ATTEMPTS = 100;
/** How many attempts an error counts for that may have taken seconds to come about. */
const SLOW_ATTEMPT = 34;

/** An error in the call at the offset `spared` is not repaired, so it ends the attempts. */
export function recover(request: InspectRequest, spared?: number): Recovered {
  const { file, source } = request;
  const patched = new PatchedText(source);
  // What a tool adds before the text would make a mark or a `#!` line invalid.
  const lead = /^\uFEFF?(?:#!.*)?/.exec(source)![0];
  if (lead !== "") patched.apply([{ start: 0, end: lead.length, text: "" }]);
  const problems: Problem[] = [];
  const damaged: Range[] = [];
  const dependencies = new Set<string>();
  const reported = new Set<string>();
  const calls = new Map<number, Call>();
  let definitions: LocalMacro[] = [];
  const inSource = (range: FileRange): FileRange =>
    range.file === file ? { file, ...patched.original(range) } : range;
  const finish = (expansion: Recovered["expansion"]): Recovered => ({
    patched,
    expansion,
    problems,
    damaged,
    calls: [...calls.values()],
    definitions,
    dependencies,
  });

  for (let attempts = 0; attempts < MAX_ATTEMPTS; attempts++) {
    const inspector = new TypeCheckInspector();
    const result = inspect({ ...request, source: patched.text, inspector });
    for (const dependency of result.dependencies) dependencies.add(dependency);
    for (const call of result.calls) {
      const name = patched.original(call.name);
      calls.set(name.start, {
        ...patched.original(call),
        name,
        definition: call.definition && inSource(call.definition),
        derivedFor: call.derivedFor && patched.original(call.derivedFor),
      });
    }
    definitions = inspector.definitions.map(({ macro, from, block }) => ({
      macro: { ...macro, definition: inSource(macro.definition) },
      from: patched.original(rangeAt(from, 1)).start,
      block: block && patched.original(block),
    }));
    const places = new Places(file, patched);
    if (result.error === null) {
      problems.push(...result.warnings.map((warning) => places.problemOf(warning, null)));
      return finish({ ...result, inspector });
    }

    const { error, failedSite: site } = result;
    const problem = places.problemOf(error, site);
    const named = places.namedBy(error);
    // What follows from an earlier repair is no news, nor is one bad definition at each of its calls.
    const isEcho = named.some((place) =>
      damaged.some((range) => contains(range, patched.original(place))),
    );
    const key = error.file === file ? problem.start : `${error.file}:${error.line}:${error.column}`;
    const isOfDefinition = error.code === "syntax" || error.code === "bad-definition";
    if (!isEcho && !(isOfDefinition && reported.has(`${key}`))) problems.push(problem);
    reported.add(`${key}`);

    const repair = repairOf({ text: patched.text, code: error.code, site, places: named });
    if (repair === null) break;
    const lost = patched.original(repair.damaged);
    if (spared !== undefined && contains(lost, rangeAt(spared, 0))) break;
    damaged.push(lost);
    const before = patched.text;
    patched.apply(repair.patches);
    if (patched.text === before) break;
    if (error.code === "limit" || error.code === "proc-macro-failed") attempts += SLOW_ATTEMPT;
  }
  return finish(null);
}

/** Reads the places of diagnostics, which have lines and columns in the patched text. */
class Places {
  readonly #file: string;
  readonly #patched: PatchedText;
  #lineStarts: number[] | undefined;

  constructor(file: string, patched: PatchedText) {
    this.#file = file;
    this.#patched = patched;
  }

  /** Those in this file, as ranges of the patched text. */
  namedBy(diagnostic: Diagnostic): Range[] {
    return [diagnostic, ...diagnostic.notes.map(({ place }) => place)].flatMap((place) =>
      place?.file === this.#file ? this.#rangeOf(place) : [],
    );
  }

  /** An error in another file is shown at the call that met it. */
  problemOf(diagnostic: Diagnostic, site: FailedInspection["failedSite"]): Problem {
    const { severity, code, message, label, notes } = diagnostic;
    const isHere = diagnostic.file === this.#file;
    const word = site && wordAt(this.#patched.text, site.start);
    const range = this.namedBy(diagnostic)[0] ?? rangeAt(site?.start ?? 0, word?.length || 1);
    const lines = [
      `${message} [${code}]`,
      ...(label === undefined ? [] : [label]),
      ...(isHere ? [] : [`at ${this.#spell(diagnostic)}`]),
      ...notes.map(
        ({ kind, message, place }) =>
          `${kind}: ${message}${place ? `: ${this.#spell(place)}` : ""}`,
      ),
    ];
    return {
      file: this.#file,
      ...this.#patched.original(range),
      severity,
      code: EXPANSION_PROBLEM,
      message: lines.join("\n").replaceAll("\n", "\n  "),
    };
  }

  #rangeOf({ line, column, length }: Place): Range {
    this.#lineStarts ??= findLineStarts(this.#patched.text);
    return rangeAt(this.#lineStarts[line - 1] + column - 1, length);
  }

  #spell(place: Place): string {
    if (place.file !== this.#file) return `${place.name}(${place.line},${place.column})`;
    const { line, column } = this.#patched.locate(this.#rangeOf(place));
    return `${place.name}(${line},${column})`;
  }
}
