// Deserializes a union whose members only trying tells apart.

import { definedKeys } from "./objects.ts";
import {
  caught,
  type Key,
  pathTo,
  DataProblem,
  type DataReader,
  report,
  state,
} from "./problems.ts";

/** The readers of a generic union are new functions at each level, so nothing of them is remembered. */
const MAX_READINGS = 1000;

type Trial =
  | { readonly value: unknown }
  | { readonly problem: DataProblem; readonly read: DataReader };

/**
 * What each union has made of each object, since the outermost began. Without it, members that differ
 * only deep inside would have each level read again for every level above it.
 */
let trials: Map<unknown, Map<DataReader, Trial>> | undefined;
let openUnions = 0;

export function readUntagged(
  data: unknown,
  key: Key,
  union: DataReader,
  members: readonly DataReader[],
): unknown {
  const trial = trials?.get(data)?.get(union) ?? bestFit(data, key, members);
  if (openUnions > 0 && typeof data === "object" && data !== null) remember(data, union, trial);
  if ("value" in trial) return trial.value;
  // The member that got furthest may have more to say.
  const isInside = trial.problem.kind === "type" && progressOf(trial.problem, key) > 0;
  return state.problems && isInside ? trial.read(data, key) : report(trial.problem);
}

/** For data that need not fit, such as that of a flattened field that is optional. */
export function readIfFitting(data: unknown, read: DataReader): unknown {
  const trial = bestFit(data, undefined, [read]);
  return "value" in trial ? trial.value : undefined;
}

/**
 * For a type parameter that is given no function. It may stand for its default or, as in
 * `deserializeRow<string>(data)`, for any other type, so what is not of the default stays as it is.
 */
export function readIfDefault(data: unknown, read: DataReader): unknown {
  const trial = bestFit(data, undefined, [read, (same) => same]);
  return "value" in trial ? trial.value : data;
}

/** The first member that keeps the most of the data. If none fits, the one that got furthest. */
function bestFit(data: unknown, key: Key, members: readonly DataReader[]): Trial {
  const { depth, problems, spoiled } = state;
  const fits: unknown[] = [];
  const failures: { problem: DataProblem; read: DataReader }[] = [];
  state.problems = undefined;
  openUnions++;
  try {
    for (const read of members) {
      try {
        const value = read(data, key);
        if (sizeOf(value) >= sizeOf(data)) return { value };
        fits.push(value);
      } catch (error) {
        const problem = caught(error, depth);
        if (problem.kind === "limit") throw problem;
        failures.push({ problem, read });
      }
    }
  } finally {
    state.problems = problems;
    state.spoiled = spoiled;
    if (--openUnions === 0) trials = undefined;
  }
  if (fits.length > 0)
    return { value: fits.reduce((best, value) => (sizeOf(value) > sizeOf(best) ? value : best)) };
  return failures.reduce((best, next) => {
    if (progressOf(next.problem, key) > progressOf(best.problem, key)) return next;
    addAlternative(best.problem, next.problem);
    return best;
  });
}

function sizeOf(value: unknown): number {
  return typeof value === "object" && value !== null && !Array.isArray(value)
    ? definedKeys(value).length
    : 0;
}

function remember(data: object, union: DataReader, trial: Trial): void {
  trials ??= new Map();
  const known = trials.get(data) ?? new Map<DataReader, Trial>();
  trials.set(data, known.set(union, trial));
  if (known.size > MAX_READINGS)
    throw new DataProblem(
      "limit",
      undefined,
      "the data is nested too deeply for a union without a tag",
    );
}

function progressOf({ path, kind }: DataProblem, key: Key): number {
  const steps = path.length - pathTo(key).length;
  return Math.max(0, 2 * steps - (kind === "constant" ? 1 : 0));
}

function addAlternative(first: DataProblem, second: DataProblem): void {
  const isSamePlace =
    first.path.length === second.path.length &&
    first.path.every((step, i) => step === second.path[i]);
  if (isSamePlace && first.found && second.found && !first.text.includes(second.text))
    first.text += ` or ${second.text}`;
}
