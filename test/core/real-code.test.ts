import { readFileSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test } from "vitest";
import { REPOSITORY } from "../support/project.ts";
import { SCALE, expectNoProblems } from "./support/random.ts";
import { Sample, TRIALS } from "./support/real-code.ts";

const LARGEST = 30_000 * SCALE;

/** A folder, its files, and one in how many of them a quick run takes. */
const PACKAGES: [string, RegExp, number][] = [
  ["rxjs/src", /\.ts$/, 8],
  ["zod/src", /\.ts$/, 25],
  ["effect/src", /\.ts$/, 40],
  ["@tanstack/react-query/src", /\.tsx?$/, 1],
  ["webpack/lib", /\.js$/, 50],
  ["source-map-js/lib", /\.js$/, 3],
  ["macroforge/js", /\.m?js$/, 2],
];

function samplesOf(folder: string, pattern: RegExp, stride: number) {
  const root = join(REPOSITORY, "node_modules", folder);
  return readdirSync(root, { recursive: true, encoding: "utf8" })
    .filter((name) => pattern.test(name) && !name.endsWith(".d.ts"))
    .sort()
    .filter((_, index) => index % Math.ceil(stride / SCALE) === 0)
    .map((name) => [basename(name), readFileSync(join(root, name), "utf8")])
    .filter(([, text]) => text !== "" && text.length <= LARGEST && !text.startsWith("#!"))
    .map(([name, text]) => new Sample(name, text));
}

function testSamples(samples: Sample[]) {
  test.each(Object.entries(TRIALS))("%s", (_title, trial) => {
    expect(samples).not.toHaveLength(0);
    expectNoProblems(
      samples.flatMap((sample) => {
        const problem = trial(sample);
        return problem === undefined ? [] : [`${sample.filename}: ${problem}`];
      }),
    );
  });
}

describe.each(PACKAGES)("%s", (...where) => testSamples(samplesOf(...where)));

describe("minified code", () => {
  const path = join(REPOSITORY, "node_modules/rxjs/dist/bundles/rxjs.umd.min.js");
  testSamples([new Sample("rxjs.min.js", readFileSync(path, "utf8"))]);
});
