// Reading and writing properties whose keys may be anything, `__proto__` included.

export type Fields<T = unknown> = Record<string, T>;

export function own(object: object, key: string): unknown {
  return Object.hasOwn(object, key) ? (object as Fields)[key] : undefined;
}

/** Whether it is an object, and no array, date or the like. */
export function isRecord(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  return (
    Object.getPrototypeOf(value) === Object.prototype ||
    Object.prototype.toString.call(value) === "[object Object]"
  );
}

/** A property that is `undefined` counts as absent. */
export function definedKeys(object: object): string[] {
  return Object.keys(object).filter((key) => (object as Fields)[key] !== undefined);
}

/** Unlike an assignment, it never runs a setter. */
export function put(object: object, key: string, value: unknown): void {
  if (key in object)
    Object.defineProperty(object, key, {
      value,
      writable: true,
      enumerable: true,
      configurable: true,
    });
  else (object as Fields)[key] = value;
}

export function without(object: unknown, listed: readonly string[]): Fields {
  return Object.fromEntries(Object.entries(object ?? {}).filter(([key]) => !listed.includes(key)));
}

/** The properties that are not `listed`, converted. A partial record may hold `undefined`. */
export function mapOthers<T, U>(
  object: Fields<T>,
  listed: readonly string[],
  convert: (value: T) => U,
): Fields<U> {
  const result: Fields<U> = {};
  for (const [key, value] of Object.entries(object))
    if (value !== undefined && !listed.includes(key)) put(result, key, convert(value));
  return result;
}

export function mapPairs<K, V, L, W>(
  map: ReadonlyMap<K, V>,
  convertKey: (key: K) => L,
  convertValue: (value: V) => W,
): [L, W][] {
  return Array.from(map, ([key, value]) => [convertKey(key), convertValue(value)]);
}

/** Calls the constructor with the fields that `parameters` names. Without them, it is not called. */
export function instantiate<T extends object>(
  type: Function & { readonly prototype: T },
  fields: Fields,
  parameters?: readonly string[],
): T {
  const instance = parameters
    ? Reflect.construct(
        type,
        parameters.map((key) => own(fields, key)),
      )
    : Object.create(type.prototype);
  if (!Object.isExtensible(instance)) return withFields(instance, fields, parameters ?? []);
  for (const key of Object.keys(fields)) {
    // An `accessor` field keeps its value behind a setter.
    if (parameters && key !== "__proto__") instance[key] = fields[key];
    else put(instance, key, fields[key]);
  }
  return instance;
}

/** For an instance that its constructor has frozen or sealed, and that keeps what that was given. */
function withFields<T extends object>(instance: T, fields: Fields, given: readonly string[]): T {
  const changed = Object.keys(fields).filter(
    (key) => !given.includes(key) && !Reflect.set(instance, key, fields[key]),
  );
  if (changed.every((key) => Object.is(own(instance, key), fields[key]))) return instance;
  const copy = Object.assign(Object.create(Object.getPrototypeOf(instance)), instance);
  for (const key of changed) put(copy, key, fields[key]);
  return Object.isFrozen(instance) ? Object.freeze(copy) : Object.seal(copy);
}
