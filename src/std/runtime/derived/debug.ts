// What a derived Debug calls. It writes as `{:?}` does.

import { inspect } from "../inspect.ts";
import type { Fields } from "./objects.ts";

/** The struct that was written last, from which a type that extends it takes its fields. */
let latest: { text: string; fields: Fields<string> } | undefined;

export function debugAny(value: unknown): string {
  return inspect(value);
}

export function debugList(items: readonly string[]): string {
  return `[${items.join(", ")}]`;
}

export function debugSet(items: readonly string[]): string {
  return `Set {${items.join(", ")}}`;
}

export function debugMap(pairs: readonly [string, string][]): string {
  return `Map {${pairs.map((pair) => pair.join(": ")).join(", ")}}`;
}

export function debugStruct(name: string, fields: Fields<string>): string {
  const entries = Object.entries(fields).map(
    ([key, text]) => `${/^[a-z_$][\w$]*$/i.test(key) ? key : inspect(key)}: ${text}`,
  );
  const body = entries.length === 0 ? "{}" : `{ ${entries.join(", ")} }`;
  latest = { text: name === "" ? body : `${name} ${body}`, fields };
  return latest.text;
}

/** The fields in a base's text. One that was written by hand is shown whole. */
export function fieldsIn(text: string): Fields<string> {
  return latest?.text === text ? latest.fields : { super: text };
}
