// Deserializes a union whose members only trying tells apart.

import { Mismatch, within } from "./mismatch.ts";
import { definedKeys } from "./objects.ts";

/** Members that differ only deep inside would have each level read again for every level above it. */
const MAX_RETRIES = 1000;

/** How often each object has been read in vain, since the outermost union began. */
let retries: Map<unknown, number> | undefined;
let openUnions = 0;

export function readUntagged(
  data: unknown,
  readers: readonly ((data: unknown) => unknown)[],
): unknown {
  openUnions++;
  try {
    return bestFit(data, readers);
  } finally {
    if (--openUnions === 0) retries = undefined;
  }
}

/** The first member that keeps the most of the data. If none fits, the one that got furthest says why. */
function bestFit(data: unknown, readers: readonly ((data: unknown) => unknown)[]): unknown {
  const fits: unknown[] = [];
  let furthest: Mismatch | undefined;
  for (const read of readers) {
    try {
      const value = read(data);
      if (sizeOf(value) >= sizeOf(data)) return value;
      fits.push(value);
    } catch (error) {
      const failure = within(error);
      if (failure.kind === "limit") throw failure;
      furthest = furthest ? further(furthest, failure) : failure;
      if (progressOf(failure) <= 1) continue;
    }
    countRetry(data);
  }
  if (fits.length === 0) throw furthest;
  return fits.reduce((best, value) => (sizeOf(value) > sizeOf(best) ? value : best));
}

function sizeOf(value: unknown): number {
  return typeof value === "object" && value !== null && !Array.isArray(value)
    ? definedKeys(value).length
    : 0;
}

function countRetry(data: unknown): void {
  retries ??= new Map();
  const count = (retries.get(data) ?? 0) + 1;
  if (count > MAX_RETRIES)
    throw new Mismatch("limit", "the data is nested too deeply for a union without a tag");
  retries.set(data, count);
}

function progressOf({ steps, kind }: Mismatch): number {
  return Math.max(0, 2 * steps.length - (kind === "constant" ? 1 : 0));
}

function further(first: Mismatch, second: Mismatch): Mismatch {
  if (progressOf(second) > progressOf(first)) return second;
  const isAlternative =
    first.found &&
    second.found &&
    first.steps.length === second.steps.length &&
    first.steps.every((step, i) => step === second.steps[i]);
  if (isAlternative && !first.problem.includes(second.problem))
    first.problem += ` or ${second.problem}`;
  return first;
}
