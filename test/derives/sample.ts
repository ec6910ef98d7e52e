// Types of every shape that the derives cover, for the tests that run and type-check them.

const IMPORT = `import { Clone, Debug, Default, Deserialize, Eq, Serialize } from "macro-rules/std";\n`;
const ALL = "#[derive(Debug, Clone, Eq, Default, Serialize, Deserialize)]";

const DECLARATIONS = [
  `enum Colour { Red = "red", #[default] Green = "green" }`,
  `enum Level { Low, High = Low + 5, #[serde(rename = "top")] "Very high" = 9 }`,
  `type Id = bigint`,
  `type Mode = "on" | "off" | -1 | 2n | true | null`,
  `interface Circle { r: bigint; kind: "circle" }`,
  `interface Square { side: Date; kind: "square" }`,
  `type Figure = Circle | Square`,
  `interface Short { id: number }`,
  `interface Long { id: number; at: Date }`,
  `type Tree<T> = { kind: "leaf"; value: T } | { kind: "node"; children: Tree<T>[] }`,
  `type Paint = { colour: Colour.Red; litres: bigint } | { colour: Colour.Green }`,
  `interface Page<in out T extends object, U = string> { items: T[]; next?: U }`,
  `interface Base { made: Date; kind: string }`,
  `interface Tagged { tags: readonly string[] }`,
  `interface Both extends Base, Tagged { kind: "both" }`,
  `type Mixed = Base & { extra: Set<bigint> }`,
  `class Point { count = -1; constructor(readonly x: number, private at: Date = new Date(5)) {} when() { return this.at; } }`,
  `class Box<T> { items: T[] = []; label?: string; static made = 0 }`,
  `type Stamped<P> = P & { stamp: number }`,
  `class Crate extends Box<Date> { #[default(7n)] weight!: bigint }`,
  `type Json = string | number | boolean | null | Json[] | { [key: string]: Json }`,
  `interface Empty {}`,
  `type Email = string & { readonly brand: "email" }`,
  `type Either<A, B> = A | B`,
  `type Sum = { left: Sum; right: Sum } | { value: number }`,
  `class Cube extends Point implements Short { id = 1; readonly kind = "cube"; constructor() { super(3); } }`,
  `#[serde(deny_unknown_fields, rename_all = "kebab-case")]
  interface Strict { userID: number; #[serde(default)] level: Level; #[serde(skip)] cache: Map<string, number> }`,
  `interface Keys { constructor?: unknown; toString?: unknown; __proto__?: { admin: boolean }; "a b": number }`,
  `type Chain = { next?: Chain }`,
  `type Vague = { next?: Vague; a: Short } | { next?: Vague; b: Short }`,
  `#[serde(rename_all = "snake_case")]
  interface Everything {
    firstName: string; id: Id; nick?: string; born?: Date | null; colour: Colour; level: Level; mode: Mode;
    pair: [Date, bigint?]; row: readonly [name: string, ...dates: Date[]];
    scores: Record<string, bigint[]>; sides: Record<"left" | "right", Date>; stock: Partial<Record<Colour, Date>>;
    seen: Map<Short, Set<Date>>; nested: { deep: { at: Date }[] }; figures: Figure[]; either: Short | Long;
    lists: bigint[] | Circle[] | string; tree: Tree<Date>; paint: Paint; page: Page<Circle, bigint>;
    both: Both; mixed: Mixed; point: Point; crate: Crate; json: Json; anything: unknown;
    choice: Either<bigint, Date>;
  }`,
];

export const SAMPLE =
  IMPORT +
  DECLARATIONS.map(
    (code) => `${ALL}\n${code.replace(/\b(enum|type|interface|class) /, "export $&")}\n`,
  ).join("");
