// Times derived code beside zod, ArkType and Ajv on the same data, weighs it, and times the derives.
// usage: node bench/derives.js

import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import Ajv from "ajv/dist/2020.js";
import { scope } from "arktype";
import { buildSync } from "esbuild";
import { z } from "zod";
import { expandSync } from "../dist/index.js";
import { link, printRow, printTitle, temporaryProject, timeInTurns, write } from "./support.js";

const ROUNDS = 300;
const VALUES = 2000;
const root = temporaryProject();
link(root, "zod");

const TYPES = {
  Address: "{ street: string; zip: number; main: boolean }",
  User: '{ id: number; name: string; nick?: string; role: "admin" | "guest"; tags: string[]; homes: Address[] }',
  Tree: '{ kind: "leaf"; value: number } | { kind: "node"; children: Tree[] }',
  Log: "{ at: Date; counts: Record<string, number>; place: [number, number] }",
};

const zod = {};
zod.Address = z.object({ street: z.string(), zip: z.number(), main: z.boolean() });
zod.User = z.object({
  id: z.number(),
  name: z.string(),
  nick: z.string().optional(),
  role: z.enum(["admin", "guest"]),
  tags: z.array(z.string()),
  homes: z.array(zod.Address),
});
zod.Tree = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("leaf"), value: z.number() }),
  z.object({ kind: z.literal("node"), children: z.array(z.lazy(() => zod.Tree)) }),
]);
zod.Log = z.object({
  at: z.iso.datetime().transform((text) => new Date(text)),
  counts: z.record(z.string(), z.number()),
  place: z.tuple([z.number(), z.number()]),
});

const ark = scope({
  Address: { street: "string", zip: "number", main: "boolean" },
  User: {
    id: "number",
    name: "string",
    "nick?": "string",
    role: "'admin' | 'guest'",
    tags: "string[]",
    homes: "Address[]",
  },
  Leaf: { kind: "'leaf'", value: "number" },
  Branch: { kind: "'node'", children: "Tree[]" },
  Tree: "Leaf | Branch",
}).export();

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

const SAMPLES = [
  ["a flat object", "Address", address],
  ["nested objects", "User", user],
  ["a recursive union", "Tree", tree],
  ["a date, a record and a tuple", "Log", log],
].map(([title, name, sample]) => ({
  title,
  name,
  values: JSON.parse(JSON.stringify(Array.from({ length: VALUES }, (_, n) => sample(n)))),
}));

const expanded = (source) => expandSync(source, { root, filename: `${root}/main.tsm` }).code;

function bundled(code, minify) {
  const stdin = { contents: code, loader: "ts", resolveDir: root };
  return buildSync({ stdin, bundle: true, format: "esm", minify, write: false }).outputFiles[0]
    .text;
}

const declarations = Object.entries(TYPES).map(
  ([name, type]) => `#[derive(Deserialize, Schema)] export type ${name} = ${type};
  export const is${name} = (value: unknown) => is!<${name}>(value);`,
);
const source = `import { Deserialize, Schema, is } from "macro-rules/std";\n${declarations.join("\n")}`;
write(root, { "derived.js": bundled(expanded(source), false) });
const derived = await import(pathToFileURL(`${root}/derived.js`));

/** Prints our nanoseconds for one value, and how many times as long each peer takes. */
async function compare(title, values, tools) {
  // A loop that all shared would take as long as a flat object does.
  const loops = tools.map((tool, index) =>
    new Function(
      "tool",
      "values",
      `/* ${title} ${index} ${tools.length} */ return () => { let last; for (const value of values) last = tool(value); return last; }`,
    )(tool, values),
  );
  // The best time counts, since a busy machine only ever adds to it.
  const [ours, ...peers] = (await timeInTurns(loops, ROUNDS)).map((times) => Math.min(...times));
  const nanoseconds = `${((ours * 1e6) / VALUES).toFixed(1)} ns`;
  printRow(title, nanoseconds, ...peers.map((time) => (time / ours).toFixed(1)));
}

printTitle("is!: its time for one value, and each peer's time ÷ ours");
printRow("", "is!", "Ajv", "ArkType", "zod");
for (const { title, name, values } of SAMPLES.filter((sample) => sample.name in ark)) {
  const schema = derived[`${name}Schema`]["~standard"].jsonSchema.input({
    target: "draft-2020-12",
  });
  const tools = [
    derived[`is${name}`],
    new Ajv().compile(schema),
    ark[name].allows,
    (value) => zod[name].safeParse(value).success,
  ];
  for (const tool of tools) assert.ok(values.every((value) => tool(value)) && !tool({}));
  await compare(title, values, tools);
}

printTitle("Deserialize: its time for one value, and zod's time ÷ ours");
for (const { title, name, values } of SAMPLES) {
  const tools = [derived[`deserialize${name}`], (data) => zod[name].parse(data)];
  // One at a time: if the results were kept, V8 might make all later ones in its old generation.
  for (const value of values) assert.deepEqual(...tools.map((tool) => tool(value)));
  await compare(title, values, tools);
}

printTitle("A bundle with one schema of three fields: bytes when minified, and gzipped");
const ours = (derive, name) =>
  expanded(`import { ${derive} } from "macro-rules/std";
    #[derive(${derive})] type Address = ${TYPES.Address}; export { ${name} };`);
const theirs = (entry) => `import * as z from "${entry}";
  export const Address = z.object({ street: z.string(), zip: z.number(), main: z.boolean() });`;
for (const [title, code] of [
  [
    "is!",
    expanded(
      `import { is } from "macro-rules/std"; export default (value) => is!<${TYPES.Address}>(value);`,
    ),
  ],
  ["Deserialize", ours("Deserialize", "deserializeAddress")],
  ["Schema", ours("Schema", "AddressSchema")],
  ["zod", theirs("zod")],
  ["zod/mini", theirs("zod/mini")],
]) {
  const text = bundled(code, true);
  printRow(title, `${Buffer.byteLength(text)}`, `${gzipSync(text).length}`);
}

printTitle("What one derive adds to the expansion of a file, warm");
const order = (derives) => `import { ${derives}, vec } from "macro-rules/std";
vec![];
${derives === "assert" ? "" : `#[derive(${derives})]`}
export interface Order {
  orderId: string;
  placedAt: Date;
  note?: string;
  state: "open" | "paid" | "sent";
  lines: { sku: string; quantity: number; price: number }[];
}`;
const DERIVES = ["Debug", "Clone", "Eq", "Default", "Serialize", "Deserialize", "Schema"];
const tasks = ["assert", ...DERIVES].map((name) => () => expanded(order(name)));
const [without, ...times] = (await timeInTurns(tasks, ROUNDS)).map((each) => Math.min(...each));
for (const [i, name] of DERIVES.entries()) printRow(name, `${(times[i] - without).toFixed(2)} ms`);
