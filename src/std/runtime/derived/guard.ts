// What `is!` calls.

import { type Fields, isRecord } from "./objects.ts";

/** For a type whose fields are all optional, TypeScript takes only what has one of them, or no property. */
export function mayHave(value: unknown, keys: readonly string[]): boolean {
  if (value == null) return false;
  for (const key of keys) if (key in Object(value)) return true;
  return isRecord(value) && Object.keys(value).length === 0;
}

/** Whether each own property holds, of those whose key `applies`. */
export function everyProperty(
  value: object,
  holds: (value: unknown) => boolean,
  applies?: (key: string) => boolean,
): boolean {
  for (const key of Object.keys(value))
    if (applies?.(key) !== false && !holds((value as Fields)[key])) return false;
  return true;
}

export function isNumericKey(key: string): boolean {
  return String(Number(key)) === key;
}
