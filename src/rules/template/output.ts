// Collects the tokens of an expansion, and decides the space and line breaks between them.
//
// Tokens that were neighbours where they were written keep what stood between them. Elsewhere a
// capture or repetition gives its first token the spacing of its own `$`. So semicolons are
// inserted as the authors saw them.

import { type Budget, LimitReached } from "../../syntax/limits.ts";
import {
  areNeighbours,
  BREAK,
  COMMENT,
  SPACE,
  SPACING,
  type Token,
  WRITTEN_BREAK,
} from "../../syntax/tokens/token.ts";
import { type TokenStream, TokenStreamBuilder } from "../../syntax/tokens/token-stream.ts";

/** What making a token costs, against copying a pointer to one. */
const TOKEN_COST = 10;
const NONE = -1;

export class Output {
  readonly #builder = new TokenStreamBuilder();
  readonly #budget: Budget;
  /** The spacing for the next token, in place of its own. */
  #lead = NONE;
  /** The line break before something that turned out empty. */
  #carried = 0;

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  get last(): Token | null {
    return this.#builder.last;
  }

  /** Sets the spacing of the next token, unless something around it has done so. */
  lead(spacing: number): void {
    if (this.#lead === NONE) this.#lead = spacing & SPACING;
  }

  /** Ends what `lead` began. If no token came, only its line break is kept for the next. */
  endLead(): void {
    if (this.#lead === NONE || this.last === null) return;
    if ((this.#lead & BREAK) !== 0) this.#carried = BREAK | SPACE;
    this.#lead = NONE;
  }

  /** Adds a token that nothing else holds yet. */
  write(token: Token): void {
    token.flags = (token.flags & ~SPACING) | this.#takeSpacing(token.flags);
    this.#add(TOKEN_COST + this.#builder.push(token));
  }

  /** Adds a token of the input in the place of `dollar`. */
  insert(token: Token, dollar: Token): void {
    const { last } = this;
    let spacing = this.#takeSpacing(dollar.flags);
    if (last !== null && areNeighbours(last, token)) {
      // Nothing can go on across a whole capture, so the template may still put it on a new line.
      const isApart = token.kind === "opaque" && last.kind === "opaque" && (spacing & BREAK) !== 0;
      const hasBreak = isApart || (token.flags & WRITTEN_BREAK) !== 0;
      spacing = hasBreak ? BREAK | SPACE : token.gap < token.start ? SPACE : 0;
    }
    const commented = (dollar.flags & COMMENT) === 0 ? null : dollar;
    this.#add(
      TOKEN_COST + this.#builder.push(token.withSpacing(spacing).withCommentsOf(commented)),
    );
  }

  insertAll(trees: TokenStream, dollar: Token): void {
    if (trees.length === 0) return this.skip(dollar);
    this.insert(trees.at(0), dollar);
    this.#add(this.#builder.append(trees, 1));
  }

  /** Notes that the element at `dollar` gives no tokens. */
  skip(dollar: Token): void {
    if (this.#lead !== NONE) return;
    this.lead(dollar.flags);
    this.endLead();
  }

  finish(): TokenStream {
    return this.#builder.finish();
  }

  #takeSpacing(own: number): number {
    const spacing = (this.#lead === NONE ? own & SPACING : this.#lead) | this.#carried;
    this.#lead = NONE;
    this.#carried = 0;
    return spacing;
  }

  #add(work: number): void {
    this.#budget.spend(work);
    if (this.#builder.size > this.#budget.limits.tokens) throw new LimitReached("tokens");
  }
}
