// Runs the programs in fixtures/cases. `=== title` starts a case and `-- name --` a section: either a
// file, of which `main.*` is the entry, or one of `CHECKS`. `stdout` is all that the program prints,
// `cfg` is that option as JSON, `every host` also sends the case through each bundler, and the others
// hold lines that must, or must not, occur.

import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, type ExpectStatic, test } from "vitest";
import { type Host, bundle } from "./bundlers.ts";
import { CLI, REPOSITORY, type TestProject, createProject } from "./project.ts";

type Sections = Record<string, string>;

interface Program {
  project: TestProject;
  entry: string;
  sections: Sections;
  cfg: Record<string, unknown>;
}

const FOLDER = join(REPOSITORY, "fixtures/cases");
const CHECKS = [
  "stdout",
  "error",
  "or error",
  "cfg",
  "every host",
  "stderr",
  "expansion has",
  "expansion lacks",
  "bundle lacks",
];

/** The other bundlers keep unused code when they build for development. */
const TREE_SHAKERS: Host[] = ["esbuild", "rollup", "rolldown", "vite"];

process.env.CASE_GREETING = "hello";

export function caseFiles(extension: string) {
  return readdirSync(FOLDER, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(extension))
    .sort()
    .map((name) => ({ name, text: readFileSync(join(FOLDER, name), "utf8") }));
}

export function* casesIn(text: string) {
  let current: { title: string; sections: Sections } | undefined;
  let section: string | undefined;
  for (const line of text.split(/(?<=\n)/)) {
    const header = /^-- (.+) --$/m.exec(line)?.[1];
    if (line.startsWith("=== ")) {
      if (current) yield current;
      current = { title: line.slice(4).trim(), sections: {} };
      section = undefined;
    } else if (current && header) {
      if (!header.includes(".") && !CHECKS.includes(header))
        throw new Error(`no section ${header}`);
      current.sections[(section = header)] = "";
    } else if (current && section) {
      current.sections[section] += line;
    }
  }
  if (current) yield current;
}

function linesOf(section = "") {
  return section.split("\n").filter(Boolean);
}

function expectOutput(expect: ExpectStatic, result, { stdout }: Sections) {
  expect(result.status, result.stderr).toBe(0);
  expect(result.stdout.trimEnd()).toBe(stdout.trimEnd());
}

async function checkCommandLine(expect: ExpectStatic, { project, entry, sections, cfg }: Program) {
  const flags = Object.entries(cfg).flatMap(([key, values]) =>
    [values].flat().map((value) => `--cfg=${key}=${value}`),
  );
  const result = await project.node([CLI, "run", ...flags, entry]);
  const error = sections.error ?? (result.status === 0 ? undefined : sections["or error"]);
  if (error) expect(result.status, result.stdout).toBe(1);
  else expectOutput(expect, result, sections);
  for (const line of linesOf(error ?? sections.stderr)) expect(result.stderr).toContain(line);

  if (!sections["expansion has"] && !sections["expansion lacks"]) return;
  const { status, stdout, stderr } = await project.cli("expand", ...flags, entry);
  expect(status, stderr).toBe(0);
  for (const line of linesOf(sections["expansion has"])) expect(stdout).toContain(line);
  for (const line of linesOf(sections["expansion lacks"])) expect(stdout).not.toContain(line);
}

async function checkBundler(expect: ExpectStatic, host: Host, program: Program) {
  const { project, entry, sections, cfg } = program;
  const { outfile, errors } = await bundle(host, project, { entry, options: { cfg } });
  const error = sections.error ?? (errors === "" ? undefined : sections["or error"]);
  if (error) {
    // Each host counts columns in its own way.
    for (const line of linesOf(error)) expect(errors).toContain(line.replace(/(:\d+):\d+$/, "$1"));
    return;
  }
  expect(errors).toBe("");
  expectOutput(expect, await project.node(["--enable-source-maps", outfile]), sections);
  if (!TREE_SHAKERS.includes(host)) return;
  for (const line of linesOf(sections["bundle lacks"]))
    expect(project.read(outfile)).not.toContain(line);
}

/** Declares a test for each case. Most are about the language, so one host is enough. */
export function testCases(host: Host | "run") {
  for (const { name, text } of caseFiles(".txt")) {
    const cases = [...casesIn(text)].filter(
      (each) => host === "run" || "every host" in each.sections,
    );
    if (cases.length === 0) continue;
    describe(`${host}: ${name}`, () => {
      for (const { title, sections } of cases) {
        test.concurrent(title, async ({ expect, onTestFinished }) => {
          if (!("stdout" in sections) && linesOf(sections.error).length === 0) {
            throw new Error("the case expects nothing");
          }
          const sources = Object.entries(sections).filter(([section]) => section.includes("."));
          const program = {
            project: createProject(Object.fromEntries(sources), onTestFinished),
            entry: sources.find(([file]) => file.startsWith("main."))![0],
            sections,
            cfg: JSON.parse(sections.cfg ?? "{}"),
          };
          await (host === "run"
            ? checkCommandLine(expect, program)
            : checkBundler(expect, host, program));
        });
      }
    });
  }
}
