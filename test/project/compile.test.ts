import { expect, test } from "vitest";
import { compile } from "../../src/project/compile.ts";

function compiled(file: string, code: string, compilerOptions = {}) {
  return compile({
    file: `/app/${file}`,
    root: "/app",
    source: code,
    code,
    map: null,
    compilerOptions,
  });
}

test.each([
  [{}, '"react/jsx-runtime"'],
  [{ jsx: "preserve", jsxImportSource: "preact" }, '"preact/jsx-runtime"'],
  [{ jsx: "react-jsxdev" }, '"react/jsx-dev-runtime"'],
  [{ jsx: "react" }, "React.createElement(React.Fragment"],
  [{ jsxFactory: "h", jsxFragmentFactory: "Both" }, "h(Both"],
])("JSX under %j", (options, expected) => {
  expect(compiled("a.tsmx", "export default <></>;", options).code).toContain(expected);
});

test("an import that only the JSX factory needs is kept", () => {
  const code = 'import { h } from "preact";\nexport default <a />;';
  expect(compiled("a.tsmx", code, { jsx: "react", jsxFactory: "h" }).code).toContain('"preact"');
});

test("an unused import goes, unless the tsconfig keeps it", () => {
  const code = 'import { a } from "effects";';
  expect(compiled("a.tsm", code).code).not.toContain("effects");
  expect(compiled("a.tsm", code, { verbatimModuleSyntax: true }).code).toContain("effects");
});

test.each([
  ["ES5", false],
  ["ES2019", false],
  ["ES2022", true],
  ["ESNext", true],
])("the target %s decides on `?.` and on class fields", (target, isModern) => {
  const { code, warnings } = compiled(
    "a.tsm",
    "export class A { unset?: 1; b = c?.d }\nawait 1n;",
    { target },
  );
  expect([code.includes("?."), code.includes("unset")]).toEqual([isModern, isModern]);
  expect(warnings).toEqual([]);
});

test("a syntax error is placed in UTF-16 units", () => {
  const before = 'const a = ["é😀", 1 + ';
  expect(() => compiled("a.tsm", `// ü\n${before}];`)).toThrow(`a.tsm:2:${before.length + 1}\n`);
});

test("what oxc cannot compile faithfully draws a warning", () => {
  const { warnings } = compiled("a.tsm", "namespace Counts { export let all = 0; }");
  expect(warnings).toMatchObject([{ severity: "warning", line: 1, column: 31 }]);
});
