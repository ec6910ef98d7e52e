// A program is a sample that says itself what it must do. It is a `ts` or `tsx` block, and then one or
// both of these:
//
// - the words "expands to" and a block, which is its expansion;
// - with no words between, a `text` block, which is what it prints, standard error first. If that is an
//   error or a warning, it may be cut short.
//
// A block that starts with a file's name, as `// name.tsm`, lies beside the next program if that
// imports it.

import { expect } from "vitest";
import type { TestProject } from "../support/project.ts";
import type { Sample } from "./pages.ts";

export interface Program {
  main: Sample;
  files: Sample[];
  expansion?: Sample;
  output?: Sample;
}

export function fileNameOf(code: string) {
  return /^\/\/ ([\w./-]+\.\w+)(?:$|;)/.exec(code.split("\n")[0])?.[1];
}

function importedBy(importer: Sample, candidates: Sample[]): Sample[] {
  const direct = candidates.filter(({ code }) => {
    const name = fileNameOf(code);
    const specifiers = name ? [name, name.replace(/\.\w+$/, "")] : [];
    return specifiers.some((specifier) => importer.code.includes(`"./${specifier}"`));
  });
  const others = candidates.filter((sample) => !direct.includes(sample));
  return direct.flatMap((file) => [file, ...importedBy(file, others)]);
}

/** Divides the samples of a page into programs and the rest. */
export function findPrograms(samples: Sample[]) {
  const programs: Program[] = [];
  const unread = [...samples];
  const takeIf = (fits: (next: Sample) => boolean) =>
    unread.length > 0 && fits(unread[0]) ? unread.shift() : undefined;
  let rest: Sample[] = [];

  while (unread.length > 0) {
    const main = unread.shift();
    const continues = (next: Sample) =>
      /^tsx?$/.test(main.language) && next.section === main.section;
    const expansion = takeIf((next) => continues(next) && /expands to:?$/.test(next.lead));
    const output = takeIf((next) => continues(next) && next.language === "text" && !next.lead);
    if (expansion || output) {
      const files = importedBy(main, rest);
      rest = rest.filter((sample) => !files.includes(sample));
      programs.push({ main, files, expansion, output });
    } else rest.push(main);
  }
  return { programs, rest };
}

export async function runProgram(project: TestProject, program: Program) {
  const { main, files, expansion, output } = program;
  const entry = main.language === "tsx" ? "main.tsmx" : "main.tsm";
  project.write(Object.fromEntries(files.map(({ code }) => [fileNameOf(code), code])));
  project.write({ [entry]: main.code });

  if (expansion) {
    const { stdout, stderr } = await project.cli("expand", entry);
    expect(stderr + stdout.trimStart()).toBe(expansion.code);
  }
  if (output) {
    const { status, stdout, stderr } = await project.cli("run", entry);
    const severity = /^(error|warning)\[/.exec(output.code)?.[1];
    if (severity) expect(stderr.slice(0, output.code.length)).toBe(output.code);
    else expect(stderr + stdout).toBe(output.code);
    if (severity !== "warning") expect(status).toBe(severity ? 1 : 0);
  }
}
