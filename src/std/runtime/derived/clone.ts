// What a derived Clone calls.

import { type Fields, own, put } from "./objects.ts";

/** A copy with the same prototype, which takes from each part what that has copied. */
export function copyWith<T extends Fields>(value: T, ...parts: unknown[]): T {
  const copy = { ...value };
  for (const part of parts)
    for (const [key, field] of Object.entries(part as object))
      if (field !== value[key]) put(copy, key, field);
  return Object.setPrototypeOf(copy, Object.getPrototypeOf(value));
}

/** For a value whose type says nothing. A function is shared. */
export function cloneAny<T>(value: T): T {
  return cloneWithin(value, new Map()) as T;
}

function cloneWithin(value: unknown, copies: Map<object, object>): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Date) return new Date(value.getTime());
  if (value instanceof RegExp) return new RegExp(value);
  if (typeof URL === "function" && value instanceof URL) return new URL(value);
  if (value instanceof ArrayBuffer || ArrayBuffer.isView(value))
    return Object.setPrototypeOf(structuredClone(value), Object.getPrototypeOf(value));
  if (copies.has(value)) return copies.get(value);

  const clone = (part: unknown): unknown => cloneWithin(part, copies);
  const copy = emptyLike(value);
  copies.set(value, copy);
  if (copy instanceof Map)
    for (const [key, item] of value as typeof copy) copy.set(clone(key), clone(item));
  if (copy instanceof Set) for (const item of value as typeof copy) copy.add(clone(item));
  // An error's message, stack and cause are not enumerable.
  for (const key of value instanceof Error ? Object.getOwnPropertyNames(value) : [])
    if (!Object.keys(value).includes(key))
      Object.defineProperty(copy, key, {
        value: clone(own(value, key)),
        writable: true,
        configurable: true,
      });
  for (const [key, item] of Object.entries(value)) put(copy, key, clone(item));
  return copy;
}

function emptyLike(value: object): object {
  if (Array.isArray(value)) return value.slice();
  const Base = [Map, Set, Error].find((type) => value instanceof type) ?? Object;
  return Object.setPrototypeOf(Reflect.construct(Base, []), Object.getPrototypeOf(value));
}
