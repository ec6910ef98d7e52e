// Where modules lie, as far as linking a template's helpers must know.

import type { Source } from "../syntax/source.ts";

/** One import or re-export: a specifier, and the file in which it is written. */
export interface ImportEdge {
  readonly specifier: string;
  readonly importer: Source;
}

export interface Respelled {
  readonly specifier: string;
  /** Whether it is a relative path into another package, past that one's `exports`. */
  readonly entersPackage: boolean;
}

/** What runs in place of the source that a package ships under the `"macros"` condition. */
export interface BuiltCode {
  /** Whether it leaves this import to its user. Otherwise it may hold a copy of that module. */
  imports(specifier: string): boolean;
}

/** Each method may throw a `Suspension`. */
export interface Layout {
  /** How `caller` can import the very module that `edge` leads to; `null` if it cannot. */
  respell(edge: ImportEdge, caller: Source): Respelled | null;
  /** Set if `edge` leads to the source of a built library. */
  builtCodeOf(edge: ImportEdge): BuiltCode | null;
  /** Whether all that the file exports is exported by an entry of this build too. */
  isPublic(source: Source): boolean;
}
