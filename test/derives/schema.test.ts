// `#[derive(Schema)]` with its real consumers.

import { initTRPC } from "@trpc/server";
import Ajv7 from "ajv";
import Ajv2020 from "ajv/dist/2020.js";
import { afterAll, describe, expect, test } from "vitest";
import { TestProject } from "../support/project.ts";
import { load, typeErrorsIn } from "./support.ts";

const project = new TestProject({
  "uses.ts": `import type { StandardJSONSchemaV1, StandardSchemaV1 } from "@standard-schema/spec";
    import { initTRPC } from "@trpc/server";
    import { type Signup, SignupSchema, type Order, OrderSchema } from "./main.ts";
    export const both: StandardSchemaV1<unknown, Order> & StandardJSONSchemaV1<unknown, Order> = OrderSchema;
    const t = initTRPC.create();
    const router = t.router({ join: t.procedure.input(SignupSchema).query(({ input }): Signup => input) });
    // @ts-expect-error
    void t.createCallerFactory(router)({}).join({ name: "Al" });`,
});
project.install("@trpc/server", "@standard-schema/spec");
afterAll(() => project.remove("."));

const { SignupSchema, OrderSchema, SettingsSchema } = await load(
  project,
  "main",
  `import { Schema } from "macro-rules/std";
  #[derive(Schema)]
  export interface Signup {
    /** As it is shown. */
    #[validate(length(min = 2, max = 3), pattern = /^[A-Z]/)] name: string;
    #[validate(integer, range(min = 18))] age: number | null;
  }
  interface Paging { limit?: number }
  #[derive(Schema)]
  #[serde(rename_all = "snake_case", deny_unknown_fields)]
  export interface Order {
    #[serde(alias = "no")] orderId: bigint;
    #[serde(default)] tags: Set<"a" | "b">;
    #[serde(skip)] seen: Date;
    #[serde(flatten)] paging: Paging;
    by?: Signup;
    parts?: Order[];
    at?: [number, string?];
    prices?: Map<string, number>;
  }
  #[derive(Schema)]
  export interface Settings { #[serde(default, rename = "P")] port: number }`,
);

test("it has the standard's types, and tRPC infers from it", { timeout: 30_000 }, async () => {
  expect(await typeErrorsIn(project, { lib: ["esnext", "dom"] })).toEqual([]);
});

test("tRPC gives a procedure the value, and a client every problem", async () => {
  const t = initTRPC.create();
  const router = t.router({ place: t.procedure.input(OrderSchema).query(({ input }) => input) });
  const caller = t.createCallerFactory(router)({});
  expect(await caller.place({ no: "7" })).toMatchObject({ orderId: 7n, tags: new Set() });
  await expect(caller.place({ by: { name: "a", age: 1 } })).rejects.toMatchObject({
    code: "BAD_REQUEST",
    cause: {
      issues: [
        { path: ["order_id"], message: "expected a bigint as a string of digits, found nothing" },
        { path: ["by", "name"], message: "expected a length of 2 to 3, found 1" },
        { path: ["by", "name"], message: 'expected text that matches /^[A-Z]/, found "a"' },
        { path: ["by", "age"], message: "expected at least 18, found 1" },
      ],
    },
  });
});

describe.each([
  ["draft-2020-12", Ajv2020],
  ["draft-07", Ajv7],
])("Ajv agrees on the JSON Schema in %s", (target, Ajv) => {
  const { validate, jsonSchema } = OrderSchema["~standard"];
  const fits = new Ajv({ strictTuples: false }).compile(jsonSchema.input({ target }));

  test.each([
    [true, { limit: 1, tags: ["a"], at: [1], prices: [["a", 1]], parts: [{ no: "-2" }] }],
    [true, { by: { name: "A😀😀", age: null }, at: [1, "a"] }],
    [false, { no: "1" }],
    [false, { order_id: "x" }],
    [false, { seen: 1 }],
    [false, { limit: "1" }],
    [false, { tags: ["c"] }],
    [false, { at: [] }],
    [false, { at: [1, "a", 2] }],
    [false, { prices: [["a", "b"]] }],
    [false, { parts: [{}] }],
    [false, { by: { name: "al", age: 18 } }],
    [false, { by: { name: "Alan", age: 18 } }],
    [false, { by: { name: "Al", age: 18.5 } }],
  ])("%s for %j", (isValid, change) => {
    const data = { order_id: "1", ...change };
    expect([fits(data), validate(data).issues === undefined]).toEqual([isValid, isValid]);
  });
});

test("the output has a JSON Schema of its own, if JSON can hold it", () => {
  const options = { target: "draft-2020-12" };
  const of = (schema) => schema["~standard"].jsonSchema;
  expect(of(SignupSchema).output(options).properties.name.description).toBe("As it is shown.");
  expect(of(SettingsSchema).input(options)).not.toHaveProperty("required");
  expect(of(SettingsSchema).output(options).required).toEqual(["port"]);
  expect(() => of(OrderSchema).output(options)).toThrow("cannot describe the output");
  expect(() => of(OrderSchema).input({ target: "draft-04" })).toThrow("draft-07");
});

test("types that all lead to each other are each described once in the file", async () => {
  const count = 300;
  const types = Array.from(
    { length: count },
    (_, i) => `#[derive(Schema)] export interface T${i} { n: ${i}; next?: T${(i + 1) % count} }`,
  );
  const { T7Schema } = await load(
    project,
    "ring",
    `import { Schema } from "macro-rules/std";\n${types.join("\n")}`,
  );
  const { $defs } = T7Schema["~standard"].jsonSchema.input({ target: "draft-2020-12" });
  expect(Object.keys($defs)).toHaveLength(count - 1);
  expect($defs.T6.properties.next).toEqual({ $ref: "#" });
  expect(project.read("ring.ts").match(/const: 7\b/g)).toHaveLength(1);
});

test("two types of one name have a definition each", async () => {
  const { BothSchema } = await load(
    project,
    "twins",
    `import { Schema } from "macro-rules/std";
    interface Box<T> { value: T }
    #[derive(Schema)] export interface Both { a: Box<string>; b: Box<number> }`,
  );
  const schema = BothSchema["~standard"].jsonSchema.input({ target: "draft-2020-12" });
  expect(Object.keys(schema.$defs)).toEqual(["Box", "Box2"]);
  const fits = new Ajv2020().compile(schema);
  expect([1, "b"].map((value) => fits({ a: { value: "a" }, b: { value } }))).toEqual([true, false]);
});
