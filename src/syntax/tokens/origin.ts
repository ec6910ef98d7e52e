// The two facts that every token carries besides its place: the expansion whose template wrote it
// (its origin), and the mark that says whose name it is.

import type { ErrorNote, Span } from "../compile-error.ts";
import type { Scope } from "../tree/scopes.ts";
import type { TokenStream } from "./token-stream.ts";
import type { Token } from "./token.ts";

/** A point in a file: a scope, and how far the walk over the file had come. */
export interface Site {
  readonly scope: Scope;
  readonly order: number;
}

/** `name!(…)`, `#[name(…)]` or `#[derive(Name)]`. */
export type CallKind = "call" | "attr" | "derive";

/** One call being expanded. Source maps and errors follow these back to the author's call. */
export class Expansion {
  readonly nameToken: Token;
  readonly kind: CallKind;
  /** Where the macro is defined, which is where its template's names mean something. */
  readonly defSite: Site | null;
  /** The built-in that runs, by its own name: the call may know it by another. */
  readonly builtIn: string | null;
  /** The first token of the call. */
  readonly call: Token;
  readonly bang: Token;
  /** The bracket that ends the call. The input itself is not kept, so that it can be freed. */
  readonly close: Token;
  /** The expansion in whose output the call stood. */
  readonly parent: Expansion | null;
  readonly depth: number;
  /** The brackets around the template of the rule that matched. */
  template: Token | null = null;
  /** For a built-in: its input, and the calls that were expanded to make that. Trust goes by these. */
  input: TokenStream | null = null;
  inputCalls: Expansion[] | null = null;
  /** What its template gave, while the `${expand(…)}` in that are expanded. */
  draft: TokenStream | null = null;
  /** For a macro that has no template: what to tell of an error in its output. */
  explain: ((span: Span) => ErrorNote[]) | null = null;
  markCount = 0;
  /** The first token of the call that the file's author wrote and that led here. */
  readonly sourceCall: Token;

  /** `tokens` are those of the call: its path, its `!` and its input. */
  constructor(
    tokens: readonly Token[],
    defSite: Site | null,
    parent: Expansion | null,
    kind: CallKind,
    builtIn: string | null,
  ) {
    this.builtIn = builtIn;
    this.kind = kind;
    const call = tokens[0];
    this.bang = tokens[tokens.length - 2];
    this.nameToken = tokens[tokens.length - 3];
    this.defSite = defSite;
    this.call = call;
    this.close = tokens[tokens.length - 1].closer;
    this.parent = parent;
    this.depth = parent === null ? 1 : parent.depth + 1;
    // In `$m!(…)` a template wrote the call, though not the name.
    this.sourceCall = this.bang.origin?.sourceCall ?? call.origin?.sourceCall ?? call;
  }

  /** The macro's name, as the call spells it. */
  get name(): string {
    return this.nameToken.text;
  }

  /** The call as a message names it. */
  get label(): string {
    const { kind, name } = this;
    return kind === "call"
      ? `\`${name}!\``
      : kind === "attr"
        ? `\`#[${name}]\``
        : `\`#[derive(${name})]\``;
  }
}

/**
 * What one expansion stamps on its template's tokens. Two names are the same only if their marks
 * have the same `root`. A name that nothing declares under its mark is looked up again where the
 * macro is defined, under the `parent` mark.
 */
export class Mark {
  readonly expansion: Expansion;
  /** The mark that the token had in the template, if another macro wrote that template. */
  readonly parent: Mark | null;
  /** Each round of a repetition has a mark of its own; this is the one around the repetition. */
  readonly outerRound: Mark | null;
  readonly root: Mark;
  /** Its place among the marks of its expansion. */
  readonly order: number;

  constructor(expansion: Expansion, parent: Mark | null, outerRound: Mark | null) {
    this.expansion = expansion;
    this.parent = parent;
    this.outerRound = outerRound;
    this.order = expansion.markCount++;
    this.root = outerRound?.root ?? this;
  }
}
