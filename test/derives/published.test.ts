// Types that others have published, on real data.

import { readFileSync } from "node:fs";
import { parse } from "acorn";
import { afterAll, expect, test } from "vitest";
import { REPOSITORY, TestProject } from "../support/project.ts";
import { load, typeErrorsIn } from "./support.ts";

const project = new TestProject({});
project.install("@types/geojson", "@types/estree");
afterAll(() => project.remove("."));

const derived = await load(
  project,
  "main",
  `import { Clone, Debug, Deserialize, Eq, Schema, Serialize, is } from "macro-rules/std";
  import type * as estree from "estree";
  import type { FeatureCollection, GeoJSON, Point } from "geojson";
  #[derive(Clone, Debug, Eq, Serialize, Deserialize, Schema)] export type Geo = GeoJSON;
  #[derive(Deserialize)] export type Towns = FeatureCollection<Point, { name: string }>;
  #[derive(Clone, Eq)] export type Tree = estree.Program;
  export const isGeo = (value: unknown) => is!<GeoJSON>(value);
  export const isProgram = (value: unknown) => is!<estree.Program>(value);`,
);

const point = { type: "Point", coordinates: [8.5, 47.4] };
const ring = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 0],
];
const collection = (geometry: unknown, properties: unknown = null) => ({
  type: "FeatureCollection",
  bbox: [0, 0, 9, 48],
  features: [{ type: "Feature", id: 1, geometry, properties }],
});

test("what is written for them type-checks", { timeout: 20_000 }, async () => {
  expect(await typeErrorsIn(project)).toEqual([]);
});

test("GeoJSON is read, copied and written back", () => {
  const geometries = [point, { type: "MultiPolygon", coordinates: [[ring]] }];
  const data = collection({ type: "GeometryCollection", geometries }, { area: { km: 2 } });
  const value = derived.deserializeGeo(data);
  expect(derived.isGeo(data)).toBe(true);
  expect(derived.equalsGeo(derived.cloneGeo(value), data)).toBe(true);
  expect(derived.serializeGeo(value)).toEqual(data);
  expect(derived.debugGeo(point)).toBe('Point { type: "Point", coordinates: [8.5, 47.4] }');
});

test("wrong GeoJSON is refused at its place", () => {
  const data = collection({ type: "Polygon", coordinates: ring });
  expect(derived.isGeo(data)).toBe(false);
  expect(() => derived.deserializeGeo(data)).toThrow(
    "features[0].geometry.coordinates[0][0]: expected an array, found 0",
  );
  expect(() => derived.deserializeTowns(collection(point, {}))).toThrow(
    "features[0].properties.name: expected a string",
  );
});

test("a parser's output is an ESTree, until a node is spoiled", () => {
  const source = readFileSync(`${REPOSITORY}/node_modules/acorn/dist/acorn.mjs`, "utf8");
  const modern =
    "export default class { static #a = 1n; async *b([c = /d/u], { ...e }) { yield f?.(`${await import('g')}`); } }";
  const tree = parse(source + modern, {
    ecmaVersion: "latest",
    sourceType: "module",
    locations: true,
  });
  expect(derived.isProgram(tree)).toBe(true);
  const copy = derived.cloneTree(tree);
  expect(derived.equalsTree(copy, tree)).toBe(true);
  copy.body.at(-1).declaration.body.body[1].value.params[0].elements[0].left.name = 1;
  expect([
    derived.isProgram(copy),
    derived.equalsTree(copy, tree),
    derived.isProgram(tree),
  ]).toEqual([false, false, true]);
});
