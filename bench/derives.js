// Times a derived Deserialize beside zod.
// usage: node bench/derives.js

import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { transformSync } from "oxc-transform";
import { z } from "zod";
import { expandSync } from "../dist/index.js";

const ROUNDS = 100;
const VALUES = 2000;

const SOURCE = `import { Deserialize } from "macro-rules/std";
#[derive(Deserialize)]
export interface Address { street: string; zip: number; main: boolean }
#[derive(Deserialize)]
export interface User { id: number; name: string; nick?: string; role: "admin" | "guest"; tags: string[]; homes: Address[] }
#[derive(Deserialize)]
export type Tree = { kind: "leaf"; value: number } | { kind: "node"; children: Tree[] };
#[derive(Deserialize)]
export interface Log { at: Date; counts: Record<string, number>; place: [number, number] }`;

const Address = z.object({ street: z.string(), zip: z.number(), main: z.boolean() });
const User = z.object({
  id: z.number(),
  name: z.string(),
  nick: z.string().optional(),
  role: z.enum(["admin", "guest"]),
  tags: z.array(z.string()),
  homes: z.array(Address),
});
const Tree = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("leaf"), value: z.number() }),
  z.object({ kind: z.literal("node"), children: z.array(z.lazy(() => Tree)) }),
]);
const Log = z.object({
  at: z.iso.datetime().transform((text) => new Date(text)),
  counts: z.record(z.string(), z.number()),
  place: z.tuple([z.number(), z.number()]),
});

const address = (n) => ({ street: `${n} High Street`, zip: n, main: n % 2 === 0 });
const user = (n) => ({
  id: n,
  name: `user ${n}`,
  ...(n % 3 === 0 && { nick: "u" }),
  role: n % 5 === 0 ? "admin" : "guest",
  tags: ["a", "b", "c"],
  homes: [address(n), address(n + 1)],
});
const tree = (n) =>
  n % 4 === 0 ? { kind: "leaf", value: n } : { kind: "node", children: [tree(n - 1), tree(n - 1)] };
const log = (n) => ({ at: new Date(n * 1e9), counts: { get: n, put: 1, post: 2 }, place: [n, 1] });

const { code } = expandSync(SOURCE, {
  filename: fileURLToPath(new URL("derived.tsm", import.meta.url)),
});
const linked = transformSync("derived.ts", code).code.replace(/(?<=from ")[^"]+/g, (specifier) =>
  import.meta.resolve(specifier),
);
const derived = await import(`data:text/javascript,${encodeURIComponent(linked)}`);

console.log(
  `\nDeserialize: nanoseconds for one value in the best of ${ROUNDS} rounds, and how many times faster than zod`,
);
for (const [title, sample, schema, deserialize] of [
  ["a flat object", address, Address, derived.deserializeAddress],
  ["nested objects", user, User, derived.deserializeUser],
  ["a recursive union", tree, Tree, derived.deserializeTree],
  ["date, record, tuple", log, Log, derived.deserializeLog],
]) {
  const values = JSON.parse(JSON.stringify(Array.from({ length: VALUES }, (_, n) => sample(n))));
  const tools = [(data) => deserialize(data), (data) => schema.parse(data)];
  assert.deepEqual(values.map(tools[0]), values.map(tools[1]));
  // A loop that all shared would take as long as a flat object does.
  const loops = tools.map((_, index) =>
    new Function(
      "tool",
      "values",
      `/* ${title} ${index} */ return () => { let last; for (const value of values) last = tool(value); return last; }`,
    )(tools[index], values),
  );
  const best = [Infinity, Infinity];
  // The tools take turns, and the best time counts, since a busy machine only ever adds to it.
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, loop] of loops.entries()) {
      const start = performance.now();
      loop();
      best[index] = Math.min(best[index], ((performance.now() - start) * 1e6) / VALUES);
    }
  }
  const [ours, zod] = best.map((time) => time.toFixed(0).padEnd(8));
  console.log(`  ${title.padEnd(24)}derived ${ours}zod ${zod}${(best[1] / best[0]).toFixed(1)}`);
}
