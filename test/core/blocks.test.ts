import { expect, test } from "vitest";
import { MacroError } from "../../src/index.ts";
import { type FunctionKind, MACROS, ProgramWriter } from "./support/block-programs.ts";
import { eventsOf } from "./support/block-world.ts";
import { attempt, expanded } from "./support/expansion.ts";
import { expectForSeeds } from "./support/random.ts";

const RUNS_OF_A_PROGRAM = 3;

test.each<FunctionKind>(["plain", "async", "generator"])(
  "blocks behave as if they ran in place, in %s functions",
  (kind) =>
    expectForSeeds(400, async (random, seed) => {
      for (const _ of kind) random.below(1); // Each kind gets programs of its own.
      const { ours, reference } = new ProgramWriter(random).program(kind, 1 + (seed % 4));
      const result = attempt(MACROS + ours, { filename: "main.tsmx" });
      if (result instanceof MacroError) return `${ours}\n${result.message}`;
      for (let run = 0; run < RUNS_OF_A_PROGRAM; run++) {
        const expected = await eventsOf(reference, kind, seed + run);
        const events = await eventsOf(result.code, kind, seed + run).catch((error) => [`${error}`]);
        const at = expected.findIndex((event, i) => event !== events[i]);
        if (at < 0) continue;
        return `${ours}\n${result.code.trim()}\nevent ${at} is ${events[at]}, not ${expected[at]}`;
      }
    }),
);

// Where the reference cannot follow, a block that never leaves must do what a sequence does.
test.each([
  ["for await", "for await (const item of <thing(1)>) log(item, <await item>);"],
  [
    "an async generator",
    "async function* g() { log(await 1, <yield 2>, <await 3>); return <4>; } for await (const n of g()) log(n);",
  ],
  [
    "super",
    `class A { constructor(...all) { log(all); } m(n) { log(this, n); } }
    class B extends A { constructor() { super(any(1), <any(2)>); super.m(<3>); super[key(4)] = <5>; } }
    new B();`,
  ],
  [
    "private names",
    `class A { #n = 1; #m(n) { log(this.#n, n); } run() { this.#m(<this.#n++>); this.#n += <this.#n = 7>; log(this.#n, #n in <this>); } }
    new A().run();`,
  ],
  [
    "getters and setters",
    "const o = { get p() { return any(1) + <any(2)>; }, set p(n) { log(<n>); } }; o.p += <3>;",
  ],
  ["new.target", "function F() { log(any(1), <typeof new.target>); } new F(); F();"],
])("blocks behave as if they ran in place: %s", async (_title, body) => {
  const program = (value: string) =>
    `async function main() { ${body.replaceAll(/<(.+?)>/g, value)} }`;
  const code = expanded(MACROS + program('braced!(if (log("block")) return; $1)'));
  const expected = await eventsOf(program('(log("block"), $1)'), "async", 0);
  expect(expected).toContain("string resolved, undefined undefined");
  expect(await eventsOf(code, "async", 0)).toEqual(expected);
});
