// Has the real compiler check the standard macros: through `macro-rules check`, and as they are expanded.

import { beforeAll, describe, expect, test } from "vitest";
import { expandSync } from "../../dist/index.js";
import { createProject, TSC } from "../support/project.ts";
import { STRICT, typedProject } from "../tooling/typescripts.ts";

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
declare enum Colour { Red = 0, Green = 1 }
declare class Cat { #cat; lives: number }
declare class Dog { #dog; name: string }
declare class Box<T> { content: T; constructor(content: T, shape?: Shape); put(shape: Shape): void }
declare function draw(shape: Shape): void;
declare function paint(colour: string): void;
declare function paint(shape: Shape, colour?: string): void;
declare const LIMITS: { max: number };
declare namespace JSX { interface Element {} }
declare function h(...values: unknown[]): JSX.Element;
declare function View(props: { shape: Shape }): JSX.Element;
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
  "an earlier arm's property": `(q: { data: string[] | undefined }) {
    return match!(q, { { data: undefined } => "loading", { data } => data.join() }); }`,
  "an earlier arm's element": `(a: string | null, n: number) { return match!([a, n], { [null, _] => 0, [text, _] => text.length }); }`,
  "a missing or null property": `(o: { nick?: string | null }) { return match!(o, { { nick: null | undefined } => 0, { nick } => nick.length }); }`,
  "a generic property": `<T>(q: { data: T | undefined; more?: T }, use: (value: T) => void) {
    match!(q, { { data: undefined } => {}, { data } => use(data) });
    match!(q, { { more: undefined } => {}, { more } => use(more) }); }`,
  "an optional tag": `(o: { kind?: "a"; n: number } | { kind: "b" }) {
    return match!(o, { { kind: "a", n } => n, { kind: "b" } => 1, { kind: undefined } => 2 }); }`,
  "an unknown value": `(x: unknown) {
    return match!(x, { { kind: "a", n: n @ typeof "number" } => n + 1, { kind: "b", 0: _, "x-y": _ } => 1, Error { message } => message.length, _ => 0 }); }`,
  "values that say nothing": `<T>(a: any, o: object, t: T, r: Record<string, number>) {
    use(match!(a, { { kind: 1, x: { y } } => y.z, _ => 0 }), match!(o, { { x: 1, y } => y, _ => 0 }), match!(r, { { x } => x + 1, _ => 0 }));
    use(matches!(t, { x: _ }), matches!([t], [{ x: _ }])); }`,
  "typeof and ranges": `(x: 1 | 2 | 3 | string | (() => 1) | undefined) {
    return match!(x, { 1..=2 | 3..4 => 0, t @ typeof "string" => t.length, typeof "function" => x(), typeof "undefined" => 0 }); }`,
  "matches! as a condition": `(s: Shape | null) {
    is<boolean>()(matches!(s, { r } if r > 1), true); if (matches!(s, { kind: "circle" } if some())) return s.r;
    return matches!(s, null | { kind: "circle" | "dot" }) ? 0 : s.side; }`,
  "a hoisted literal": `(n: number) { use(0, is<-1 | "a" | "b">()(match!(n, { 0 => return, 1 => -1, _ => n > 2 ? "a" : "b" }), true)); }`,
  "dbg! in a context": `() { draw(dbg!({ kind: "dot" })); const f: (n: number) => number = dbg!((n) => n); use(f); }`,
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

const HOISTED = (result: string) =>
  `match!(some<number>(), { 0 => throw await 1, 1 => (${result}), _ => (${result}) })`;
const DOT = HOISTED(`{ kind: "dot" }`);
const awaiting = (statements: string) => `() { return async () => { ${statements} }; }`;

/** These take what only a checker is told. */
const CHECKED = {
  "a range of a union of integers": `(n: 1 | 2 | 3, f: 1 | 1.5, x: number) {
    match!(n, { low @ 1..3 => is<1 | 2>()(low, true), other => is<3>()(other, true) });
    match!(f, { low @ 1..3 => is<1 | 1.5>()(low, true), _ => {} });
    match!(x, { low @ 1..3 => is<number>()(low, true), other => is<number>()(other, true) }); }`,
  "a range of tags": `(r: { status: 200 | 201; body: string } | { status: 404; error: Error }) {
    return match!(r, { fine @ { status: 200..300 } => fine.body, other => other.error.message }); }`,
  "matches! of a property": `(o: { shape: Shape }) { return matches!(o.shape, { kind: "circle" }) ? o.shape.r : 0; }`,
  "matches! as a filter": `(all: Shape[]) { is<Circle[]>()(all.filter((s) => matches!(s, { kind: "circle" })), true); }`,
  "the elements that earlier arms leave": `(a: string | null, b: number[] | null) {
    return match!([a, b], { [null, null] => 0, [x, null] => x.length, [null, y] => y.length, 
      [x, y] => use(is<string>()(x, true), is<number[]>()(y, true)) }); }`,
  "what several arms leave together": `(p: [boolean, string | null]) {
    return match!(p, { [true, null] => 0, [false, _] => 1, [_, text] => text.length }); }`,
  "a nested union that arms leave": `(d: Drawing, n: 0 | 1) { return match!([n, d], {
    [_, { type: "clear" }] => 0, [0, _] => 1, [1, { shape: { kind: "dot" | "square" } }] => 2, [_, { shape }] => shape.r }); }`,
  "the last element": `(shapes: Shape[]) { return match!(shapes, { [..., { kind: "circle", r }] => r, _ => 0 }); }`,
  "an enum that arms leave": `(c: Colour, t: string | null) {
    return match!([c, t], { [Colour.Red, _] => 0, [Colour.Green, null] => 1, [_, text] => text.length }); }`,
  "the whole that arms leave": `(o: { id: number; a?: { b: string | null } }) {
    return match!(o, { { a: undefined } | { a: { b: null } } => 0, other => other.a.b.length }); }`,
  "what arms may not have taken": `(o: { n: number | string; e: Error | string; xs: number[] | null; any: any }) {
    match!(o, { { n: LIMITS.max } | { e: RangeError {} } | { xs: [] } | { any: 1, xs: null } => {}, { n, e, xs } => {
      is<number | string>()(n, true); is<Error | string>()(e, true); is<number[] | null>()(xs, true); } }); }`,
  "a type parameter that arms leave": `<T>(a: T | null, b: T) {
    return match!([a, b], { [null, _] => b, [x, y] => { let z = y; z = b; use(z); x } }) satisfies T; }`,
  "a hoisted argument": awaiting(
    `draw(${DOT}); paint(${DOT}); use(new Box(1, ${DOT})); some<Box<1>>().put(${DOT});`,
  ),
  "a hoisted argument of a method": awaiting(
    `const shapes: Shape[] = []; shapes.push({ kind: "dot" }, ${DOT});`,
  ),
  "a hoisted assignment":
    awaiting(`let s: Shape = { kind: "circle", r: 1 }; while (some()) s = ${DOT};
    const o = { s: some<Shape>(), all: [some<Shape>()] }; o.s = ${DOT}; o.all[0] = ${DOT}; use(s);`),
  "a hoisted part of a literal": awaiting(
    `const all: { shapes: [number, Shape] } = { shapes: [1, ${DOT}] }; use(all);`,
  ),
  "a hoisted part of a result": `() { return async (): Promise<Shape[]> => [${DOT}]; }`,
  "a hoisted argument after type arguments": awaiting(
    `use(new Box<Shape>(${DOT}), Array.of<Shape>(${DOT}));`,
  ),
  "a hoisted prop": awaiting(`use(<View shape={${DOT}} />);`),
  "a hoisted tuple or function": awaiting(`let pair: [string, number], f: (n: number) => string;
    pair = ${HOISTED('["a", 1]')}; f = ${HOISTED("(n) => n.toFixed()")}; use(pair, f);`),
  "a hoisted call": awaiting(
    `draw(${HOISTED('dbg!({ kind: "dot" })')}); draw(${HOISTED("JSON.parse('')")});`,
  ),
  "operators around a block":
    awaiting(`draw(some() ? { kind: "circle", r: block! { await 1 } } : { kind: "dot" });
    draw(some<Shape | null>() ?? ${DOT}); draw(some() ? ${DOT} : { kind: "dot" });`),
  "no context for a hoisted block": awaiting(
    `const o = ${HOISTED("{ n: 1 }")}; o.n = 2; let later; later = ${DOT}; use(later);`,
  ),
  "vec! in a context": `(n: number) { const rows: Shape[][] = vec![vec![{ kind: "dot" }; n]; n], [a, b] = vec![n; 2]; use(rows, a + b); }`,
};

/** Each with a word of its one error. */
const WRONG = {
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
  "a number outside a range": [
    `(n: 1 | 2 | 3) { return match!(n, { 1..3 => 0 }); }`,
    "caseWithoutArm: 3",
  ],
  "a misspelt property": [
    `(s: Shape) { return match!(s, { { kind: "circle", radius } => radius, _ => 0 }); }`,
    "'radius'",
  ],
  "another member's property": [
    `(s: Shape) { return matches!(s, { kind: "circle", side: _ }); }`,
    "'side'",
  ],
  "a misspelt key of a tag": [
    `(s: Shape | null) { return matches!(s, { knid: "dot" }); }`,
    "'knid'",
  ],
  "a nested misspelt property": [
    `(ds: Drawing[]) { return matches!(ds, [..., { shape: { sides: 1 } }]); }`,
    "'sides'",
  ],
  "a misspelt property of a class": [
    `(e: unknown) { return matches!(e, Error { mesage: "" }); }`,
    "'mesage'",
  ],
  "a misspelt property of a type parameter": [
    `<S extends Shape>(s: S) { return matches!(s, { radius: 1 }); }`,
    "'radius'",
  ],
  "what a guarded arm leaves": [
    `(p: [string | null]) { return match!(p, { [null] if some() => 0, [t] => t.length }); }`,
    "null",
  ],
  "a wrong hoisted result": [awaiting(`draw(${HOISTED('{ kind: "blob" }')});`), "blob"],
  "a misspelt tag": [
    `(s: Shape) { return match!(s, { { kind: "cirlce" } => 0, _ => 1 }); }`,
    "no overlap",
  ],
};

const FUNCTIONS = [
  ...Object.values(SOUND),
  ...Object.values(CHECKED),
  ...Object.values(WRONG).map(([code]) => code),
];
const nameOf = (code: string) => `f${FUNCTIONS.indexOf(code)}`;

function sourceOf(code: string) {
  const macros = new Set(code.match(/\w+(?=!\s?[([{])/g));
  return `import { ${[...macros]} } from "macro-rules/std";\nexport function f${code}\n`;
}

const FILES = {
  "globals.d.ts": GLOBALS,
  "tsconfig.json": {
    compilerOptions: {
      ...STRICT,
      lib: ["es2023", "dom"],
      skipLibCheck: false,
      jsx: "react",
      jsxFactory: "h",
    },
  },
};

function errorsOf({ stdout, stderr }: { stdout: string; stderr: string }) {
  const errors = (stdout + stderr).split(/\n(?! )/).filter(Boolean);
  return (code: string | null) =>
    errors.filter((error) =>
      code === null ? !/^f\d+\./.test(error) : error.startsWith(`${nameOf(code)}.`),
    );
}

describe.each(["5.9", "7"])("macro-rules check, with TypeScript %s", (version) => {
  let errorsIn: ReturnType<typeof errorsOf>;

  beforeAll(async () => {
    const project = typedProject(version, { ...FILES, "console.d.ts": "" }, () => {});
    for (const code of FUNCTIONS)
      project.write({
        [`${nameOf(code)}.${code.includes("/>") ? "tsmx" : "tsm"}`]: sourceOf(code),
      });
    errorsIn = errorsOf(await project.cli("check"));
    project.remove(".");
  }, 120_000);

  test.each(Object.entries({ ...SOUND, ...CHECKED }))("no false error: %s", (_title, code) => {
    expect(errorsIn(code)).toEqual([]);
  });

  test.each(Object.entries(WRONG))("a type error for %s", (_title, [code, word]) => {
    expect(errorsIn(code)).toEqual([expect.stringContaining(word)]);
  });

  test("the library's own declarations have no error", () => expect(errorsIn(null)).toEqual([]));
});

test("a JavaScript file is narrowed as TypeScript is", async () => {
  const project = typedProject("7", {
    ...FILES,
    "console.d.ts": "",
    "tsconfig.json": { compilerOptions: { ...STRICT, allowJs: true, checkJs: true } },
    "main.js": `import { match } from "macro-rules/std";
      /** @param {Shape | Error} s */
      export const f = (s) => match!(s, { { kind: "circle", r: n } | { kind: "square", side: n } => n.length, _ => 0 });`,
  });
  const { stdout, stderr } = await project.cli("check");
  expect(stdout + stderr).toMatch(/^main.js.*'length' does not exist on type 'number'.\n$/);
});

test("tsc finds no false error in the code that runs", async () => {
  const project = createProject(FILES);
  for (const code of Object.values(SOUND))
    project.write({
      [`${nameOf(code)}.ts`]: expandSync(sourceOf(code), { root: project.root }).code,
    });
  expect((await project.node([TSC, "--pretty", "false"])).stdout).toBe("");
});
