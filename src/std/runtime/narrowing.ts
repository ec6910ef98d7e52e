// Tests that `match!` makes. Each tells TypeScript more than the plain JavaScript would.

type Having<Key extends PropertyKey> = Record<Key, unknown> | (object & { [K in Key]?: unknown });

/** Nothing but `any` has this type, and `any` is to stay as it is. */
type OnlyAny = { readonly onlyAny: never };

/**
 * Whether the value is an object, so that the property can be read. It narrows as `key in value`
 * does, which takes as long as a whole `switch` over that property.
 */
export function canRead(value: OnlyAny, key: PropertyKey): boolean;
export function canRead<Key extends PropertyKey>(
  value: {} | null | undefined,
  key: Key,
): value is Having<Key>;
export function canRead(value: unknown): boolean {
  return typeof value === "object" && value !== null;
}

/** `Array.isArray`, which as it is declared loses the elements of a readonly array. */
// oxlint-disable-next-line typescript/no-explicit-any
export function isArray(value: unknown): value is readonly any[] {
  return Array.isArray(value);
}
