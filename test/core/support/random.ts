import { expect } from "vitest";

/** Multiplies the number of seeds. `npm run fuzz` is a long run, and `SEEDS=500 npm run fuzz` a longer one. */
export const SCALE = Number(process.env.SEEDS ?? (process.env.MODE === "fuzz" ? 50 : 1));

/** A xorshift generator. The same seed gives the same choices. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = Math.imul(seed + 1, 0x9e3779b1) | 1;
    for (let i = 0; i < 4; i++) this.below(1);
  }

  below(bound: number) {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return Math.floor(((this.#state >>> 0) / 2 ** 32) * bound);
  }

  oneIn(odds: number) {
    return this.below(odds) === 0;
  }

  pick<T>(items: readonly T[]) {
    return items[this.below(items.length)];
  }

  /** One of the words of `text`. */
  word(text: string) {
    return this.pick(text.trim().split(/\s+/));
  }
}

type Problem = string | undefined;

/** Tries each seed. The shortest problems are shown, as those are the easiest to understand. */
export async function expectForSeeds(
  count: number,
  problemWith: (random: Random, seed: number) => Problem | Promise<Problem>,
) {
  const problems: string[] = [];
  for (let seed = 0; seed < count * SCALE; seed++) {
    const problem = await problemWith(new Random(seed), seed);
    if (problem !== undefined) problems.push(`seed ${seed}: ${problem}`);
  }
  expectNoProblems(problems);
}

export function expectNoProblems(problems: string[]) {
  const shortest = problems.toSorted((a, b) => a.length - b.length).slice(0, 5 * Math.sqrt(SCALE));
  expect(problems.length, `${shortest.join("\n\n")}\n\nproblems`).toBe(0);
}
