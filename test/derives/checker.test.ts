// Holds `is!` and `Deserialize` to the compiler's verdict on whether a value is of a type, and the JSON
// Schema of a type to that of `Deserialize`.

import Ajv from "ajv/dist/2020.js";
import { expect, test } from "vitest";
import { expectNoProblems, Random, SCALE } from "../core/support/random.ts";
import { createProject } from "../support/project.ts";
import { RandomTypes } from "./random-types.ts";
import { load, typeErrorsIn } from "./support.ts";

const TYPES = 120 * SCALE;
const VALUES = 12;

/** A value's own type, so that the compiler neither widens it nor minds an extra property. */
const typeOf = (value: unknown) => JSON.stringify(value);

/** It comes from an optional element of a tuple, or from the type of an optional field. */
const holdsUndefined = (source: string) => /\?\]|[^\s,]\["/.test(source);

test("for random types and values", { timeout: 60_000 * SCALE }, async () => {
  const samples = Array.from({ length: TYPES }, (_, seed) => {
    const types = new RandomTypes(new Random(seed), `D${seed}`);
    const { text, value } = types.type(3);
    const values = Array.from({ length: VALUES }, (_, i) =>
      i % 2 === 0 ? value() : types.spoil(value()),
    );
    return { name: `T${seed}`, declarations: types.declarations.join(" "), text, values };
  });
  const project = createProject({
    "verdicts.ts": [
      'import type * as all from "./types.ts"; declare function of<T>(): T;',
      ...samples.flatMap(({ name, values }) =>
        values.map(
          (value, i) => `export const ${name}_${i}: all.${name} = of<${typeOf(value)}>();`,
        ),
      ),
    ].join("\n"),
  });
  const derived = await load(
    project,
    "types",
    `import { Deserialize, Schema, is } from "macro-rules/std";
    ${samples
      .map(
        ({ name, declarations, text }) => `${declarations}
        #[derive(Deserialize, Schema)] export type ${name} = ${text};
        export const is${name} = (value: unknown) => is!<${name}>(value);`,
      )
      .join("\n")}`,
  );
  const errors = await typeErrorsIn(project, { noUnusedLocals: false });
  expect(errors.filter((error) => !error.startsWith("verdicts.ts"))).toEqual([]);
  const refused = new Set(errors.map((error) => Number(/\((\d+),/.exec(error)[1]) - 2));
  expect(refused.size / (TYPES * VALUES)).toBeCloseTo(0.5, 0.5);

  const ajv = new Ajv({ strictTuples: false });
  const problems = samples.flatMap(({ name, declarations, text, values }, seed) => {
    const { validate, jsonSchema } = derived[`${name}Schema`]["~standard"];
    const fitsSchema = ajv.compile(jsonSchema.input({ target: "draft-2020-12" }));
    return values.flatMap((value, i) => {
      const verdicts = {
        compiler: !refused.has(seed * VALUES + i),
        is: derived[`is${name}`](value),
        deserialize: succeeds(() => derived[`deserialize${name}`](value)),
        validate: validate(value).issues === undefined,
        ajv: fitsSchema(value),
      };
      const { compiler, is, deserialize } = verdicts;
      // JSON has no `undefined`, so readers take `null` or a missing field for it.
      const mayStandIn = deserialize && holdsUndefined(declarations + text);
      // A JSON Schema has only the usual ways to write a number.
      const isUnusual = /u-(?: |0x)/.test(typeOf(value));
      const agrees =
        is === compiler &&
        (deserialize === compiler || mayStandIn) &&
        verdicts.validate === deserialize &&
        (verdicts.ajv === deserialize || isUnusual);
      return agrees
        ? []
        : `${declarations}\n${text}\n${typeOf(value)}\n${JSON.stringify(verdicts)}`;
    });
  });
  expectNoProblems(problems);
});

function succeeds(read: () => unknown) {
  try {
    read();
    return true;
  } catch (error) {
    expect(error).toHaveProperty("path");
    return false;
  }
}
