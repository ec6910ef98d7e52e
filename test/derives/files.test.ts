// What a derive does with the files that it reads.

import { expect, test } from "vitest";
import { expandSync } from "../../dist/index.js";
import { createProject, printing } from "../support/project.ts";

const FILES = {
  "main.tsm": `import { is } from "macro-rules/std";
    import type { User } from "./api/index.ts";
    import type { Unused } from "./unused.ts";
    console.log(is!<Omit<User & { other: Unused }, "other">>({ id: 1 }));`,
  "api/index.ts": 'export * from "./user.ts";',
  "api/user.ts": 'import type { Id } from "ids"; export interface User { id: Id }',
  "node_modules/@types/ids/package.json": { name: "@types/ids", types: "a.d.ts" },
  "node_modules/@types/ids/a.d.ts": "export type Id = number;",
};

test("each is a dependency", () => {
  const project = createProject({ ...FILES, "unused.ts": "export type Unused = 1;" });
  const options = { root: project.root, filename: project.path("main.tsm") };
  expect(expandSync(FILES["main.tsm"], options).dependencies).toEqual(
    expect.arrayContaining(
      Object.keys(FILES)
        .slice(1)
        .map((name) => project.path(name)),
    ),
  );
});

test("a change to one shows, whatever was cached", { timeout: 30_000 }, async () => {
  const project = createProject(FILES);
  expect(await project.cli("run", "main.tsm")).toEqual(printing("true"));
  project.write({
    "node_modules/@types/ids/package.json": { name: "@types/ids", types: "b.d.ts" },
    "node_modules/@types/ids/b.d.ts": "export type Id = string;",
  });
  expect(await project.cli("run", "main.tsm")).toEqual(printing("false"));
  project.write({ "api/user.ts": "export interface User { id: 1 | 2 }" });
  expect(await project.cli("run", "main.tsm")).toEqual(printing("true"));
});

test("a long chain of types costs no stack", () => {
  const { root } = createProject({});
  const chain = Array.from({ length: 1500 }, (_, i) => `interface T${i} { next?: T${i + 1} }`);
  const source = `import { Clone } from "macro-rules/std";
    ${chain.join("\n")} #[derive(Clone)] interface T1500 { first: T0 }`;
  expect(expandSync(source, { root }).code).toContain("function cloneT1499(");
});
