// What a derived Deserialize calls. The data is not trusted. Each reader is given a value of the data,
// and the key at which that was found.

import { timeOf } from "./iso-date.ts";
import {
  caught,
  enter,
  failure,
  type Key,
  leave,
  mismatch,
  type DataReader,
  report,
  state,
} from "./problems.ts";

/** Gives a whole value, or throws, whoever calls it. */
export function readAll<T>(read: DataReader, data: unknown): T {
  const { depth, problems } = state;
  try {
    return (problems === undefined ? read(data) : readListing(read, data, problems.length)) as T;
  } catch (error) {
    throw failure(error, depth);
  }
}

function readListing(read: DataReader, data: unknown, earlier: number): unknown {
  const value = read(data);
  const [first, ...others] = state.problems?.splice(earlier) ?? [];
  if (first !== undefined) throw Object.assign(first, { others });
  return value;
}

/** Calls a function that takes only the data, and throws if that is wrong. */
export function readWith<T>(data: unknown, key: Key, read: (data: never) => T): T | undefined {
  const { depth } = state;
  try {
    enter(key);
    const value = read(data as never);
    state.depth = depth;
    state.spoiled = Math.min(state.spoiled, depth);
    return value;
  } catch (error) {
    return report(caught(error, depth));
  }
}

export function readAny(data: unknown): unknown {
  return data;
}

export function readNonPrimitive(data: unknown, key?: Key): unknown {
  return Object(data) === data ? data : mismatch(data, key, "an object");
}

export function readString(data: unknown, key?: Key): string | undefined {
  return typeof data === "string" ? data : mismatch(data, key, "a string");
}

export function readNumber(data: unknown, key?: Key): number | undefined {
  return typeof data === "number" ? data : mismatch(data, key, "a number");
}

export function readBoolean(data: unknown, key?: Key): boolean | undefined {
  return typeof data === "boolean" ? data : mismatch(data, key, "a boolean");
}

export function readBigint(data: unknown, key?: Key): bigint | undefined {
  return typeof data === "string" && /^-?\d+$/.test(data)
    ? BigInt(data)
    : mismatch(data, key, "a bigint as a string of digits");
}

export function readDate(data: unknown, key?: Key): Date | undefined {
  const time = typeof data === "string" ? timeOf(data) : NaN;
  return Number.isNaN(time) ? mismatch(data, key, "a Date as ISO text") : new Date(time);
}

export function readArray<T>(data: unknown, key: Key, read: DataReader<T>): T[] | undefined {
  if (!Array.isArray(data)) return mismatch(data, key, "an array");
  enter(key);
  const items: T[] = Array(data.length);
  for (let i = 0; i < items.length; i++) items[i] = read(data[i], i);
  return leave(items);
}

/** Goes into a tuple, if the data is an array of such a length. */
export function enterTuple(data: unknown, key: Key, least: number, most: number): boolean {
  const fits = Array.isArray(data) && data.length >= least && data.length <= most;
  if (fits) enter(key);
  else {
    const range = most === least ? "" : most === Infinity ? " or more" : ` to ${most}`;
    mismatch(data, key, `an array of length ${least}${range}`);
  }
  return fits;
}

export function readSet<T>(data: unknown, key: Key, read: DataReader<T>): Set<T> | undefined {
  const items = readArray(data, key, read);
  return items && new Set(items);
}

export function readMap<K, V>(
  data: unknown,
  key: Key,
  readPair: DataReader<[K, V]>,
): Map<K, V> | undefined {
  const pairs = readArray(data, key, readPair);
  return pairs && new Map(pairs);
}
