// What a derived Eq calls.

import { isDeepEqual } from "../equal.ts";
import { definedKeys, type Fields, own } from "./objects.ts";

type Equality<T> = (a: T, b: T) => boolean;
type Keyed<K, V> = { readonly size: number; entries(): Iterable<[K, V]> };

/** `NaN` is itself, so that a value equals its clone. */
export function isSame(a: unknown, b: unknown): boolean {
  return a === b || Object.is(a, b);
}

export function equalsAny(a: unknown, b: unknown): boolean {
  return a === b || isDeepEqual(a, b);
}

export function equalLists<T>(
  a: readonly T[],
  b: readonly T[],
  equal: (a: T, b: T, position: number, all: readonly T[]) => boolean,
): boolean {
  return a.length === b.length && a.every((item, i) => equal(item, b[i] as T, i, a));
}

/** Two maps or two sets, in any order. A primitive key is looked up; any other needs a partner. */
export function equalEntries<K, V>(
  a: Keyed<K, V>,
  b: Keyed<K, V>,
  equalKeys: Equality<K>,
  equalValues: Equality<V> = () => true,
): boolean {
  if (a.size !== b.size) return false;
  const unpaired = new Map(b.entries());
  return [...a.entries()].every(([key, value]) => {
    if (typeof key !== "object")
      return (
        unpaired.has(key) && equalValues(value, unpaired.get(key) as V) && unpaired.delete(key)
      );
    for (const [otherKey, otherValue] of unpaired)
      if (equalKeys(key, otherKey) && equalValues(value, otherValue))
        return unpaired.delete(otherKey);
    return false;
  });
}

/** Compares the properties that are not `listed`. */
export function equalOthers<T>(
  a: Fields<T>,
  b: Fields<T>,
  listed: readonly string[],
  equal: Equality<T>,
): boolean {
  return (
    haveSameKeys(a, b) &&
    definedKeys(a).every((key) => listed.includes(key) || equal(a[key] as T, b[key] as T))
  );
}

function haveSameKeys(a: object, b: object): boolean {
  const keys = definedKeys(a);
  return keys.length === definedKeys(b).length && keys.every((key) => own(b, key) !== undefined);
}
