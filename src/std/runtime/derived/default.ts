// What a derived Default calls.

export function noDefault(): never {
  throw new TypeError("a type parameter has no default; pass a function that makes one");
}
