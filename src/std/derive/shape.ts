// A type, reduced to the few shapes that the derives tell apart.

import type { Token, Tokens } from "../../proc/index.ts";

/** `tokens` is the type as it is written, and where an error points. */
export type Shape = { readonly tokens: Tokens } & (
  | { readonly kind: "primitive"; readonly name: "string" | "number" | "boolean" | "bigint" }
  | { readonly kind: "date" | "unknown" }
  | { readonly kind: "set"; readonly element: Shape }
  | { readonly kind: "map"; readonly key: Shape; readonly value: Shape }
  | { readonly kind: "union"; readonly members: readonly Shape[] }
  /** Another type, or a type parameter. It brings its own function. */
  | { readonly kind: "named"; readonly path: Tokens; readonly arguments: readonly Shape[] }
  /** Not data, but it can be shown, copied and compared by looking at it at run time. */
  | { readonly kind: "opaque"; readonly reason: string }
  /** An error for any derive that reaches it. */
  | { readonly kind: "unsupported"; readonly reason: string }
  | Constant
  | List
  | Struct
);

export type ShapeOf<Kind> = Shape & { readonly kind: Kind };

/** A literal, `null`, `undefined` or a member of an enum. */
interface Constant {
  readonly kind: "constant";
  readonly value: Tokens;
  /** What it is serialized as, if that is not its value. */
  readonly serialized?: string;
  /** How a message shows its serialized form. */
  readonly label: string;
  readonly variant?: string;
}

/** A tuple, or an array, which has only a `rest`. */
interface List {
  readonly kind: "list";
  readonly elements: readonly Shape[];
  readonly required: number;
  readonly rest?: Shape;
}

/** An object type, or a record, which has only an `index`. */
interface Struct {
  readonly kind: "struct";
  readonly properties: readonly Property[];
  readonly bases: readonly Shape[];
  readonly index?: { readonly key: Shape; readonly value: Shape; readonly isPartial?: boolean };
  /** Set for the derived type itself, and for its variants. */
  readonly name?: Token;
  readonly deniesUnknown?: boolean;
  /** Set for a class. `parameters` are the keys to call its constructor with, if it can be called. */
  readonly class?: { readonly name: Token; readonly parameters?: readonly string[] };
}

export interface Property {
  readonly key: string;
  readonly serializedKey: string;
  readonly shape: Shape;
  readonly optional: boolean;
  /** Its default, if it has one of its own. */
  readonly initializer?: Tokens;
  /** Whether the constructor gives it that default. */
  readonly isInitialized?: boolean;
  readonly isSkipped?: boolean;
  /** What stands in for it when the data lacks it: its default, or the result of a function. */
  readonly fallback?: "default" | Token;
}

export function arrayOf(rest: Shape, tokens: Tokens): ShapeOf<"list"> {
  return { kind: "list", elements: [], required: 0, rest, tokens };
}

/** Whether its values hold nothing that could be shared. */
export function isScalar(shape: Shape): boolean {
  return shape.kind === "union"
    ? shape.members.every(isScalar)
    : shape.kind === "primitive" || shape.kind === "constant";
}

/** Whether it calls on another type anywhere inside. */
export function mayRecurse(shape: Shape): boolean {
  return shape.kind === "named" || partsOf(shape).some(mayRecurse);
}

function partsOf(shape: Shape): readonly Shape[] {
  switch (shape.kind) {
    case "list":
      return shape.rest ? [...shape.elements, shape.rest] : shape.elements;
    case "set":
      return [shape.element];
    case "map":
      return [shape.key, shape.value];
    case "union":
      return shape.members;
    case "struct":
      return [
        ...shape.bases,
        ...shape.properties.map((each) => each.shape),
        ...(shape.index ? [shape.index.value] : []),
      ];
    default:
      return [];
  }
}

export function isPrimitive(shape: Shape, name: string): boolean {
  return shape.kind === "primitive" && shape.name === name;
}

export function isConstant(shape: Shape, label: string): boolean {
  return shape.kind === "constant" && shape.label === label;
}

export function isTag({ shape, optional, isSkipped, fallback }: Property): boolean {
  return shape.kind === "constant" && !optional && !isSkipped && fallback === undefined;
}

export const HIDDEN_KEYS =
  "a derive cannot see which keys it must have; list them, or write `Partial<Record<…>>`";

export function hasHiddenKeys({ index }: ShapeOf<"struct">): boolean {
  return index !== undefined && !index.isPartial && index.key.kind !== "primitive";
}
