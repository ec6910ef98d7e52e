// Finds out which member of a union a value is.

import { join, quote, type Tokens } from "../../proc/index.ts";
import { all, type Branch, conditional, keysOf, lambda, mapItem, member, some } from "./code.ts";
import type { Derivation } from "./derivation.ts";
import { isScalar, isTag, type Property, type Shape, type ShapeOf } from "./shape.ts";

export interface Tagged {
  readonly shape: Shape;
  readonly tag: Property & { readonly shape: ShapeOf<"constant"> };
}

/** A union's members, by how they are recognized. */
export interface Members {
  readonly scalars: readonly Shape[];
  /** The object types, if one property has a different constant in each. */
  readonly tagged: readonly Tagged[];
  readonly others: readonly Shape[];
}

export function membersOf({ members }: ShapeOf<"union">): Members {
  const structs = members.filter((shape) => shape.kind === "struct");
  const tagged =
    (structs[0]?.properties ?? [])
      .map((tag) => taggedBy(tag, structs))
      .find(({ length }) => length > 1) ?? [];
  const others = members.filter(
    (shape) => !isScalar(shape) && !tagged.some((each) => each.shape === shape),
  );
  // An object type with more fields goes first, or one with a part of them would take its values.
  const bySize = structs.toSorted((a, b) => b.properties.length - a.properties.length);
  return {
    scalars: members.filter(isScalar),
    tagged,
    others: others.map((shape) => (shape.kind === "struct" ? bySize.shift()! : shape)),
  };
}

function taggedBy(
  { key, serializedKey }: Property,
  structs: readonly ShapeOf<"struct">[],
): Tagged[] {
  const tagged = structs.flatMap((shape) => {
    const tag = shape.properties.find(
      (each) => each.key === key && each.serializedKey === serializedKey,
    );
    return tag && isTag(tag) ? [{ shape, tag } as Tagged] : [];
  });
  return new Set(tagged.map(({ tag }) => tag.shape.label)).size === structs.length ? tagged : [];
}

/** Whether a value has a shape, as far as its syntax tells. It is empty where that tells nothing. */
export function test(shape: Shape, value: Tokens): Tokens {
  switch (shape.kind) {
    case "primitive":
      return quote`typeof ${value} === ${shape.name}`;
    case "constant":
      return quote`${value} === ${shape.value}`;
    case "date":
      return quote`${value} instanceof Date`;
    case "set":
      return quote`${value} instanceof Set && [...${value}].every(${lambda((item) => all([test(shape.element, item)]))})`;
    case "map":
      return quote`${value} instanceof Map && [...${value}.values()].every(${lambda((item) => all([test(shape.value, item)]))})`;
    case "list":
      return all([
        quote`Array.isArray(${value})`,
        shape.required > 0 ? quote`${value}.length >= ${shape.required}` : [],
        shape.rest ? [] : quote`${value}.length <= ${shape.elements.length}`,
        quote`${value}.every(${mapItem(shape, (element, item) => all([test(element, item)]))})`,
      ]);
    case "struct":
      if (shape.class) return quote`${shape.class.name}.prototype.isPrototypeOf(${value})`;
      return all([
        quote`Object.prototype.toString.call(${value}) === "[object Object]"`,
        ...shape.bases.map((base) => test(base, value)),
        ...shape.properties
          .filter(({ optional }) => !optional)
          .map(({ key, shape: inner }) => {
            const known = test(inner, member(value, key));
            return known.length > 0 ? known : quote`${key} in ${value}`;
          }),
      ]);
    case "union": {
      const tests = shape.members.map((each) => test(each, value));
      return tests.some(({ length }) => length === 0) ? [] : some(tests);
    }
    default:
      return [];
  }
}

/** Lets a union that is trying its members find out that these values are not of this one. */
export function checkFit(derivation: Derivation, shape: Shape, ...values: Tokens[]): Tokens {
  const isClosed = shape.kind === "struct" && shape.bases.length === 0 && !shape.index;
  const fits = lambda((value) => all([test(shape, value)]));
  return quote`${derivation.helper("checkFit", "unions")}([${join(values, ",")}], ${fits}${isClosed ? quote`, ${keysOf(shape)}` : []})`;
}

/** `result`, after that check. A named type's function makes it for itself. */
export function ifFitting(
  derivation: Derivation,
  shape: Shape,
  values: Tokens[],
  result: Tokens,
): Tokens {
  return shape.kind === "named"
    ? result
    : quote`(${checkFit(derivation, shape, ...values)}, ${result})`;
}

interface Recognizable {
  readonly shape: Shape;
  is(value: Tokens): Tokens;
}

/** The members that a test can tell, and those that are left. The last needs no test. */
export function testsFor(union: ShapeOf<"union">): {
  known: Recognizable[];
  others: readonly Shape[];
} {
  const { scalars, tagged, others } = membersOf(union);
  const known: Recognizable[] = [
    ...scalars.map((shape) => ({ shape, is: (value: Tokens) => test(shape, value) })),
    ...tagged.map(({ shape, tag }) => ({
      shape,
      is: (value: Tokens) => quote`${value}?.[${tag.key}] === ${tag.shape.value}`,
    })),
  ];
  return { known, others: others.length > 0 ? others : known.splice(-1).map(({ shape }) => shape) };
}

/** Functions that try the members in turn. The fields of a named type are known only to its own function. */
export function attempts(
  derivation: Derivation,
  members: readonly Shape[],
  values: Tokens[],
  write: (shape: Shape) => Tokens,
): Tokens {
  // A function that was written by hand takes whatever it is given, so the named types go last.
  const ordered = members.toSorted(
    (a, b) => Number(a.kind === "named") - Number(b.kind === "named"),
  );
  return quote`[${join(
    ordered.map((shape) => quote`() => ${ifFitting(derivation, shape, values, write(shape))}`),
    ",",
  )}]`;
}

/** `write` for whichever member the value is. */
export function branch(
  derivation: Derivation,
  union: ShapeOf<"union">,
  value: Tokens,
  write: (shape: Shape) => Tokens,
): Tokens {
  const { known, others } = testsFor(union);
  return conditional(
    known.map(({ shape, is }): Branch => [is(value), write(shape)]),
    others.length === 1
      ? write(others[0])
      : quote`${derivation.helper("firstFit", "unions")}<any>(${attempts(derivation, others, [value], write)})`,
  );
}
