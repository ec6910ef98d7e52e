// What a derived Default calls.

import { own, put } from "./objects.ts";

export function noDefault(): never {
  throw new TypeError("a type parameter has no default; pass a function that makes one");
}

/** A base's defaults are only for the fields that the constructor has not set. */
export function fillIn<T extends object>(instance: T, defaults: object): T {
  for (const [key, value] of Object.entries(defaults))
    if (own(instance, key) === undefined) put(instance, key, value);
  return instance;
}
