// Has the real compiler check the expansions of the standard macros, in one run.

import { afterAll, beforeAll, expect, test } from "vitest";
import { expandSync } from "../../dist/index.js";
import { TSC, TestProject } from "../support/project.ts";
import { IMPORT_ALL } from "./support.ts";

const GLOBALS = `
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
/** \`is<T>()(value, true)\` compiles only if the value's type is exactly T. */
declare function is<T>(): <U>(value: U, same: Same<T, U>) => void;
declare function use(...values: unknown[]): void;
declare function some<T>(): T;
type Circle = { kind: "circle"; r: number };
type Square = { kind: "square"; side: number };
type Shape = Circle | Square | { kind: "dot" };
type Result<T, E> = { ok: true; value: T } | { ok: false; error: E };
type Drawing = { type: "draw"; shape: Shape } | { type: "clear" };
declare enum Colour { Red, Green }
declare class Cat { #cat; lives: number }
declare class Dog { #dog; name: string }
declare class Box<T> { content: T }
`;

const SHAPES = `{ kind: "circle", r } => r, { kind: "square", side } => side`;
const DRAWINGS = `{ type: "clear" } => 0, { type: "draw", shape: { kind: "circle", r } } => r`;
const PAIRS = `[true, true] => 0, [false, _] => 1`;
const KINDS = Array.from({ length: 80 }, (_, i) => `{ kind: ${i} }`);

/** Functions without their `function f`. */
const SOUND = {
  "a discriminated union": `(s: Shape) { is<number>()(match!(s, { ${SHAPES}, { kind: "dot" } => 0 }), true); }`,
  "a narrowed variable": `(s: Shape) {
    match!(s, { { kind: "circle" } => is<Circle>()(s, true), { kind: "dot" } => {}, _ => is<Square>()(s, true) }); }`,
  "a variable that is assigned to": `(s: Shape) {
    for (;;) s = match!(s, { { kind: "circle" } => ({ kind: "square", side: s.r }) as Shape, { kind: "dot" } => s, other => some<[Shape]>()[other.side as 0] }); }`,
  "an expression": `() { return match!(some<Shape>(), { { kind: "dot" | "square" } => 0, other => other.r }); }`,
  alternatives: `(s: Shape) {
    is<number>()(match!(s, { { kind: "circle", r: n } | { kind: "square", side: n } => n, { kind: "dot" } => 0 }), true); }`,
  "a guard": `(s: Shape) { return match!(s, { { kind: "circle", r } if r > 1 => r, ${SHAPES}, { kind: "dot" } => 0 }); }`,
  "a guard that narrows": `(x: string | number) { return match!(x, { t if typeof t === "string" => t.length, _ => 0 }); }`,
  "a tag that is not first": `(s: Shape) { return match!(s, { { r, kind: "circle" } => r, { side } => side, { kind: "dot" } => 0 }); }`,
  "objects among other types": `(x: Shape | { id: 1 } | "none" | null | undefined) {
    return match!(x, { ${SHAPES}, { kind: "dot" } => 0, { id } => id, "none" => 0, null | undefined => 0 }); }`,
  "a nested discriminant": `(d: Drawing) {
    return match!(d, { ${DRAWINGS}, { type: "draw", shape: { kind: "dot" | "square" } } => 0 }); }`,
  "a union in one property": `(o: { state: "on" | "off"; loud: boolean }) {
    return match!(o, { { state: "on", loud: true } => 2, { state: "on", loud: false } => 1, { state: "off" } => 0 }); }`,
  booleans: `(b: boolean) { return match!(b, { true => 1, false => 0 }); }`,
  "a tuple": `(p: readonly [boolean, boolean]) { return match!(p, { ${PAIRS}, [true, false] => 2 }); }`,
  "a tuple written in place": `(a: boolean, b: boolean) { return match!([a, b], { ${PAIRS}, [_, false] => 2 }); }`,
  "the elements of a tuple": `(s: Shape, t: string) {
    return match!([s, t], { [{ kind: "circle", r }, text] => text.repeat(r), [_, text] => text }); }`,
  "a union of tuples": `(c: ["add", number, number] | ["say", string]) {
    return match!(c, { ["add", a, b] => a + b, ["say", text] => text.length }); }`,
  "a readonly array": `(xs: readonly number[]) {
    match!(xs, { [] => {}, [x, ...rest] => { is<number>()(x, true); is<number[]>()(rest, true); } }); }`,
  "an array or a string": `(xs: string | number[]) { match!(xs, { [..., x] => is<number>()(x, true), _ => {} }); }`,
  "an optional property": `(o: { label?: string }) { return match!(o, { { label: undefined } => "", { label } => label }); }`,
  "an optional property, last": `(o: { on?: boolean }) { return match!(o, { { on: true | false } => 1, { on: undefined } => 0 }); }`,
  unknown: `(x: unknown) { return match!(x, {
    1 => x.toFixed(), { kind: "a", r } => r, [a] => a, Error { message } => message.length, { a: { b: 1 } } => 1, _ => 0 }); }`,
  any: `(x: any) { return match!(x, { { kind: "a", r } => r.a + x.b, [a, b] => a + b, 1 => 1 }); }`,
  "an enum": `(c: Colour) { return match!(c, { Colour.Red => 0, Colour.Green => 1 }); }`,
  "an enum as a tag": `(o: { c: Colour.Red; n: number } | { c: Colour.Green }) {
    return match!(o, { { c: Colour.Red, n } => n, { c: Colour.Green } => 1 }); }`,
  classes: `(pet: Cat | Dog | Box<string>) { return match!(pet, { Cat { lives } => lives + 1, Dog {} => pet.name, Box { content } => content.length }); }`,
  "nested classes": `(o: { pet: Cat | Dog }) { return match!(o, { { pet: Cat {} } => 0, { pet: Dog { name } } => name }); }`,
  "a generic union": `<T, E>(r: Result<T, E>): T | E { return match!(r, { { ok: true, value } => value, { ok: false, error } => error }); }`,
  "a nested generic union": `<T, E>(r: Result<Result<T, E>, E>): T | E { return match!(r, {
    { ok: true, value: { ok: true, value } } => value, { ok: true, value: { ok: false, error } } => error, { ok: false, error } => error }); }`,
  "a type parameter": `<S extends Shape>(s: S) { return match!(s, { { kind: "circle" } => s.r, { kind: "dot" | "square" } => 0 }); }`,
  "a name that hides the variable": `(value: Result<number, string>) {
    return match!(value, { { ok: true, value } => value + 1, { ok: false, error } => error.length }); }`,
  "many cases": `(x: ${KINDS.join(" | ")}) { return match!(x, { ${KINDS.map((kind) => `${kind} => 0`)} }); }`,
  "arms that leave": `(r: Result<number, string>) {
    const n = match!(r, { { ok: true, value } => value, { ok: false, error } => return error });
    is<number>()(n, true); return ""; }`,
  "literal results": `(b: boolean): "a" | "b" { const k: "a" | "b" = match!(b, { true => "a", false => "b" }); return k; }`,
  "assert!": `(x: string | undefined) { assert!(x !== undefined, "no {}", 1); is<string>()(x, true); }`,
  "debug_assert!": `(x: unknown) { debug_assert!(typeof x === "string"); is<string>()(x, true); }`,
  "assert_eq!": `(x: number) { assert_eq!(x, 1); assert_ne!([x], [], "{x:?}"); debug_assert_eq!(x, 1); debug_assert_ne!(x, 2); }`,
  "panic! as a value": `(x?: string) { is<string>()(x ?? panic!("no"), true); const n: number = x ? 1 : todo!(); use(n); }`,
  "panic! as a statement": `(x?: string): string { if (x) return x; if (x === "") unimplemented!(); unreachable!("{x:?}"); }`,
  "format!": `(x: number, o: object) { is<string>()(format!("{x:>+8.2} {0:#?} {1:w$} {0:?}", o, x + 1, w = 3), true); println!("{x}"); eprintln!(); }`,
  "dbg!": `(x: number) { is<number>()(dbg!(x), true); is<[number, string]>()(dbg!(x, String()), true); dbg!(); }`,
  "vec!": `(n: number) {
    is<number[][]>()(vec![vec![0; n]; n], true); is<number[]>()(vec![n, ...[n]], true);
    const cells: ("x" | "o")[] = vec!["x"; n], rows: number[][] = vec![[]; n]; use(cells, rows); }`,
  "block!": `(n: number) { is<string>()(block! { const m = n + 1; m.toFixed() }, true); }`,
};

/** Each with a word of its one error. */
const INCOMPLETE = {
  "a case": [`(s: Shape) { return match!(s, { ${SHAPES} }); }`, '"dot"'],
  "a case of an expression": [`() { match!(some<Shape>(), { ${SHAPES} }); }`, '"dot"'],
  "a guarded case": [
    `(s: Shape) { return match!(s, { ${SHAPES}, { kind: "dot" } if some() => 0 }); }`,
    '"dot"',
  ],
  "a nested case": [
    `(d: Drawing) { return match!(d, { ${DRAWINGS}, { type: "draw", shape: { kind: "dot" } } => 0 }); }`,
    "Square",
  ],
  "a pair": [`(a: boolean, b: boolean) { return match!([a, b], { ${PAIRS} }); }`, "false"],
  "a literal": [`(k: "a" | "b") { return match!(k, { "a" => 0 }); }`, '"b"'],
  null: [`(s: Circle | null) { return match!(s, { { kind: "circle" } => 0 }); }`, "null"],
  "a class": [`(pet: Cat | Dog) { return match!(pet, { Cat {} => 0 }); }`, "Dog"],
  "a member of an enum": [`(c: Colour) { return match!(c, { Colour.Red => 0 }); }`, "Green"],
  "an absent property": [
    `(o: { label?: string }) { return match!(o, { { label } => label }); }`,
    "label",
  ],
  "a case of a type parameter": [
    `<S extends Shape>(s: S) { return match!(s, { { kind: "circle" } => 0 }); }`,
    "Coverage",
  ],
  "a misspelt tag": [
    `(s: Shape) { return match!(s, { { kind: "cirlce" } => 0, _ => 1 }); }`,
    "no overlap",
  ],
};

const FUNCTIONS = [...Object.values(SOUND), ...Object.values(INCOMPLETE).map(([code]) => code)];
const fileOf = (code: string) => `f${FUNCTIONS.indexOf(code)}.ts`;

let project: TestProject;
let report: string[];

beforeAll(async () => {
  const compilerOptions = {
    strict: true,
    noUnusedLocals: true,
    noEmit: true,
    module: "preserve",
    lib: ["es2023", "dom"],
    types: [],
  };
  project = new TestProject({ "globals.d.ts": GLOBALS, "tsconfig.json": { compilerOptions } });
  for (const code of FUNCTIONS) {
    const source = `${IMPORT_ALL}export function f${code}\n`;
    project.write({ [fileOf(code)]: expandSync(source, { root: project.root }).code });
  }
  report = (await project.node([TSC, "--pretty", "false"])).stdout.split(/\n(?! )/).filter(Boolean);
});

afterAll(() => project.remove("."));

const errorsIn = (code: string) => report.filter((error) => error.startsWith(`${fileOf(code)}(`));

test.each(Object.entries(SOUND))("no false error: %s", (_title, code) => {
  expect(errorsIn(code), project.read(fileOf(code))).toEqual([]);
});

test.each(Object.entries(INCOMPLETE))("a type error for %s", (_title, [code, word]) => {
  expect(errorsIn(code)).toEqual([expect.stringContaining(word)]);
});

test("the library's own declarations have no error", () => {
  expect(report.filter((error) => !/^f\d+\.ts/.test(error))).toEqual([]);
});
