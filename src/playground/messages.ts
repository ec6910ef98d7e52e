// What the server, the page and its worker tell each other. It is all plain data.

import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import type { Cfg } from "../model/environment.ts";
import type { Range, Segment } from "../inspection/segments.ts";
import type { TraceEntry } from "../trace/entries.ts";

/** All that an expansion in the playground depends on, and so all that a link holds. */
export interface Input {
  /** A file's name without a folder. It gives the dialect. */
  readonly name: string;
  readonly source: string;
  readonly cfg: Cfg;
}

/** What the page is served with. */
export interface Start {
  readonly file: Omit<Input, "cfg"> | null;
  readonly cfg: Cfg;
}

/** A predicate that can be turned on and off: `key`, or `key = "value"`. */
export interface Switch {
  readonly key: string;
  readonly value: string | null;
}

export interface PageProblem {
  readonly diagnostic: Diagnostic;
  /** Where it is in the source; `null` if it is in the standard library. */
  readonly range: Range | null;
  /** The same for each of its notes. */
  readonly noteRanges: readonly (Range | null)[];
}

export interface PageReport {
  /** `null` after an error. */
  readonly output: { readonly code: string; readonly segments: readonly Segment[] } | null;
  readonly problems: readonly PageProblem[];
  readonly trace: readonly TraceEntry[];
  /** Those that the source asks about; `null` if it cannot be read. */
  readonly switches: readonly Switch[] | null;
}
