import type { ErrorCode, WarningCode } from "../syntax/compile-error.ts";
import { render } from "./render.ts";

/** A stretch of one line of a file. */
export interface Place {
  /** The absolute path. */
  readonly file: string;
  /** The path from the project's root, with `/`. */
  readonly name: string;
  /** From 1. */
  readonly line: number;
  /** From 1, in UTF-16 units. */
  readonly column: number;
  /** How many UTF-16 units of the line are meant. */
  readonly length: number;
  readonly lineText: string;
}

export interface Note {
  readonly kind: "note" | "help";
  readonly message: string;
  readonly place?: Place;
}

/** An error or a warning. It is plain data, so it survives JSON and `postMessage`. */
export interface Diagnostic extends Place {
  readonly severity: "error" | "warning";
  readonly code: ErrorCode | WarningCode;
  readonly message: string;
  /** A few words that stand beside the marked text. */
  readonly label?: string;
  readonly notes: readonly Note[];
}

/** Why a file could not be expanded. Its message is the diagnostics as the command line shows them. */
export class MacroError extends Error {
  override readonly name = "MacroError";
  readonly diagnostics: readonly Diagnostic[];
  /** The files that were read up to the error. A change to one of them may mend it. */
  readonly dependencies: readonly string[];

  constructor(diagnostics: readonly Diagnostic[], dependencies: readonly string[] = []) {
    super(diagnostics.map((diagnostic) => render(diagnostic)).join("\n\n"));
    this.diagnostics = diagnostics;
    this.dependencies = dependencies;
  }
}
