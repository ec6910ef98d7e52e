// Times the code that `match!` generates beside a hand-written `switch` and ts-pattern, and how long
// a call takes to expand.
// usage: node bench/match.js

import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { transformSync } from "oxc-transform";
import { expandSync } from "../dist/index.js";

const FILENAME = fileURLToPath(new URL("match.tsm", import.meta.url));
const ROUNDS = 200;
const VALUES = 2000;
/** A round with fewer is too short for the clock. ts-pattern is slow enough with one. */
const PASSES = 10;

/** A union whose members each have a shape of their own, which is the hard case for an engine. */
function union(size, tag = (i) => `"k${i}"`, title = `a union of ${size}`) {
  const each = (write) => Array.from({ length: size }, (_, i) => write(i)).join("\n");
  return {
    title,
    samples: `[${each((i) => `(n) => ({ kind: ${tag(i)}, f${i}: n }),`)}]`,
    switch: `switch (x.kind) { ${each((i) => `case ${tag(i)}: return x.f${i} + ${i};`)} } throw new Error();`,
    "match!": `return match!(x, { ${each((i) => `{ kind: ${tag(i)}, f${i} } => f${i} + ${i},`)} });`,
    "ts-pattern": `return pattern(x)${each((i) => `.with({ kind: ${tag(i)} }, (y) => y.f${i} + ${i})`)}.exhaustive();`,
  };
}

const PROGRAMS = [
  ...[3, 8, 16].map((size) => union(size)),
  union(32, (i) => i, "32 numeric tags"),
  {
    title: "strings",
    samples: `["get", "put", "post", "head", "other"].map((text) => () => text)`,
    switch: `switch (x) { case "get": case "head": return 1; case "put": return 2; case "post": return 3; default: return 0; }`,
    "match!": `return match!(x, { "get" | "head" => 1, "put" => 2, "post" => 3, _ => 0 });`,
    "ts-pattern": `return pattern(x).with("get", "head", () => 1).with("put", () => 2).with("post", () => 3).otherwise(() => 0);`,
  },
  {
    title: "nested, with a guard",
    samples: `[(n) => ({ type: "ok", data: { type: "text", length: n } }), (n) => ({ type: "ok", data: { type: "image", width: n } }),
      (n) => ({ type: "error", code: n }), () => ({ type: "idle" })]`,
    switch: `switch (x.type) {
      case "ok": switch (x.data.type) { case "text": return x.data.length; case "image": return x.data.width; } break;
      case "error": return x.code > 500 ? 2 : 1;
      case "idle": return 0;
    } throw new Error();`,
    "match!": `return match!(x, {
      { type: "ok", data: { type: "text", length } } => length, { type: "ok", data: { type: "image", width } } => width,
      { type: "error", code } if code > 500 => 2, { type: "error" } => 1, { type: "idle" } => 0 });`,
    "ts-pattern": `return pattern(x)
      .with({ type: "ok", data: { type: "text" } }, (y) => y.data.length).with({ type: "ok", data: { type: "image" } }, (y) => y.data.width)
      .with({ type: "error" }, (y) => y.code > 500, () => 2).with({ type: "error" }, () => 1).with({ type: "idle" }, () => 0).exhaustive();`,
  },
];

/** Each tool gets a module of its own, so that none shares what the engine has learnt. */
async function load(program, tool) {
  const passes = tool === "ts-pattern" ? 1 : PASSES;
  const source = `import { match } from "macro-rules/std";
    import { match as pattern } from "ts-pattern";
    const samples = ${program.samples};
    let seed = 1;
    const values = Array.from({ length: ${VALUES} }, (_, n) => samples[(seed = (seed * 48271) % 2147483647) % samples.length](n));
    function run(x) { ${program[tool]} }
    export default function () {
      let sum = 0;
      for (let pass = 0; pass < ${passes}; pass++) for (let i = 0; i < values.length; i++) sum += run(values[i]);
      return sum / ${passes};
    }`;
  const { code } = transformSync("a.ts", expandSync(source, { filename: FILENAME }).code);
  const linked = code.replace(/(?<=from ")[^"]+/g, (specifier) => import.meta.resolve(specifier));
  const module = await import(`data:text/javascript,${encodeURIComponent(linked)}`);
  return { tool, run: module.default, calls: passes * VALUES, best: Infinity };
}

console.log(
  `\nmatch!: nanoseconds for one value in the best of ${ROUNDS} rounds, and the ratio to a switch`,
);
for (const program of PROGRAMS) {
  const rows = await Promise.all(
    ["switch", "match!", "ts-pattern"].map((tool) => load(program, tool)),
  );
  for (const { run } of rows) assert.equal(run(), rows[0].run());
  // The tools take turns, and the best time counts, since a busy machine only ever adds to it.
  for (let round = 0; round < ROUNDS; round++) {
    for (const row of rows) {
      const start = performance.now();
      row.run();
      row.best = Math.min(row.best, ((performance.now() - start) * 1e6) / row.calls);
    }
  }
  const cells = rows.map(({ tool, best }) =>
    `${tool} ${best.toFixed(1)} (${(best / rows[0].best).toFixed(2)})`.padEnd(22),
  );
  console.log(`  ${program.title.padEnd(24)}${cells.join("")}`);
}

const CALLS = 50;
const FIVE_ARMS = `match!(shape, {
  { kind: "circle", r } if r > 9 => "a large circle",
  { kind: "circle", r } => Math.PI * r * r,
  { kind: "box", w, h } => w * h,
  { kind: "path", points: [first, ...rest] } => first + rest.length,
  _ => 0,
})`;
const calls = Array.from(
  { length: CALLS },
  (_, i) => `export const f${i} = (shape) => ${FIVE_ARMS};`,
);
const file = `import { match } from "macro-rules/std";\n${calls.join("\n")}`;
let best = Infinity;
for (let round = 0; round < ROUNDS; round++) {
  const start = performance.now();
  expandSync(file, { filename: FILENAME });
  best = Math.min(best, performance.now() - start);
}
console.log(
  `  expanding a call of five arms, warm: ${(best / CALLS).toFixed(2)} ms, of ${CALLS} in a file`,
);
