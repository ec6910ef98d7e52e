// What a derived Deserialize calls. The data is not trusted.

import { Mismatch, mismatch, within } from "./mismatch.ts";
import { type Fields, own, put } from "./objects.ts";

type Read<T> = (data: unknown) => T;

const ISO_DATE =
  /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d)?)?$/;

/** For a type parameter without a function, which TypeScript then takes for `unknown`. */
export function readAny<T>(data: unknown): T {
  return data as T;
}

export function readString(data: unknown): string {
  return typeof data === "string" ? data : mismatch("a string", data);
}

export function readNumber(data: unknown): number {
  return typeof data === "number" ? data : mismatch("a number", data);
}

export function readBoolean(data: unknown): boolean {
  return typeof data === "boolean" ? data : mismatch("a boolean", data);
}

export function readBigint(data: unknown): bigint {
  return typeof data === "string" && /^-?\d+$/.test(data)
    ? BigInt(data)
    : mismatch("a bigint as a string of digits", data);
}

export function readDate(data: unknown): Date {
  const parts = typeof data === "string" ? ISO_DATE.exec(data) : null;
  if (parts !== null) {
    const [text, year, month, day] = parts;
    const date = new Date(text);
    // `Date` takes 30 February for a day in March. The calendar repeats every 400 years.
    const exists =
      +day <= 28 || +day <= new Date(Date.UTC(2000 + (+year % 400), +month, 0)).getUTCDate();
    if (exists && !Number.isNaN(date.getTime())) return date;
  }
  return mismatch("a Date as ISO text", data);
}

export function readList<T>(data: unknown, read: (item: unknown, position: number) => T): T[] {
  if (!Array.isArray(data)) return mismatch("an array", data);
  const list: T[] = [];
  try {
    for (let i = 0; i < data.length; i++) list.push(read(data[i], i));
  } catch (error) {
    throw within(error, list.length);
  }
  return list;
}

export function withLength(data: unknown, least: number, most: number): unknown {
  if (Array.isArray(data) && data.length >= least && data.length <= most) return data;
  const range = most === least ? "" : most === Infinity ? " or more" : ` to ${most}`;
  return mismatch(`an array of length ${least}${range}`, data);
}

export function readMap<K, V>(data: unknown, readKey: Read<K>, readValue: Read<V>): Map<K, V> {
  const readPart = (part: unknown, position: number) =>
    position === 0 ? readKey(part) : readValue(part);
  return new Map(readList(data, (pair) => readList(withLength(pair, 2, 2), readPart) as [K, V]));
}

/** An object with the data's own properties, which inherits from `Object.prototype` at most. */
export function readObject(data: unknown): Fields {
  if (typeof data === "object" && data !== null) {
    if (Object.getPrototypeOf(data) === Object.prototype) return data as Fields;
    if (Object.prototype.toString.call(data) === "[object Object]") return { ...data };
  }
  return mismatch("an object", data);
}

export function readNumericKey(key: unknown): unknown {
  return String(Number(key)) === key ? key : mismatch("a number as the key", key);
}

/** Copies the properties that are not `listed`, nor read already, to `result`. */
export function readOthers(
  source: Fields,
  result: object,
  listed: readonly string[],
  readKey: Read<unknown>,
  readValue: Read<unknown>,
): void {
  for (const key of Object.keys(source)) {
    if (listed.includes(key) || Object.hasOwn(result, key)) continue;
    try {
      put(result, String(readKey(key)), readValue(source[key]));
    } catch (error) {
      throw within(error, key);
    }
  }
}

export function denyUnknown(source: Fields, known: readonly string[]): void {
  const key = Object.keys(source).find((each) => !known.includes(each));
  if (key !== undefined)
    throw within(
      new Mismatch("type", `unknown field; expected ${known.join(" or ") || "none"}`),
      key,
    );
}

export function tagOf(data: unknown, key: string): unknown {
  return typeof data === "object" && data !== null ? own(data, key) : undefined;
}

export function wrongTag(data: unknown, key: string, expected: string): never {
  throw within(new Mismatch("constant", expected, { data: own(readObject(data), key) }), key);
}

/** Members that differ only deep inside would have each level read again for every level above it. */
const MOST_RETRIES = 1000;
/** How often a member has failed inside each object, while the outermost union is being read. */
let retries: Map<unknown, number> | undefined;
let openUnions = 0;

/** The first member of a union that the data fits. If none does, the one that got furthest says why. */
export function readFirst(data: unknown, readers: readonly Read<unknown>[]): unknown {
  let best: Mismatch | undefined;
  openUnions++;
  try {
    for (const read of readers) {
      try {
        return read(data);
      } catch (error) {
        const failure = within(error);
        if (failure.kind === "limit") throw failure;
        if (progressOf(failure) > 1) countRetry(data);
        best = best ? better(best, failure) : failure;
      }
    }
    throw best;
  } finally {
    if (--openUnions === 0) retries = undefined;
  }
}

function countRetry(data: unknown): void {
  retries ??= new Map();
  const count = (retries.get(data) ?? 0) + 1;
  if (count > MOST_RETRIES)
    throw new Mismatch("limit", "the data is nested too deeply for a union without a tag");
  retries.set(data, count);
}

function progressOf({ steps, kind }: Mismatch): number {
  return Math.max(0, 2 * steps.length - (kind === "constant" ? 1 : 0));
}

function better(first: Mismatch, second: Mismatch): Mismatch {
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
