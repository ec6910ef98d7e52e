// What the patterns of a `match!` say about a type. Only `macro-rules check` and editors see these.
//
// A pattern is `unknown` for one that fits all, a type whose values it fits, an `Either` or a `Structure`.

interface Either<Patterns> {
  or: Patterns;
}

/** A value of type `Kind`, with parts that are each `[key, pattern]`. */
interface Structure<Kind, Parts> {
  of: Kind;
  has: Parts;
}

/** Says of a value that it lacks an optional property. */
interface Missing<Key> {
  "is missing": { [K in Key & PropertyKey]: true };
}

/** What to make of a value of which the type does not tell: `any`, or an array's length. */
type Doubt = "taken" | "left";

// ---- What patterns leave ----

/**
 * `true`, or what has no arm. Were it `never`, TypeScript would not work it out from a type
 * parameter's constraint. The last arm's pattern comes first: it takes the most, and so spares
 * questions such as whether a `T` is `null`, which have no answer yet.
 */
export type Coverage<Value, Patterns> = Value extends unknown
  ? Verdict<WithoutAll<Value, Patterns, "taken">>
  : never;

type Verdict<Rest> = [Rest] extends [never] ? true : { caseWithoutArm: Rest };

/** What may come to the arm after these patterns. */
export type Untaken<Value, Patterns> = Value extends unknown
  ? WithoutAll<Value, Patterns, "left">
  : never;

/** The pattern of a constant: its type if that has one value, as a member of an enum does. */
export type Unit<Type, Whole = Type> = Type extends PropertyKey
  ? Record<never, never> extends Record<Type, 0>
    ? Either<[]>
    : [Whole] extends [Type]
      ? Type
      : Either<[]>
  : Either<[]>;

type WithoutAll<Value, Patterns, D extends Doubt> = [Value] extends [never]
  ? never
  : Patterns extends [infer First, ...infer Others]
    ? WithoutAll<Without<Value, First, D>, Others, D>
    : Value;

type Without<Value, Pattern, D extends Doubt> = unknown extends Pattern
  ? never
  : 0 extends 1 & Value
    ? InDoubt<Value, D>
    : [Pattern] extends [Either<infer Patterns>]
      ? WithoutAll<Value, Patterns, D>
      : [Pattern] extends [Structure<infer Kind, infer Parts>]
        ? WithoutShape<Value, Kind, Parts, D>
        : Exclude<Value, Pattern>;

type InDoubt<Value, D extends Doubt> = D extends "taken" ? never : Value;

type WithoutShape<Value, Kind, Parts, D extends Doubt> = Value extends Kind
  ? WithoutParts<Value, Parts, D>
  : [Value, Kind] extends [readonly unknown[], readonly unknown[]]
    ? number extends Value["length" & keyof Value]
      ? InDoubt<Value, D>
      : Value
    : Value;

type WithoutParts<Value, Parts, D extends Doubt> = Parts extends [
  [infer Key, infer Pattern],
  ...infer Others,
]
  ? Key extends (Value extends Missing<Key> ? never : keyof Value) & keyof Value
    ? unknown extends Pattern
      ? WithoutParts<Value, Others, D> | IfMissing<Value, Key>
      : Split<Value, Key, Without<Value[Key], Pattern, D>, WithoutParts<Value, Others, D>>
    : FitsMissing<Pattern> extends true
      ? WithoutParts<Value, Others, D>
      : Value
  : never;

/** A name fits any value, but not the lack of an optional property. */
type IfMissing<Value, Key extends keyof Value> =
  IsOptional<Value, Key> extends true ? Value & { [K in Key]?: undefined } & Missing<Key> : never;

type FitsMissing<Pattern> = unknown extends Pattern
  ? false
  : [Without<undefined, Pattern, "left">] extends [never]
    ? true
    : false;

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

// ---- What a pattern fits ----

/** The members of a type that the pattern may fit, or the whole type if it seems to fit none. */
export type Fitting<Value, Pattern> = OrElse<Fitted<Value, Pattern>, Value>;

type OrElse<Type, Otherwise> = [Type] extends [never] ? Otherwise : Type;

type Fitted<Value, Pattern> = Value extends unknown
  ? true extends MayFit<Value, Pattern>
    ? Value
    : never
  : never;

type MayFit<Value, Pattern> = unknown extends Pattern
  ? true
  : IsOpen<Value> extends true
    ? true
    : Pattern extends Either<infer Patterns extends unknown[]>
      ? MayFit<Value, Patterns[number]>
      : Pattern extends Structure<infer Kind, infer Parts>
        ? Value extends (Kind extends readonly unknown[] ? readonly unknown[] : object)
          ? PartsMayFit<Value, Parts>
          : false
        : [Value & Pattern] extends [never]
          ? false
          : true;

type PartsMayFit<Value, Parts> = Parts extends [[infer Key, infer Pattern], ...infer Others]
  ? true extends (Key extends keyof Value ? PartMayFit<Value[Key], Pattern> : FitsMissing<Pattern>)
    ? PartsMayFit<Value, Others>
    : false
  : true;

type PartMayFit<Value, Pattern> = Value extends unknown ? MayFit<Value, Pattern> : never;

/** Whether the type says nothing of what properties its values have: `unknown`, `object` and so on. */
type IsOpen<Value> = unknown extends Value ? true : object extends Value ? IsBare<Value> : false;

type IsBare<Value> = [keyof Value] extends [never] ? true : false;

/** The type of a property or element. */
export type PartOf<Value, Key> = Value extends unknown
  ? Key extends keyof Value
    ? Value[Key]
    : IsOpen<Value> extends true
      ? unknown
      : never
  : never;

/** The members of a type that are instances of a class, and the class for those that may be. */
export type InstanceOf<Value, Class> = Class | Extract<Value, Class>;

/** `true`, unless the type waits for a type parameter. */
export type IsResolved<Type> = [Type] extends [unknown] ? true : false;

/** Narrows a value to `Type`, if that is resolved. */
export interface Narrower<Type> {
  <Value>(value: Value, isResolved: true): Narrowed<Value, Type>;
  <Value>(value: Value, isResolved: boolean): Value;
}

type Narrowed<Value, Type> = [Type] extends [never]
  ? Value
  : [Value] extends [Type]
    ? Value
    : [Type] extends [Value]
      ? Type
      : Value & Type;

/** Stands for the comparisons with a range that has these integers. It narrows a union of integers. */
export interface RangeTest<Integers> {
  <Value extends number>(
    value: Value,
    ifIntegers: `${Value}` extends `${bigint}` ? unknown : never,
  ): value is Extract<Value, Integers>;
  (value: number, otherwise: unknown): boolean;
}

// ---- Properties that no member has ----

/** Each member of a type that is an object, by whether it has the property. */
export type MembersByKey<Value, Key> = Value extends unknown
  ? IsOpen<Value> extends true
    ? { has: unknown }
    : Value extends object
      ? Key extends keyof Value
        ? { has: Value }
        : Respelt<Key> extends keyof Value
          ? { has: unknown }
          : { lacks: Value }
      : never
  : never;

/** `0` and `"0"` name one property. */
type Respelt<Key> = Key extends number
  ? `${Key}`
  : Key extends `${infer N extends number}`
    ? N
    : Key;

/** Gives a type without the property only if every member lacks it, so that reading it is an error. */
export interface KeyReader<Key extends PropertyKey> {
  <Each extends { lacks: unknown }>(members: Each): OrElse<Each["lacks"], Record<Key, unknown>>;
  <Each>(members: Each): Extract<Each, { has: unknown }>["has"] & Record<Key, unknown>;
}
