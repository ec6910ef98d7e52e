// What a derived Serialize calls.

import { type Fields, mapOthers, mapPairs } from "./objects.ts";

/** For a value whose type says nothing. */
export function serializeAny(value: unknown): unknown {
  if (typeof value === "bigint") return String(value);
  if (typeof value === "function" || typeof value === "symbol")
    throw new TypeError(`cannot serialize a ${typeof value}`);
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Map) return mapPairs(value, serializeAny, serializeAny);
  if (value instanceof Set || Array.isArray(value)) return Array.from(value, serializeAny);
  if ("toJSON" in value && typeof value.toJSON === "function") return value.toJSON();
  return mapOthers(value as Fields, [], serializeAny);
}
