// What `is!` calls.

import { type Fields, isRecord } from "./objects.ts";

/** TypeScript takes `5` or `[]` for a type whose fields are all optional only if they have one of them. */
export function mayHave(value: unknown, keys: readonly string[]): boolean {
  return isRecord(value) || (value != null && keys.some((key) => key in Object(value)));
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
