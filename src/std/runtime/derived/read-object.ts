// How a derived Deserialize reads an object. Only the data's own properties count.

import { readWith } from "./deserialize.ts";
import { type Fields, instantiate, isRecord, own, put } from "./objects.ts";
import {
  enter,
  type Key,
  leave,
  mismatch,
  DataProblem,
  type DataReader,
  report,
  wrongConstant,
} from "./problems.ts";
import { fitsTemplate } from "./template.ts";

export function isObject(data: unknown): boolean {
  return typeof data === "object" && data !== null;
}

/** This is fast once the engine knows the object's layout, as it does after an `in`. */
export function isPlain(data: object): boolean {
  return Object.getPrototypeOf(data) === Object.prototype;
}

/** Goes into an object. `inheritsNothing`: none of the keys to be read can come from a prototype. */
export function enterObject(data: unknown, key: Key, inheritsNothing: boolean): Fields | undefined {
  if (!inheritsNothing && !isRecord(data)) return mismatch(data, key, "an object");
  enter(key);
  return inheritsNothing ? (data as Fields) : Object.assign(Object.create(null), data);
}

/** Which of its names a field has in the data. */
export function keyAmong(source: Fields, name: string, ...aliases: string[]): string {
  const [first = name, second] = [name, ...aliases].filter((key) => source[key] !== undefined);
  if (second !== undefined)
    report(new DataProblem("type", second, `the field is given as ${first} too`));
  return first;
}

export function readPresent<T>(data: unknown, key: Key, read: (data: never) => T): T | undefined {
  return data === undefined ? mismatch(data, key, "a value") : readWith(data, key, read);
}

export function withKeysLike(
  source: Fields,
  texts: readonly string[],
  holes: readonly string[],
): Fields {
  return Object.fromEntries(
    Object.entries(source).filter(([key]) => fitsTemplate(key, texts, holes)),
  );
}

export function readNumericKey(data: unknown, key?: Key): unknown {
  return String(Number(data)) === data ? data : mismatch(data, key, "a number as the key");
}

/** Adds the properties that are not `listed`, nor read already, to `result`. */
export function readOthers(
  source: Fields,
  result: object,
  listed: readonly string[],
  read: DataReader,
  readKey?: DataReader,
): void {
  for (const key of Object.keys(source)) {
    if (listed.length > 0 && (listed.includes(key) || Object.hasOwn(result, key))) continue;
    put(result, readKey ? String(readKey(key, key)) : key, read(source[key], key));
  }
}

export function denyUnknown(source: Fields, known: readonly string[]): void {
  for (const key of Object.keys(source))
    if (!known.includes(key))
      report(
        new DataProblem("type", key, `unknown field; expected ${known.join(" or ") || "none"}`),
      );
}

/** For `Record<Colour, T>`, where each key must be a colour. */
export function denyOtherKeys(source: Fields, known: readonly string[]): void {
  for (const key of Object.keys(source))
    if (!known.includes(key))
      mismatch(key, key, known.map((each) => JSON.stringify(each)).join(" or "));
}

export function wrongTag(data: unknown, key: Key, tag: string, expected: string): undefined {
  const source = enterObject(data, key, false);
  return source && leave(wrongConstant(own(source, tag), tag, expected));
}

export function construct(
  type: Function,
  fields: Fields | undefined,
  key: Key,
  parameters?: readonly string[],
): unknown {
  return fields && readWith(fields, key, () => instantiate(type, fields, parameters));
}
