// `data.json` is what the derives of version 0.1.0 wrote for `sample`. It is never written again.

import { expect, test } from "vitest";
import { createProject, filesOf, printing } from "../support/project.ts";

test("what an earlier version serialized is read back whole", async () => {
  const project = createProject({
    ...filesOf("fixtures/released-data"),
    "main.tsm": `import { deepStrictEqual } from "node:assert";
      import { deserializeStored, sample } from "./types.tsm";
      deepStrictEqual(deserializeStored(JSON.parse(include_str!("data.json"))), sample);
      console.log("same");`,
  });
  expect(await project.cli("run", "main.tsm")).toEqual(printing("same"));
});
