import type { Tokens } from "./tokens.ts";

/** The last argument of `context.error` and `context.warn`. */
export interface RemarkOptions {
  /** Where the trouble starts in the token's `text`. */
  readonly offset?: number | undefined;
  /** How many characters of that text it takes. By default, one. */
  readonly length?: number | undefined;
  /** Shown below the code, as advice. */
  readonly help?: string | undefined;
}

/** What a macro has to say of its input. `context.error` and the parsers throw it. */
export class Rejection extends Error {
  readonly at: Tokens;
  readonly options: RemarkOptions;

  constructor(at: Tokens, message: string, options: RemarkOptions = {}) {
    super(message);
    this.at = at;
    this.options = options;
  }
}
