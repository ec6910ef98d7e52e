// Broken input, as an editor sends it. It must give an expansion or an error with a place.

import ts from "typescript";
import { afterAll, test } from "vitest";
import { MacroError, expandSync } from "../../dist/index.js";
import { RESERVED } from "../../src/syntax/tokens/token.ts";
import { TestProject } from "../support/project.ts";
import { nodesOf, parse } from "./support/expansion.ts";
import { LIMITS, writeFixtures } from "./support/fixtures.ts";
import { HARD_SYNTAX } from "./support/hard-syntax.ts";
import * as mutations from "./support/mutations.ts";
import { SCALE, expectForSeeds, expectNoProblems } from "./support/random.ts";
import { Sample, TRIALS } from "./support/real-code.ts";

const project = new TestProject({});
afterAll(() => project.remove("."));

const FILES = writeFixtures(project).filter(mutations.hasTokens);
const VALID_FILES = FILES.filter(({ isValid }) => isValid);
const PLAIN_FILES = Object.entries(HARD_SYNTAX).flatMap(([filename, texts]) =>
  texts.map((text) => ({ filename, text })),
);

type Judge = (code: string, filename: string) => string | undefined;

function problemWith(text: string, filename: string, judge?: Judge) {
  let problem;
  try {
    const { code, warnings } = expandSync(text, { filename, root: project.root, limits: LIMITS });
    problem = problemAmong(warnings) ?? judge?.(code, filename);
  } catch (error) {
    problem =
      error instanceof MacroError
        ? problemAmong(error.diagnostics)
        : ((error as Error).stack?.split("\n", 4).join("\n") ?? JSON.stringify(error));
  }
  return problem && `${text}\n${problem}`;
}

function problemAmong(diagnostics: MacroError["diagnostics"]) {
  for (const { code, message, file, line, column, lineText } of diagnostics) {
    if (code === "proc-macro-failed") return `a standard derive crashed: ${message}`;
    if (!(file && line >= 1 && column >= 1 && column <= lineText.length + 1))
      return `no place for: ${message}`;
  }
  return undefined;
}

/** The rules beyond the grammar, such as where a modifier or `return` may stand, are left to the compiler. */
function isEarlyError({ codeframe, labels: [{ start }] }, code: string) {
  if (
    /^\s*x (TS\(|.*(cannot be declared|initializer|Cannot assign|dynamic import|requires a specifier|single-statement context))/.test(
      codeframe,
    )
  )
    return true;
  const around = [code.slice(0, start).trimEnd().slice(-8), code.slice(start, start + 8)];
  return around.some((text) => /\b(return|await|yield)\b/.test(text));
}

const syntaxErrorIn: Judge = (code, filename) => {
  const [error] = parse(code, filename, { sourceType: "module" }).errors;
  return error && !isEarlyError(error, code) ? error.codeframe! : undefined;
};

test("prefixes of the fixtures, bare and with their brackets closed", () => {
  // A long run takes every one.
  const stride = SCALE > 1 ? 1 : 500;
  const problems = FILES.flatMap((file, index) => {
    const prefixes = [];
    for (let end = (index * 97) % stride; end < file.text.length; end += stride)
      prefixes.push(file.text.slice(0, end), mutations.closedPrefix(file, end));
    return [...new Set(prefixes)].flatMap((prefix) => problemWith(prefix, file.filename) ?? []);
  });
  expectNoProblems(problems);
});

test.each([
  ["characters", mutations.changeCharacters],
  ["token", mutations.changeAnyToken],
])("the fixtures with any %s changed", (_title, change) =>
  expectForSeeds(500, (random) => {
    const file = random.pick(FILES);
    return problemWith(change(file, random), file.filename);
  }),
);

test("a change within a definition, a call or an attribute gives an error, or code that parses", () =>
  expectForSeeds(1200, (random) => {
    const file = random.pick(VALID_FILES);
    return problemWith(mutations.changeMacroToken(file, random), file.filename, syntaxErrorIn);
  }));

/** Each parser reads some things that it leaves for later passes to refuse. */
function isValid(text: string, filename: string) {
  const { errors, program } = parse(text, filename, {
    showSemanticErrors: true,
    sourceType: "module",
  });
  const isRefusedLater = ({ type, id, typeName, exprName, body, kind, start }) =>
    (type === "BlockStatement" && body.some((each) => /^(Ex|Im)port/.test(each.type))) ||
    type.startsWith("TSJSDoc") ||
    (type === "ClassDeclaration" && id === null) ||
    (kind === "constructor" && /^(in|out)\s/.test(text.slice(start))) ||
    (exprName?.name !== "this" && RESERVED.has((typeName ?? exprName)?.name));
  if (errors.length > 0 || nodesOf(program).some(isRefusedLater)) return false;
  return ts.createSourceFile(filename, text, ts.ScriptTarget.Latest).parseDiagnostics.length === 0;
}

test("changed TypeScript passes through a macro unharmed if it is still valid", () =>
  expectForSeeds(1000, (random) => {
    const { filename, text } = random.pick(PLAIN_FILES);
    const changed = mutations.changePlainToken({ filename, text }, random);
    if (!isValid(changed, filename)) {
      const input = `macro_rules! keep { ($($t:tt)*) => { $($t)* } }\nkeep! {\n${changed}\n}`;
      return problemWith(input, project.path(filename));
    }
    const sample = new Sample(filename, changed);
    const problem =
      TRIALS["comes back byte for byte, also beside a macro"](sample) ??
      TRIALS["keeps its tree as captured statements"](sample);
    return problem && `${changed}\n${problem}`;
  }));
