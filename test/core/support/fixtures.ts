import { caseFiles } from "../../support/cases.ts";

/** The source files of each case in fixtures/cases. */
const FIXTURES = caseFiles(".txt")
  .flatMap(({ text }) => text.split(/^=== /m).slice(1))
  .map((text) => {
    const [title, ...parts] = text.split(/^-- (.+) --\n/m);
    const sections = parts.flatMap((name, i) => (i % 2 === 0 ? [[name, parts[i + 1]]] : []));
    const files = Object.fromEntries(sections.filter(([name]) => name.includes(".")));
    const entry = Object.keys(files).find((name) => name.startsWith("main."))!;
    return { title: title.split("\n")[0], files, entry, isValid: !parts.includes("error") };
  });

/** Those that need nothing from the disk, and run no code at build time. */
export const SINGLE_FILES = FIXTURES.filter(({ files }) => Object.keys(files).length === 1)
  .map(({ files, entry, ...rest }) => ({ ...rest, filename: entry, text: files[entry] as string }))
  .filter(({ text }) => !/comptime!|proc_macro|include_str!|env!/.test(text));

/** Some fixtures are endless on purpose, and a mutation can make others so. */
export const LIMITS = { depth: 300, calls: 2000, tokens: 20_000, work: 500_000 };
