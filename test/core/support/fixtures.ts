import { caseFiles, casesIn } from "../../support/cases.ts";
import type { TestProject } from "../../support/project.ts";

/** The source files of each case in fixtures/cases. */
export const FIXTURES = caseFiles(".txt")
  .flatMap(({ text }) => [...casesIn(text)])
  .map(({ title, sections }) => {
    const files = Object.fromEntries(
      Object.entries(sections).filter(([name]) => name.includes(".")),
    );
    const entry = Object.keys(files).find((name) => name.startsWith("main."))!;
    const cfg = JSON.parse(sections.cfg ?? "{}");
    return { title, files, entry, cfg, isValid: !("error" in sections), stdout: sections.stdout };
  });

const NEEDS_MORE = /comptime!|proc_macro|include_str!|env!/;
const STANDARD_DERIVE = /derive\([^)]*\b(Debug|Clone|Eq|Default|Serialize|Deserialize)\b/;

/** Those that need nothing from the disk, and run no code at build time. */
export const SINGLE_FILES = FIXTURES.filter(({ files }) => Object.keys(files).length === 1)
  .map(({ files, entry, ...rest }) => ({ ...rest, filename: entry, text: files[entry] as string }))
  .filter(({ text }) => !NEEDS_MORE.test(text) && !STANDARD_DERIVE.test(text));

export interface SourceFile {
  readonly filename: string;
  readonly text: string;
  readonly isValid: boolean;
}

/** Writes each case that runs no code of its own at build time into a folder, and gives its source files. */
export function writeFixtures(project: TestProject): SourceFile[] {
  return FIXTURES.flatMap(({ files, isValid }, index) => {
    const sources = Object.entries(files as Record<string, string>);
    if (sources.some(([, text]) => /comptime!|proc_macro/.test(text))) return [];
    return sources.flatMap(([name, text]) => {
      const filename = project.path(`${index}/${name}`);
      project.write({ [filename]: text });
      return /\.[cm]?[jt]sm?x?$/.test(name) && text !== "" ? [{ filename, text, isValid }] : [];
    });
  });
}

/** Some fixtures are endless on purpose, and a mutation can make others so. */
export const LIMITS = { depth: 300, calls: 2000, tokens: 20_000, work: 500_000 };
