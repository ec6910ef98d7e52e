// Prettier on every fixture: what it writes expands as before, and is not changed by a second run.

import { parseSync } from "oxc-parser";
import { format } from "prettier";
import { expect, test } from "vitest";
import { MacroError, expandSync } from "../../dist/index.js";
import plugin from "../../dist/tooling/prettier/index.js";
import { FIXTURES, LIMITS } from "../core/support/fixtures.ts";
import { createProject } from "../support/project.ts";

const STYLES = [
  {},
  {
    semi: false,
    singleQuote: true,
    useTabs: true,
    printWidth: 24,
    arrowParens: "avoid",
    quoteProps: "consistent",
    endOfLine: "crlf",
  },
] as const;

const SOURCE = /\.(?:[cm]?[jt]s|[jt]sx|tsmx?)$/;
/** These give the place of a call, which formatting moves. */
const ASKS_FOR_PLACE = /\b(?:line|column|dbg)!/;
/** Build-time code that gives another result each time, or reads the layout of its input. */
const UNSTEADY = /Math\.random|\.sourceText\(/;
const RENAMED = /\w+_\d+(?=")/g;
const LAYOUT = new Set(["start", "end", "raw"]);

/** The syntax tree of a file's expansion, without what is only a matter of style. */
function meaningOf(text, filename, options, ignoresNumbers) {
  let code;
  try {
    ({ code } = expandSync(text, { ...options, filename }));
  } catch (error) {
    if (error instanceof MacroError) return error.diagnostics[0].code;
    throw error;
  }
  const lang = /\.(?:[cm]?ts|tsm)$/.test(filename) ? "ts" : "tsx";
  const { program, errors } = parseSync("a", code, { lang, preserveParens: false });
  const tree = JSON.stringify([errors.map(({ message }) => message), program], withoutStyle, 1);
  // Which of two renamed variables gets which number is of no matter.
  const renamed = [...new Set(tree.match(RENAMED))];
  const numbered = tree.replace(
    RENAMED,
    (name) => `${name.split("_")[0]}#${renamed.indexOf(name)}`,
  );
  return ignoresNumbers ? numbered.replace(/\d+/g, "0") : numbered;
}

function withoutStyle(field, value) {
  if (LAYOUT.has(field)) return undefined;
  if (typeof value === "bigint") return String(value);
  const mayBeQuoted = field === "key" || (field === "id" && this.type === "TSEnumMember");
  if (mayBeQuoted && !this.computed) return String(value.name ?? value.value);
  if (field === "children") return renderedChildren(value);
  if (value?.type === "TSUnionType" && value.types.length === 1) return value.types[0];
  return Array.isArray(value) ? value.filter((item) => item?.type !== "EmptyStatement") : value;
}

function renderedChildren(children) {
  const rendered = [""];
  for (const child of children) {
    const text =
      child.type === "JSXText"
        ? child.value.replace(/^\s*\n\s*|\s*\n\s*$/g, "").replace(/\s*\n\s*/g, " ")
        : child.expression?.value;
    if (typeof text === "string") rendered.push(rendered.pop() + text);
    else rendered.push(child, "");
  }
  return rendered;
}

test.each(FIXTURES)("$title", async ({ files, cfg, isValid }) => {
  const project = createProject(files);
  const options = { root: project.root, cfg, ...(!isValid && { limits: LIMITS }) };
  const sources = Object.entries(files).filter(([name]) => SOURCE.test(name));
  const ignoresNumbers = sources.some(([, text]) => ASKS_FOR_PLACE.test(text));
  const meanings = (texts) =>
    texts.map(([name, text]) => meaningOf(text, name, options, ignoresNumbers));
  // Build-time code that never ends has no expansion to compare.
  const mayNotEnd = !isValid && /proc_macro|comptime/.test(sources.join());
  const before = mayNotEnd || UNSTEADY.test(sources.join()) ? null : meanings(sources);

  for (const style of STYLES) {
    const formatted = [];
    for (const [filepath, text] of sources) {
      const run = (input) => format(input, { ...style, filepath, plugins: [plugin] });
      const once = await run(text).catch((error) => {
        // Only a file that is no valid code may be refused.
        if (isValid || !(error instanceof SyntaxError)) throw error;
        expect(error.message).not.toContain("prettier-ignore");
        return null;
      });
      if (once !== null) expect(await run(once)).toBe(once);
      formatted.push([filepath, once ?? text]);
    }
    project.write(Object.fromEntries(formatted));
    if (before !== null) expect(meanings(formatted), formatted.join("\n")).toEqual(before);
  }
});
