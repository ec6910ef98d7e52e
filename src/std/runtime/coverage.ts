// Whether the patterns of a `match!` cover a type. Narrowing alone cannot tell, since TypeScript
// does not follow a nested discriminant or a tuple's elements. Where this cannot tell either (`any`,
// the length of an array), it takes the type as covered.
//
// A pattern is `unknown` for one that fits all, a constant's type, an `Either` or a `Shape`.

interface Either<Patterns> {
  or: Patterns;
}

/** A value of type `Kind`, with parts that are each `[key, pattern]`. */
interface Shape<Kind, Parts> {
  of: Kind;
  has: Parts;
}

/**
 * `true`, or what has no arm. Were it `never`, TypeScript would not work it out from a type
 * parameter's constraint.
 */
export type Coverage<Value, Patterns> = Value extends unknown
  ? Verdict<WithoutAll<Value, Patterns>>
  : never;

type Verdict<Rest> = [Rest] extends [never] ? true : { caseWithoutArm: Rest };

type WithoutAll<Value, Patterns> = [Value] extends [never]
  ? never
  : Patterns extends [infer First, ...infer Others]
    ? WithoutAll<Without<Value, First>, Others>
    : Value;

type Without<Value, Pattern> = unknown extends Pattern
  ? never
  : 0 extends 1 & Value
    ? never
    : Pattern extends Either<infer Patterns>
      ? WithoutAll<Value, Patterns>
      : Pattern extends Shape<infer Kind, infer Parts>
        ? WithoutShape<Value, Kind, Parts>
        : Exclude<Value, Pattern>;

type WithoutShape<Value, Kind, Parts> = Value extends Kind
  ? WithoutParts<Value, Parts>
  : [Value, Kind] extends [readonly unknown[], readonly unknown[]]
    ? number extends Value["length" & keyof Value]
      ? never
      : Value
    : Value;

type WithoutParts<Value, Parts> = Parts extends [[infer Key, infer Pattern], ...infer Others]
  ? Key extends keyof Value
    ? Split<Value, Key, WithoutPart<Value, Key, Pattern>, WithoutParts<Value, Others>>
    : [Pattern] extends [undefined]
      ? WithoutParts<Value, Others>
      : Value
  : never;

/** A name fits any value, but not the lack of an optional property. */
type WithoutPart<Value, Key extends keyof Value, Pattern> = unknown extends Pattern
  ? IsOptional<Value, Key> extends true
    ? undefined
    : never
  : Without<Value[Key], Pattern>;

type IsOptional<Value, Key extends keyof Value> =
  Record<never, never> extends { [K in keyof Pick<Value, Key>]: 0 } ? true : false;

/** A value escapes by this part or by another. One that escapes whole is kept whole, so that unions stay small. */
type Split<Value, Key extends keyof Value, Left, ByOthers> = [Left] extends [never]
  ? ByOthers
  : [Value[Key]] extends [Left]
    ? Value
    : [Value] extends [ByOthers]
      ? Value
      : | ByOthers
        | (Value & (undefined extends Left ? { [K in Key]?: Left } : { [K in Key]: Left }));

/** `Array.isArray` as it is declared loses the elements of a readonly array. */
// oxlint-disable-next-line typescript/no-explicit-any
export type IsArray = (value: unknown) => value is readonly any[];
