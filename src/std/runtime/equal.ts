// The equality of Node's `isDeepStrictEqual`, for every runtime.

/** The pairs that are being compared. Meeting one again closes a cycle on both sides alike. */
type Assumed = Map<object, Set<object>>;

const BOXES = ["Number", "String", "Boolean", "BigInt", "Symbol", "Date"];

export function isDeepEqual(a: unknown, b: unknown, assumed: Assumed = new Map()): boolean {
  if (Object.is(a, b)) return true;
  if (!isObject(a) || !isObject(b) || Object.getPrototypeOf(a) !== Object.getPrototypeOf(b))
    return false;
  if (tagOf(a) !== tagOf(b)) return false;
  const partners = assumed.get(a) ?? new Set();
  if (partners.has(b)) return true;
  assumed.set(a, partners.add(b));
  const equal = (x: unknown, y: unknown): boolean => isDeepEqual(x, y, assumed);
  const result = haveEqualContents(a, b as typeof a, equal) && haveEqualProperties(a, b, equal);
  partners.delete(b);
  return result;
}

type Equal = (a: unknown, b: unknown) => boolean;

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

function tagOf(value: object): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

/** `instanceof` alone fails for a value from another realm, such as a frame or Jest's sandbox. */
function isA<T>(value: object, kind: { readonly prototype: T } & Function): value is T & object {
  return value instanceof kind || tagOf(value) === kind.name;
}

function haveEqualProperties(a: object, b: object, equal: Equal): boolean {
  const isOwn = (object: object, key: PropertyKey): boolean =>
    Object.prototype.propertyIsEnumerable.call(object, key);
  const keysOf = (object: object): PropertyKey[] =>
    Reflect.ownKeys(object).filter((key) => isOwn(object, key));
  const keys = keysOf(a);
  return (
    keys.length === keysOf(b).length &&
    keys.every((key) => isOwn(b, key) && equal(Reflect.get(a, key), Reflect.get(b, key)))
  );
}

/** Compares what two objects of one class hold besides their enumerable properties. */
function haveEqualContents<T extends object>(a: T, b: T, equal: Equal): boolean {
  const agreeOn = (...keys: string[]): boolean =>
    keys.every((key) => equal(Reflect.get(a, key), Reflect.get(b, key)));
  if (Array.isArray(a)) return agreeOn("length");
  if (isA(a, RegExp)) return agreeOn("source", "flags", "lastIndex");
  if (isA(a, Error)) return agreeOn("name", "message", "cause", "errors");
  if (BOXES.includes(tagOf(a))) return Object.is(a.valueOf(), b.valueOf());
  if (isA(a, Map) || isA(a, Set)) return haveEqualEntries(a, b as typeof a, equal);
  if (typeof URL === "function" && a instanceof URL) return agreeOn("href");
  const [bytes, otherBytes] = [bytesOf(a), bytesOf(b)];
  return bytes.length === otherBytes.length && bytes.every((byte, i) => byte === otherBytes[i]);
}

function bytesOf(value: object): Uint8Array {
  if (ArrayBuffer.isView(value))
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  const isBuffer = ["ArrayBuffer", "SharedArrayBuffer"].includes(tagOf(value));
  return isBuffer ? new Uint8Array(value as ArrayBuffer) : new Uint8Array(0);
}

/** In any order. A primitive key is looked up; each object key needs an equal partner of its own. */
function haveEqualEntries<T extends Map<unknown, unknown> | Set<unknown>>(
  a: T,
  b: T,
  equal: Equal,
): boolean {
  if (a.size !== b.size) return false;
  const unpaired = [...b.entries()].filter(([key]) => isObject(key));
  return [...a.entries()].every(([key, value]) => {
    if (!isObject(key)) return b.has(key) && (isA(b, Set) || equal(value, b.get(key)));
    const partner = unpaired.findIndex(
      (entry) => equal(key, entry[0]) && (isA(b, Set) || equal(value, entry[1])),
    );
    return partner >= 0 && unpaired.splice(partner, 1).length === 1;
  });
}
