// Tells which member of a union a value is, where no tag does.

import { definedKeys, isRecord } from "./objects.ts";

type Convert<T> = (value: unknown) => T;

export function hasOnly(value: unknown, keys: readonly string[]): boolean {
  return isRecord(value) && definedKeys(value as object).every((key) => keys.includes(key));
}

/**
 * For `A | B`, where all that is known of each is its function. A function reads the fields of its
 * type, so the right one is that whose reads come closest to the value's keys.
 */
export function convertWithBest<T>(
  value: unknown,
  functions: readonly Convert<T>[],
  otherwise: Convert<T>,
): T {
  const misses = isRecord(value) ? functions.map((each) => missesOf(each, value as object)) : [];
  return (functions[misses.indexOf(Math.min(...misses))] ?? otherwise)(value);
}

function missesOf(convert: Convert<unknown>, value: object): number {
  const read = new Set<PropertyKey>();
  const watched = new Proxy(
    { ...value },
    {
      get: (_, key) => (read.add(key), Reflect.get(value, key)),
    },
  );
  try {
    convert(watched);
  } catch {
    return Infinity;
  }
  const unread = definedKeys(value).filter((key) => !read.has(key));
  return 2 * unread.length + [...read].filter((key) => !(key in value)).length;
}
