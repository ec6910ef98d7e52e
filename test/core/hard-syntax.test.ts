import { describe, expect, test } from "vitest";
import { HARD_SYNTAX } from "./support/hard-syntax.ts";
import { Sample, TRIALS } from "./support/real-code.ts";

describe.each(Object.entries(HARD_SYNTAX))("%s", (filename, texts) => {
  test.each(texts)("%s", (text) => {
    const sample = new Sample(filename, text);
    const problems = Object.entries(TRIALS).map(([title, trial]) => [title, trial(sample)]);
    expect(problems.filter(([, problem]) => problem !== undefined)).toEqual([]);
  });
});
