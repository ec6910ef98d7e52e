// Expands each program, and has the real compiler check the results in one run.

import { afterAll, beforeAll, expect, test } from "vitest";
import { TSC, TestProject } from "../support/project.ts";
import { expanded } from "./support/expansion.ts";

const GLOBALS = `
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
/** \`is<T>()(value, true)\` compiles only if the value's type is exactly T. */
declare function is<T>(): <U>(value: U, same: Same<T, U>) => void;
declare function use(...values: unknown[]): void;
declare function maybe(): number | undefined;
declare const flag: boolean;
`;

const MACROS = `
export macro_rules! some { ($x:expr) => {{ const v = $x; if (v === undefined) return; v }} }
export macro_rules! block { ($($t:tt)*) => {{ $($t)* }} }
export macro_rules! leave { () => { return; } }
`;

const LIBRARY = `
import { far, type Far, FarTypes } from "./far";
import * as everything from "./far";
interface Box<T> { value: T }
type Id = string & { brand: "id" };
enum Colour { Red, Green }
class Stack<T> { items: T[] = []; static empty = 0; }
const LIMITS = { low: 1, high: 9 } as const;
namespace Rpc { export type Any = string; export namespace Deep { export interface One { n: 1 } } }
namespace Units { export const metre = 1; }
let count = 0;
function box<T>(value: T): Box<T> { return { value }; }
function parse(text: string): number;
function parse(texts: string[]): number[];
function parse(input: string | string[]): unknown { return input; }
function each<T, U>(items: T[], visit: (item: T) => U): U[] { return items.map(visit); }
function isText(value: unknown): value is string { return typeof value === "string"; }
function check(condition: unknown): asserts condition { if (!condition) throw new Error(); }
function fail(): never { throw new Error(); }
export macro_rules! boxed { ($x:expr) => { box($x) } }
export macro_rules! box_of { ($t:ty) => { Box<$t> } }
export macro_rules! id { ($x:expr) => { $x as Id } }
export macro_rules! colour { () => { Colour.Green } }
export macro_rules! colour_type { () => { Colour } }
export macro_rules! stack { ($t:ty) => { new Stack<$t>() } }
export macro_rules! stack_type { ($t:ty) => { Stack<$t> } }
export macro_rules! subclass { ($n:ident) => { class $n extends Stack<string> {} } }
export macro_rules! high { () => { LIMITS.high } }
export macro_rules! limit_name { () => { keyof typeof LIMITS } }
export macro_rules! next { () => { ++count } }
export macro_rules! parsed { ($x:expr) => { parse($x) } }
export macro_rules! mapped { ($xs:expr, $f:expr) => { each($xs, $f) } }
export macro_rules! is_text { ($x:expr) => { isText($x) } }
export macro_rules! checked { ($x:expr) => { check($x); } }
export macro_rules! failed { () => { fail(); } }
export macro_rules! from_far { () => { far() satisfies Far } }
export macro_rules! through_namespace { () => { everything.far() as everything.Far } }
export macro_rules! qualified { () => { <Rpc extends Rpc.Any>(rpc: Rpc, n: FarTypes.Id) => [rpc, n * Units.metre] as const } }
export macro_rules! nested { ($x:expr) => { boxed!(parsed!($x)) } }
`;

/** The bodies of functions. */
const LOWERED = {
  "a block's value": `is<number>()(some!(maybe()), true);`,
  "a block with branches": `
    const x = block!(if (flag) return; if (maybe()) { use(); 1 + 1 } else { use(); String() });
    is<number | string>()(x, true);`,
  "a block that may give nothing": `
    const x = block!(if (flag) return; if (maybe()) { use(); String() });
    is<string | undefined>()(x, true);`,
  "a guard before a block in a condition": `
    const box = { item: JSON.parse("") as unknown };
    if (Array.isArray(box.item) && some!(maybe()) && flag) is<number>()(box.item.length, true);`,
  "a block that is a closure": `is<string[]>()(block!(const a = [""]; a), true);`,
  "a callback before a block": `
    is<string>()([1].reduce((all, n) => all + n.toFixed(), String(some!(maybe()))), true);`,
  "a callback after a block": `
    const apply = <T, U>(value: T, f: (value: T) => U) => f(value);
    is<string>()(apply(some!(maybe()), (n) => n.toFixed()), true);`,
  "a callback as a block's value": `
    const f: (n: number) => string = block!(if (flag) return; (n) => n.toFixed());
    use(f, [1].map(block!(use(); (n) => n.toFixed())));`,
  "a callback in a branch beside a block": `
    const f: (n: number) => string = maybe() ? (n) => n.toFixed() : leave!();
    use(f);`,
  "a method of an object beside a block": `
    const o: { f(n: number): string; kind: "a"; pair: [1, 2]; n: number } =
      { f(n) { return n.toFixed(); }, kind: "a", pair: [1, 2], n: some!(maybe()) };
    use(o);`,
  "a literal in a branch beside a block": `
    const kind: "a" | "b" = flag ? "a" : some!(maybe()) > 1 ? "b" : "a";
    use(kind);`,
  "a generic method": `
    const api = { pair<A, B>(a: A, b: B): [A, B] { return [a, b]; } };
    is<[string, number]>()(api.pair(String(), some!(maybe())), true);`,
  "an overloaded method": `
    const api = {} as { get(key: string): string; get(key: number): number };
    is<number>()(api.get(some!(maybe())), true);`,
  "a method that gives this": `
    is<Map<string, number>>()(new Map<string, number>().set("a", some!(maybe())), true);`,
  "a generic constructor": `is<Set<number>>()(new Set([maybe()!, some!(maybe())]), true);`,
  "a spread tuple": `
    const f = (a: string, b: boolean, c: number) => use(a, b, c);
    const pair = (): [string, boolean] => ["", true];
    f(...pair(), some!(maybe()));`,
  "an empty array and null beside a block": `
    const f = (a: string[], b: string | null, c: number) => use(a, b, c);
    f([], null, some!(maybe()));`,
  "narrowing by &&": `
    const text = [""].at(0);
    use(text !== undefined && text.length + some!(maybe()));`,
  "narrowing by a conditional": `
    const x = flag ? "" : 1;
    is<number>()(typeof x === "string" ? x.length + some!(maybe()) : x, true);`,
  "narrowing after a condition with a block": `
    const text = [""].at(0);
    if (text !== undefined && some!(maybe()) > 0) use(text.length);`,
  "narrowing by a block that leaves": `
    const text = [""].at(0);
    use(block!(if (text === undefined) return; 1), text.length);`,
  "narrowing inside a block that is a closure": `
    const o = { text: [""].at(0) };
    if (o.text !== undefined) use(block!(const n = o.text.length; n + n));`,
  "?? with a block that only leaves": `is<number>()(maybe() ?? leave!(), true);`,
  "|| with a block": `is<number>()(maybe() || some!(maybe()), true);`,
  "an optional chain": `
    const o = [{ f: (n: number) => [n] }].at(0);
    is<number | undefined>()(o?.f(some!(maybe())).length, true);`,
  assignments: `
    const o = { n: 1, m: maybe() };
    o.n += some!(maybe());
    o.m ??= some!(maybe());
    is<number>()(o.m, true);`,
  "a template literal": "is<string>()(String(`${maybe()} ${some!(maybe())}`), true);",
  "the heads of loops": `
    for (let i = 0, j = some!(maybe()); i < some!(maybe()); i += some!(maybe())) is<number>()(i + j, true);
    let text = [""].at(0);
    while (text !== undefined && some!(maybe())) text = [text.trim()].at(0);
    do use(); while (some!(maybe()));`,
  "a sequence": `use((use(), some!(maybe())));`,
  "await and yield": `
    async function f() { is<number>()(block!(const p = Promise.resolve(1); await p) + 1, true); }
    function* g(): Generator<number, void, string> { is<string>()(block!(use(); yield 1), true); }
    use(f, g);`,
  "an arrow function's result": `
    const f = () => some!(maybe()) + 1;
    is<number | undefined>()(f(), true);`,
};

const WITH_HELPERS = {
  "a generic function": `is<{ value: string }>()({ ...boxed!(String()) }, true);`,
  "a generic type": `const b: box_of!(number) = { value: 1 }; is<number>()(b.value, true);`,
  "a branded type": `is<"id">()(id!("a").brand, true);`,
  "an enum": `const c: colour_type!() = colour!(); use(c);`,
  "a class": `const s: stack_type!(Date) = stack!(Date); is<Date[]>()(s.items, true);`,
  "a base class": `subclass!(Words); is<string[]>()(new Words().items, true);`,
  "a constant": `is<9>()(high!(), true); is<"low" | "high">()("" as limit_name!(), true);`,
  "a variable that is assigned to": `is<number>()(next!(), true);`,
  overloads: `is<number>()(parsed!(""), true); is<number[]>()(parsed!([""]), true);`,
  "a callback's parameter": `is<string[]>()(mapped!([1], (n) => n.toFixed()), true);`,
  "a type guard": `const x: unknown = maybe(); if (is_text!(x)) is<string>()(x, true);`,
  "an assertion": `const x = maybe(); checked!(x !== undefined); is<number>()(x, true);`,
  "a function that never returns": `const x = maybe(); if (!x) failed!(); is<number>()(x, true);`,
  "the library's own imports": `is<Date>()(from_far!().at, true); use(through_namespace!().at);`,
  "namespaces, with or without a value": `is<readonly ["a", number]>()(qualified!()("a", 1), true);`,
  "a macro that calls others": `is<number>()(nested!("").value, true);`,
  "names that the caller has too": `
    type Box = 1; const box: Box = 1, boxed = 2;
    const b: box_of!(string) = boxed!(""); use(box, boxed, b.value.length);`,
};

const MISTAKES = {
  "in a block's value": `is<string>()(some!(maybe()), true);`,
  "in a helper's argument": `use(parsed!(1));`,
};

/** The file, with an import of the macros that it calls. */
function programOf(body: string) {
  const imports = Object.entries({ macros: MACROS, barrel: LIBRARY }).map(([file, text]) => {
    const names = [...text.matchAll(/macro_rules! (\w+)/g)].map(([, name]) => name);
    const called = names.filter((name) => body.includes(`${name}!`));
    return called.length === 0 ? "" : `import { ${called} } from "./${file}";\n`;
  });
  return `${imports.join("")}export function main() {\n${body}\n}\n`;
}

const PROGRAMS = Object.entries({ ...LOWERED, ...WITH_HELPERS, ...MISTAKES });
const MODULES = {
  macros: MACROS,
  library: LIBRARY,
  barrel: 'export * from "./library";',
  far: `export interface Far { at: Date }
    export namespace FarTypes { export type Id = number; }
    export const far = (): Far => ({ at: new Date() });`,
  ...Object.fromEntries(PROGRAMS.map(([title, body]) => [fileOf(title), programOf(body)])),
};

function fileOf(title: string) {
  return title.replaceAll(/\W/g, (character) => `_${character.charCodeAt(0)}`);
}

let project: TestProject;
let report: string[];

beforeAll(async () => {
  project = new TestProject({
    ...Object.fromEntries(Object.entries(MODULES).map(([name, text]) => [`${name}.ts`, text])),
    "out/globals.d.ts": GLOBALS,
    "out/tsconfig.json": {
      compilerOptions: {
        strict: true,
        noUnusedLocals: true,
        noEmit: true,
        module: "preserve",
        lib: ["es2023"],
        types: [],
      },
    },
  });
  for (const [name, text] of Object.entries(MODULES))
    project.write({ [`out/${name}.ts`]: expanded(text, project.path(`${name}.ts`)) });
  report = (await project.node([TSC, "-p", "out", "--pretty", "false"])).stdout.split("\n");
});

afterAll(() => project.remove("."));

function errorsIn(title: string) {
  return report.filter((line) => line.startsWith(`out/${fileOf(title)}.ts(`));
}

function expectNoErrors(title: string) {
  expect(errorsIn(title), project.read(`out/${fileOf(title)}.ts`)).toEqual([]);
}

test.each(Object.keys(LOWERED))("lowering keeps the types of %s", expectNoErrors);

test.each(Object.keys(WITH_HELPERS))("a helper keeps its type: %s", expectNoErrors);

test.each(["macros", "library"])("the stubs in %s.ts type-check", expectNoErrors);

test.each(Object.keys(MISTAKES))("the compiler still finds a mistake %s", (title) => {
  expect(errorsIn(title)).toHaveLength(1);
});
