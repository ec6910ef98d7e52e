// React's tools must see a hook in a block as they would see it without one.

import { transformAsync } from "@babel/core";
import { transformSync } from "oxc-transform";
import { join } from "node:path";
import { expect, test } from "vitest";
import { createProject, REPOSITORY } from "../support/project.ts";
import { expanded } from "./support/expansion.ts";

const HEAD = `import React, { use, useState } from "react";
import { block, match, matches } from "macro-rules/std";
import { api, useKind } from "./hooks";
macro_rules! counted { () => {{ const [count] = useState(0); count }} }
`;

/** Each with the hooks that it calls, in order. */
const BODIES = {
  'const label = match!(useKind(), { "a" => 1, _ => 2 });': "useKind",
  "const label = <b>{match!([useKind(), api.user.useQuery()], { [a, b] => a + b })}</b>;":
    "useKind useQuery",
  "const label = 1 + counted!() + block! { React.useId() };": "useState useId",
  "const label = block! { const a = block! { use(api.context) }; [a] };": "use",
  "const [label] = useState(matches!(useKind(), { kind: 1 }));": "useKind useState",
  "const [label] = React.useState(block! { useKind() });": "useKind useState",
};

const componentWith = (body: string) =>
  expanded(`${HEAD}export function Panel() {\n${body}\nreturn <p>{label}</p>;\n}`, "main.tsmx");

test.each(Object.entries(BODIES))("Fast Refresh signs the component in: %s", (body, hooks) => {
  const jsx = { refresh: { emitFullSignatures: true } };
  const { code } = transformSync("main.tsx", componentWith(body), { jsx });
  const signature = /\(Panel, "(.*?)"[,)]/.exec(code)?.[1] ?? "";
  expect(signature.match(/(?<=^|\\n)\w+/g)?.toSorted()).toEqual(hooks.split(" ").toSorted());
});

test.each(Object.keys(BODIES))("React Compiler compiles the component in: %s", async (body) => {
  const events: string[] = [];
  const logger = { logEvent: (_file, { kind }) => events.push(kind) };
  await transformAsync(componentWith(body), {
    filename: "main.tsx",
    plugins: [["babel-plugin-react-compiler", { logger }]],
    parserOpts: { plugins: ["jsx", "typescript"] },
  });
  expect(events).toEqual(["CompileSuccess"]);
});

test("the rules of hooks find no fault", async () => {
  const files = Object.keys(BODIES).map((body, i) => [`c${i}.tsx`, componentWith(body)]);
  const closure = componentWith("const label = [0].map(() => useKind());");
  const project = createProject({ ...Object.fromEntries(files), "closure.tsx": closure });
  const oxlint = join(REPOSITORY, "node_modules/oxlint/bin/oxlint");
  const rules = ["--react-plugin", "-A", "all", "-D", "rules-of-hooks", "-f", "unix"];
  const { stdout } = await project.node([
    oxlint,
    ...rules,
    "--no-ignore",
    ...Object.keys(Object.fromEntries(files)),
    "closure.tsx",
  ]);
  expect(stdout.match(/^\w+\.tsx/gm)).toEqual(["closure.tsx"]);
});

test("a block that calls no hook of its function stays a closure", () => {
  const body = "const label = block! { app.use(user()); () => useKind() };";
  expect(componentWith(body)).toContain("const label = (() => {");
});
