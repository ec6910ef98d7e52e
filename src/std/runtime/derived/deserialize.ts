// What a derived Deserialize calls. The data is not trusted.

import { timeOf } from "./iso-date.ts";
import { Mismatch, mismatch, within } from "./mismatch.ts";
import { type Fields, own, put } from "./objects.ts";

type Read<T> = (data: unknown) => T;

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
  const time = typeof data === "string" ? timeOf(data) : NaN;
  return Number.isNaN(time) ? mismatch("a Date as ISO text", data) : new Date(time);
}

export function readArray(data: unknown, least = 0, most = Infinity): unknown[] {
  if (Array.isArray(data) && data.length >= least && data.length <= most) return data;
  const range = most === least ? "" : most === Infinity ? " or more" : ` to ${most}`;
  return mismatch(
    least === 0 && most === Infinity ? "an array" : `an array of length ${least}${range}`,
    data,
  );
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
