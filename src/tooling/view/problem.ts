import type { Range } from "../../inspection/segments.ts";

/** A diagnostic of the expander or of TypeScript, without what differs between their versions. */
export interface Problem extends Range {
  /** The absolute path, if it is about a file. */
  readonly file: string | undefined;
  readonly severity: "error" | "warning" | "suggestion" | "message";
  readonly code: number;
  /** Lines after the first are indented. */
  readonly message: string;
}

/** By TypeScript's `DiagnosticCategory`. */
export const SEVERITIES = ["warning", "error", "suggestion", "message"] as const;
