// Holds the source to the layers that docs/architecture.md describes.

import { readFileSync, readdirSync } from "node:fs";
import { posix } from "node:path";
import { parseSync } from "oxc-parser";
import { expect, test } from "vitest";
import { REPOSITORY } from "./support/project.ts";

/** Lowest first. A file belongs to the longest entry that its path starts with. */
const LAYERS = [
  "syntax/",
  "rules/",
  "model/",
  "diagnostics/",
  "expansion/resolve/",
  "expansion/attributes/",
  "expansion/placement/",
  "expansion/collect/",
  "expansion/types/",
  "expansion/procedural/",
  "expansion/derives/",
  "expansion/built-ins/",
  "expansion/",
  "emit/",
  "pipeline.ts",
  "project/",
  "inspection/",
  "trace/",
  "index.ts",
  "proc/",
  "hosts/",
  "tooling/",
  "playground/",
  "cli/",
  "std/",
];

const sources = readdirSync(`${REPOSITORY}/src`, { recursive: true, encoding: "utf8" }).map(
  (name) => name.replaceAll("\\", "/"),
);
const imports = sources.filter((file) => file.endsWith(".ts")).flatMap(importsOf);

function importsOf(file: string) {
  const { body } = parseSync(file, readFileSync(`${REPOSITORY}/src/${file}`, "utf8")).program;
  return body.flatMap(({ source, importKind, exportKind }) => {
    if (!source) return [];
    const isOurs = source.value.startsWith(".");
    const to = isOurs ? posix.join(posix.dirname(file), source.value) : source.value;
    return [{ from: file, to, isOurs, isType: importKind === "type" || exportKind === "type" }];
  });
}

function layerOf(file: string) {
  const [longest] = LAYERS.filter((layer) => file.startsWith(layer)).sort(
    (a, b) => b.length - a.length,
  );
  if (longest === undefined) throw new Error(`${file} is in no layer`);
  return LAYERS.indexOf(longest);
}

const show = ({ from, to }) => `${from} imports ${to}`;

test("no import points up", () => {
  expect(
    imports.filter(({ from, to, isOurs }) => isOurs && layerOf(to) > layerOf(from)).map(show),
  ).toEqual([]);
});

test("the core uses nothing of Node's, and no package but magic-string", () => {
  const outside = imports.filter(
    ({ from, isOurs }) => !isOurs && layerOf(from) <= layerOf("pipeline.ts"),
  );
  expect(new Set(outside.map(({ to }) => to))).toEqual(new Set(["magic-string"]));
});

test("no files of the phases import each other in a circle", () => {
  const isPhase = (file: string) => /^(?:model|expansion|emit)\//.test(file);
  let left = imports.filter(({ from, to, isType }) => !isType && isPhase(from) && isPhase(to));
  // An import of a file that imports nothing, or from one that nothing imports, is in no circle.
  for (let count = Infinity; left.length < count;) {
    count = left.length;
    const [importers, imported] = [
      new Set(left.map(({ from }) => from)),
      new Set(left.map(({ to }) => to)),
    ];
    left = left.filter(({ from, to }) => imported.has(from) && importers.has(to));
  }
  expect(left.map(show)).toEqual([]);
});

test("no folder has more than 18 files", () => {
  const folders = sources.filter((name) => /\.\w+$/.test(name)).map(posix.dirname);
  expect(
    [...new Set(folders)].filter((folder) => folders.filter((each) => each === folder).length > 18),
  ).toEqual([]);
});
