// Writes plain data as the code that makes it.

import { isIdentifierName, stringLiteral } from "../syntax/tokens/literals.ts";
import { isToken } from "./tokens.ts";

export class NotData extends TypeError {}

const TYPED_ARRAYS = [
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
];

/** `onBuffer` is told where there is one, since it comes out as a plain `Uint8Array`. */
export function codeFor(
  value: unknown,
  onBuffer?: (path: string) => void,
  path = "the value",
  ancestors: readonly object[] = [],
): string {
  if (typeof value === "string") return stringLiteral(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function" || typeof value === "symbol")
    throw new NotData(`${path} is a ${typeof value}, which is not plain data`);
  if (typeof value !== "object" || value === null)
    return Object.is(value, -0) ? "-0" : String(value);
  if (ancestors.includes(value)) throw new NotData(`${path} holds itself, so it is not plain data`);
  if (isToken(value)) throw new NotData(`${path} is a token, which is not plain data`);

  const inner = [...ancestors, value];
  const part = (item: unknown, step: string): string =>
    codeFor(
      item,
      onBuffer,
      (ancestors.length === 0 ? "`value" : path.slice(0, -1)) + `${step}\``,
      inner,
    );
  const list = (items: ArrayLike<unknown> | Iterable<unknown>): string =>
    `[${Array.from(items, (item, i) => part(item, `[${i}]`)).join(", ")}]`;
  const typedArray = TYPED_ARRAYS.find((type) => value instanceof type);
  if (Buffer.isBuffer(value)) onBuffer?.(path);
  if (typedArray !== undefined) return `new ${typedArray.name}(${list(value as Uint8Array)})`;
  const prototype: unknown = Object.getPrototypeOf(value);
  switch (prototype) {
    case Array.prototype: {
      const array = value as unknown[];
      if (Object.keys(array).some((key) => !/^\d+$/.test(key)))
        throw new NotData(`${path} is an array with other properties, which is not plain data`);
      const elements = Array.from(array, (item, i) => (i in array ? part(item, `[${i}]`) : ""));
      return `[${elements.join(", ")}${elements.at(-1) === "" ? "," : ""}]`;
    }
    case Map.prototype:
    case Set.prototype:
      return `new ${value.constructor.name}(${list(value as Set<unknown>)})`;
    case Date.prototype:
      return `new Date(${(value as Date).getTime()})`;
    case RegExp.prototype:
      return String(value);
    case Object.prototype:
    case null: {
      if (
        Object.getOwnPropertySymbols(value).some((key) =>
          Object.prototype.propertyIsEnumerable.call(value, key),
        )
      ) {
        throw new NotData(`${path} has a symbol as a key, which is not plain data`);
      }
      const properties = Object.entries(value).map(
        ([key, item]) => `${keyFor(key)}: ${part(item, `.${key}`)}`,
      );
      if (prototype === null) properties.unshift("__proto__: null");
      return properties.length === 0 ? "{}" : `{ ${properties.join(", ")} }`;
    }
    default:
      throw new NotData(
        `${path} is an instance of \`${value.constructor?.name}\`, which is not plain data`,
      );
  }
}

/** A copy of plain data, with lists and strings for what JSON lacks. */
export function asJson(data: unknown): unknown {
  codeFor(data);
  const text = JSON.stringify(data, (_, value) => {
    if (typeof value === "bigint" || value instanceof RegExp) return String(value);
    const isList = value instanceof Map || value instanceof Set || ArrayBuffer.isView(value);
    return isList ? [...(value as Iterable<unknown>)] : value;
  });
  return JSON.parse(text ?? "null");
}

/** A plain `__proto__` would set the prototype. */
function keyFor(key: string): string {
  return key === "__proto__" ? '["__proto__"]' : isIdentifierName(key) ? key : stringLiteral(key);
}
