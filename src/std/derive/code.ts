// Small pieces of code. Inside a derived function values are `any`: its signature is what is checked.

import { ident, join, quote, type Tokens } from "../../proc/index.ts";
import type { Shape, ShapeOf } from "./shape.ts";

/** Writes an expression about a value of a shape. */
export type Write = (shape: Shape, value: Tokens) => Tokens;

/** A condition and its result. */
export type Branch = readonly [test: Tokens, result: Tokens];

const isName = (key: string): boolean =>
  /^[a-z_$][\w$]*$/i.test(key) && !["true", "false", "null"].includes(key);

export function member(object: Tokens, key: string): Tokens {
  return isName(key) ? quote`${object}.${ident(key)}` : quote`${object}[${key}]`;
}

/** A property of an object literal. A plain `__proto__` would set the prototype. */
export function entry(key: string, value: Tokens): Tokens {
  if (key === "__proto__") return quote`[${key}]: ${value}`;
  return quote`${isName(key) ? ident(key) : key}: ${value}`;
}

/** An entry that is left out when `source` is `undefined`. */
export function optionalEntry(key: string, source: Tokens, value: Tokens): Tokens {
  return quote`...(${source} !== undefined && { ${entry(key, value)} })`;
}

/** The underscore is for `noUnusedParameters`: the body may have no use for it. */
export function parameter(name: string): Tokens {
  return [{ ...quote`name`[0], text: `_${name}` }];
}

export function arrow(parameters: readonly Tokens[], body: Tokens): Tokens {
  const list = join(
    parameters.map((name) => quote`${name}: any`),
    ",",
  );
  return body[0].text.startsWith("{") ? quote`(${list}) => (${body})` : quote`(${list}) => ${body}`;
}

export function lambda(body: (value: Tokens) => Tokens): Tokens {
  const value = parameter("value");
  return arrow([value], body(value));
}

export function all(tests: readonly Tokens[]): Tokens {
  return tests.some(({ length }) => length > 0) ? join(tests, " &&") : quote`true`;
}

export function some(tests: readonly Tokens[]): Tokens {
  return tests.length === 0 ? quote`false` : quote`(${join(tests, " ||")})`;
}

export function conditional(branches: readonly Branch[], otherwise: Tokens): Tokens {
  if (branches.length === 0) return otherwise;
  return quote`(${branches.map(([test, result]) => quote`${test} ? ${result} :`)} ${otherwise})`;
}

/** `write` for whichever item of an array or tuple is at `position`. An empty tuple has none. */
export function byPosition(
  { elements, rest }: ShapeOf<"list">,
  position: Tokens,
  write: (shape: Shape) => Tokens,
): Tokens | undefined {
  const results = (rest ? [...elements, rest] : elements).map(write);
  const last = results.pop();
  return (
    last &&
    conditional(
      results.map((result, i) => [quote`${position} === ${i}`, result]),
      last,
    )
  );
}

/** A callback for the items of an array or tuple. It takes `values`, then the position. */
export function eachItem(
  shape: ShapeOf<"list">,
  values: readonly Tokens[],
  write: (shape: Shape) => Tokens,
): Tokens {
  const position = parameter("position");
  const parameters = shape.elements.length > 0 ? [...values, position] : values;
  return arrow(parameters, byPosition(shape, position, write) ?? values[0]);
}

export function mapItem(shape: ShapeOf<"list">, write: Write): Tokens {
  const item = parameter("item");
  return eachItem(shape, [item], (element) => write(element, item));
}

export function keysOf({ properties }: ShapeOf<"struct">): Tokens {
  return quote`[${join(
    properties.map(({ key }) => key),
    ",",
  )}]`;
}
