import type { Source } from "./source.ts";
import type { Expansion } from "./tokens/origin.ts";

export type ErrorCode =
  | "syntax"
  | "bad-definition"
  | "unknown-macro"
  | "macro-as-value"
  | "not-expanded"
  | "no-rule-matches"
  | "bad-expansion"
  | "bad-input"
  | "compile-error"
  | "proc-macro-failed"
  | "untrusted"
  | "limit";

export type WarningCode =
  | "unknown-macro"
  | "unknown-capture"
  | "unknown-cfg"
  | "unreachable-arm"
  | "ambiguous-union"
  | "class-as-name"
  | "short-metavariable"
  | "hidden-built-in"
  | "shadowed-macro"
  | "private-name"
  | "proc-macro"
  | "comptime";

/** A range of a file, and the expansion that brought it here. Every token is one. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
  readonly origin: Expansion | null;
}

export interface ErrorNote {
  readonly message: string;
  readonly span?: Span;
}

export interface ErrorDetails {
  readonly label?: string;
  readonly notes?: readonly ErrorNote[];
  readonly help?: string;
  /** The expansion in which it happened, if that is not the origin of the span. */
  readonly within?: Expansion | null;
}

/** A problem in a user's code as the core reports it. `diagnostics/` turns it into text. */
export class CompileError<Code extends ErrorCode | WarningCode = ErrorCode> {
  readonly code: Code;
  readonly message: string;
  readonly span: Span;
  readonly details: ErrorDetails;

  constructor(code: Code, message: string, span: Span, details: ErrorDetails = {}) {
    this.code = code;
    this.message = message;
    this.span = span;
    this.details = details;
  }
}

export type Warning = CompileError<WarningCode>;
