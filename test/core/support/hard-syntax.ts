// Syntax that is hard to read and that the packages in real-code.test.ts lack.

/** `⏎` stands for a line break. */
const lines = (text: string) =>
  text
    .trim()
    .split("\n")
    .map((line) => line.replaceAll("⏎", "\n"));

export const HARD_SYNTAX = {
  "sample.ts": lines(String.raw`
const a = b / c / d, e = /[/]\/(?<n>x)/giu.test(f) / 2;
if (a) /x/.test(b); while (a) /}/g.exec(b); const c = (a) / 2 / (b);
function f() {} /x/.test(a);
const a = b++ / 2 / c, d = e! / 2 / f, g = h.return / 2 / i;
const a = typeof /'/, b = [.../"/.exec(c)!], d = e ? /[(]/ : /[)]/, f = /=/;
for (const a of /x/.exec(b)!) /'/.test(a);
const of = 4, a = of / 2 / of, type = 1, b = type / 2 / 1;
class A {} /'/.test(b);
const a = [1..toString(), 1.e3, .5, 0x1F, 0b1n, 1_000.0_1e-1_0, 0o17, b?.5:1];
const a = "\"\⏎", b = '\'', \u0061b = 1, ℮x = 2, 𐐀 = 3;
function f(this, a) {} [<T>b, c as T] = d;
type A = { +readonly⏎[K in B]: 1 }; type C = { readonly⏎[K in B]: 1 }; declare global⏎{ var d: E }
export default interface⏎A extends B⏎<C> {} class D implements E⏎<F> { static static = 1 } await using as = g;
const a = b-->c, d = e+++f, g = h- -i, j = k<!l;
let a = b⏎++c⏎let d = e⏎(f)⏎let g = h⏎[i]
function f() { return⏎a; } function* g() { yield⏎a; yield /'/; yield* b; }
a: for (;;) { continue a⏎b: { break b⏎c } }
do a(); while (b) c(); do ; while (d)⏎e()
let async, get, type, declare, abstract, namespace, module; async⏎function f() {} type⏎A; declare⏎let b; abstract⏎class C {} namespace⏎D; module⏎E;
const a = async (b) => b, c = async(d), e = async f => f, g = async <T,>(h: T) => h;
const a = b ? (c) : d => e, f = g ? (h): i => j : k, l = m ? (n) => o : p;
const a = b ? (c, d) : e, f = g ? async (h): Promise<I> => j : k;
const a = b<C>(d), e = f < g > h, i = j<K>, l = m<N>?.(), o = new P<Q>, r = s < t || u > v;
const a = f<A<B<C>>>(d), b = e >> g >>> h, i = f<<T>(j: T) => T>(k); let l: M<N<O>>= p;
const a = <T>b, c = <T>(d), e = <const>["f"], g = <T>(h: T) => h, i = <A<B>>j;
const a = b as C as D[] satisfies E, f = (g as H) < i, j = k! + l!!.m![0]!(n);
(a as B) = c; (<D>e).f = g; h! = i; [j!, (k as L)] = m; ({ n: o!, p = 1, ...q } = r);
const a = new new B()(), c = new (d())(), e = new f.g, h = (new I).j, k = new (l?.m)();
const a = (b?.c).d, e = (-f) ** g, h = (i ?? j) || k, l = (m, n), o = (() => {})();
for (let a = ("b" in c); ; ); for (async.a of b); for ((async) of b); for (var of of of);
async function f() { for await (const a of b); await using c = d; using e = g; for (using h of i); }
function f() { return new.target ?? import.meta.url ?? import("a", { with: { type: "json" } }); }
const a = { get, set: 1, async, get b() { return 1; }, set b(c) {}, async *[d]() {}, 1n: 2, if: 3, get() {}, async<T>() {} };
class A { get; set; static; async⏎b() {} get⏎c() { return 1; } static static() {} declare; readonly⏎d; accessor⏎e }
class A { static {} static async *#b() {} accessor c = 1; d?(): void; e!: F; [g: string]: H; "i" = 1; j(k) { return #b in k; } }
abstract class A<in out T, const U> extends B.c<U> implements D, E.F<T> { abstract g(): void; protected abstract override readonly h: I; declare j: K; }
class A { constructor(); constructor(private b?: C, public readonly d = 1, @e() f?) { g(b, d); } }
@a @b.c() @(d[0]) class E { @f g = 1; @h() @i [j]() {} } export @k class L {} const m = @n class {};
class A extends (b, c) {} class D extends class {} {} class E extends f({}) {}
enum A { B, "c-d" = 1, E = B << 1 } const enum F {} declare const enum G { H }
namespace A.B.C { export const d = 1; } declare module "e" { export default f; } declare module "g"; declare global { var h: I; }
declare function f(a: B): C; declare class D { e(): void } declare let g: H, i: J; declare namespace K { let l; }
function f(this: A, b?: C, ...[d]: E[]): asserts b is F; function f(): asserts this; function f(a): a is G {}
type A = B extends infer C extends D ? C : E extends (infer F extends G ? 1 : 0) ? 2 : never;
type A = { readonly [K in keyof B as Exclude<K, "c">]-?: B[K] }; type D = { +readonly [K in E]+?: 1; };
type A = [b: C, d?: E, ...f: G[]]; type H = readonly [I?, ...J[]]; type K = unique symbol;
type A = new <T>(b: T) => T; type C = abstract new () => D; type E = (F) ; type G = (h) => I; type J = ({ k }: L) => void;
type A = | (() => B) | (new () => C) | & D & E; type F = (keyof G)[]; type H = keyof G[]; type I = (typeof j)[number];
type A = typeof import("b", { with: { "resolution-mode": "import" } }); type C = import("d").E<F>; type G = typeof h<I>; type J = -1 | -2n;
interface A<T = B> extends C<T>, D.E { (f: G): H; new (i: J): K; get l(): M; set l(n); readonly?: O, new?: P⏎q<R>(): this is S⏎[t]: U }
type A = B⏎[1].map(c); let d: E⏎(f); type G = H⏎extends_(i);
import a, * as b from "c"; import type D from "e"; import { type F, type as, default as g, "h-i" as j } from "k" with { type: "json" };
import type from "a"; import B = C.D; import e = require("f"); import type G = require("h"); export import I = J.K;
export * as a from "b"; export type * from "c"; export type { D } from "e"; export { f as "g-h", default } from "i"; export as namespace object;
export default async function* () {}⏎/'/.test(a);
export default abstract class A {}
export default interface A {}
const a = 1; export = a;
try {} catch {} finally {} try {} catch ({ a, b: [c = a] }: any) { c; } switch (a) { case b ? c : d: default: let e; }
var a = function a(b = a) { var b; return arguments; }, c = class c<T> { d: T = c; };
`).concat("const a = `b${`c${{ d: `}` }.d}`}\\`$`, e = f<G>`\\u${h}`; type I = `j${K<`l`>}`;"),
  "sample.tsx": lines(String.raw`
const a = <b c="d'" e='"\' f={g} {...h} i:j="k" l-m n=<o /> >it's // not /* a */ comment {p} &amp; {/* q */}{...r}</b>;
const A = 1, b = { C: 2 }, d = <><A /><b.C<E> f={<g>"</g>} /><this.h></this.h></>;
const a = <T,>(b: T) => b, c = <T extends U>(d: T) => d, e = <const T,>() => 1, f = <T extends="g">(h)</T>;
const a = b < c, d = e <f> g, h = i ? <j /> : <k>/</k>, l = m<N>(<o />), p = () => <q>)</q>;
let a: <T>(b: T) => T; type C = <T>(d: T) => "</T>"; interface E { <T>(f: T): T; g: new <T>() => T }
const a = <b c : d="e" />;
function A() { return <b // c⏎ d /* e */>⏎ f⏎ </b>; }
`),
  "sample.js": lines(String.raw`
const a = b < c > (d), e = f ? (g) : h => i;
var as, satisfies, a = as⏎as⏎satisfies(a)
if (a) function_(); else ; label: { break label; } debugger
const a = <b>{c}</b>, d = e⏎<f>⏎g;
`),
};
