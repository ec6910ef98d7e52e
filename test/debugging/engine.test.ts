// The playground's engine, against the one that builds use.

import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { expandSync } from "../../dist/index.js";
import { expandInput } from "../../src/playground/engine.ts";
import { caseFiles, casesIn } from "../support/cases.ts";
import { createProject, filesOf } from "../support/project.ts";
import { TWICE } from "./support.ts";

const DEFAULTS = { debug: true, test: false, ssr: false };
const standard = Object.fromEntries(
  Object.entries(filesOf("src/std")).filter(([name]) => name.endsWith(".tsm")),
);

const play = (source: string, name = "main.tsm", cfg = {}) =>
  expandInput({ name, source, cfg: { ...DEFAULTS, ...cfg } }, standard);

/** What the playground has not got: other files, variables, build-time code, or a build's limits. */
const OUT_OF_REACH = /playground/;

test("each case of one file gives what it gives in a build, and has a trace", () => {
  const { root } = createProject({});
  let compared = 0;
  for (const { title, sections } of caseFiles(".txt").flatMap(({ text }) => [...casesIn(text)])) {
    const [name, ...others] = Object.keys(sections).filter((section) => section.includes("."));
    const source = sections[name];
    if (others.length > 0 || source.includes("option_env")) continue;
    const cfg = JSON.parse(sections.cfg ?? "{}");
    const { output, problems, trace } = play(source, name, cfg);
    if (OUT_OF_REACH.test(JSON.stringify(problems))) continue;
    expect(JSON.stringify(trace), title).not.toMatch(/expected\s+or undefined|too long/);
    let built: string;
    try {
      built = expandSync(source, { root, cfg, filename: join(root, name) }).code;
    } catch (error) {
      built = error.diagnostics[0].message;
    }
    expect(output?.code ?? problems[0].diagnostic.message, title).toBe(built);
    compared++;
  }
  expect(compared).toBeGreaterThan(200);
});

test.each(Object.entries(filesOf("src/playground/examples")))("the example %s", (name, source) => {
  const { problems, trace } = play(source, name);
  const codes = problems.map(({ diagnostic }) => diagnostic.code);
  expect(codes).toEqual(name.includes("fails") ? ["no-rule-matches"] : []);
  expect(trace).not.toEqual([]);
});

test("an example with any one line or word missing, as while it is typed, gets a report", () => {
  for (const [name, source] of Object.entries(filesOf("src/playground/examples"))) {
    for (const { 0: part, index } of [/^[^/\n].*/gm, /\S+/g].flatMap((each) => [
      ...source.matchAll(each),
    ])) {
      const rest = source.slice(0, index) + source.slice(index + part.length);
      const { output, problems } = play(rest, name);
      expect(output === null, rest).toBe(problems[0]?.diagnostic.severity === "error");
    }
  }
});

describe("what is out of reach", () => {
  const std = 'import { comptime } from "macro-rules/std";\n';

  test.each([
    ['import { m } from "./macros";\nm!(1);', 'cannot read "./macros"', "m"],
    ['import * as all from "kit";\nall.m! { a }', 'cannot read "kit"', "all"],
    ['import { m } from "./macros";\n#[m] class A {}', 'cannot read "./macros"', "#"],
    [`${std}const a = comptime!(1);`, "does not run in the playground", "comptime"],
    ["#[proc_macro] export function p() {}\np!();", "does not run in the playground", "p"],
    ['include_str!("./a.txt");', "the playground has no other files", '"./a.txt"'],
    ['env!("HOME");', "no environment variable is set in the playground", "env"],
    ["macro_rules! m { () => { m!(); } }\nm!();", "the playground's limits are fixed", "m"],
  ])("%s", (source, message, marked) => {
    const { output, problems } = play(source);
    const [{ diagnostic, range }] = problems;
    expect(output).toBeNull();
    expect([diagnostic, ...diagnostic.notes].map((each) => each.message).join()).toContain(message);
    expect(source.slice(range.start, range.end)).toBe(marked);
  });

  test("an import that no call names is left as it is", () => {
    const imports = 'import { a } from "./a";\nexport * from "./b";\n';
    expect(play(`${imports}${TWICE}twice!(a);`).output.code).toBe(`${imports}a * 2;`);
  });
});

test("there is a switch for each predicate, in dropped code and templates too", () => {
  const { switches, problems } = play(`#![cfg(not(off))]
    macro_rules! m { ($key:ident) => { cfg!(any($key, feature = "a", true)) } }
    #[cfg(test)] { #[cfg_attr(all(feature = "b", test), logged)] class A {} }
    cfg(notAPredicate);`);
  expect(switches).toEqual([
    { key: "off", value: null },
    { key: "feature", value: "a" },
    { key: "test", value: null },
    { key: "feature", value: "b" },
  ]);
  expect(problems).toEqual([]);
});
