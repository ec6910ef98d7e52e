import { expect, test } from "vitest";
import { DOUBLE, MISSPELT, callerOf, wordIs } from "../support/macros.ts";
import { type Files, createProject, printing } from "../support/project.ts";

function run(files: Files) {
  return createProject(files).node(["--import", "macro-rules/register", Object.keys(files)[0]]);
}

test("it runs macros, types and JSX, and finds imports as a bundler does", async () => {
  const result = await run({
    "main.tsm": `import { word } from "./macros/word";
      import { a } from "./a.js";
      import { b } from "./b";
      import { c } from "./c";
      import { d } from "~/d";
      console.log(word!(), a, b, c, d);`,
    "tsconfig.json": {
      compilerOptions: { jsx: "react", jsxFactory: "String", paths: { "~/*": ["./lib/*"] } },
    },
    "a.ts": "export enum Level { Low, High }\nexport const a = Level.High;",
    "b.tsx": "export const b: string = <i />;",
    "c/index.js": 'export const c = "c";',
    "lib/d.mts": 'export const d: string = "d";',
    ...wordIs("one"),
  });
  expect(result).toEqual(printing("one 1 i c d"));
});

test.each(["main.ts", "main.js", "main.mjs", "main.tsm"])(
  "%s is a module by its syntax in a package of no type",
  async (entry) => {
    const main = `${callerOf("./macros/word.tsm")}await import("node:fs");\nimport.meta.url;`;
    expect(await run({ [entry]: main, "package.json": {}, ...wordIs("one") })).toEqual(
      printing("one"),
    );
  },
);

test.each(["main.cts", "main.cjs"])(
  "%s is CommonJS, and may still import macros",
  async (entry) => {
    const main =
      'import { word } from "./macros/word.tsm";\nconsole.log(word!(), require("node:path").sep, typeof module);';
    expect(await run({ [entry]: main, ...wordIs("one") })).toEqual(printing("one / object"));
  },
);

test("syntax that this Node lacks is compiled", async () => {
  const main = '{ using _ = { [Symbol.dispose]: () => console.log("disposed") }; }';
  expect(await run({ "main.ts": main })).toEqual(printing("disposed"));
});

test("a file that the program writes can be imported, with a query too", async () => {
  const main = `import { writeFileSync } from "node:fs";
    const missing = await import("./later").catch((error) => error.code);
    writeFileSync("later.tsm", "export const url: string = import.meta.url;");
    console.log(missing, (await import("./later?fresh")).url.split("/").at(-1));`;
  expect(await run({ "main.tsm": main })).toEqual(printing("ERR_MODULE_NOT_FOUND later.tsm?fresh"));
});

test("a package's JavaScript is left alone", async () => {
  const result = await run({
    "main.tsm": 'import "plain";',
    "node_modules/plain/package.json": { name: "plain", type: "module", exports: "./index.js" },
    "node_modules/plain/index.js": "console.log(line!());",
  });
  expect(result.stderr).toContain("SyntaxError");
});

test("a build error is shown without a stack", async () => {
  const { status, stderr } = await run({
    "main.tsm": 'await import("./bad");',
    "bad.tsm": `${DOUBLE}double!();`,
  });
  expect(status).toBe(1);
  expect(stderr).toMatch(/^error\[no-rule-matches\].*\n --> bad\.tsm:2:/);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test("a program can catch a build error", async () => {
  const main =
    'await import("./bad").catch(({ diagnostics }) => console.log(diagnostics[0].code));';
  expect(await run({ "main.tsm": main, "bad.tsm": `${DOUBLE}double!();` })).toEqual(
    printing("no-rule-matches"),
  );
});

test("a warning is shown even if the program ends at once", async () => {
  const { stderr } = await run({ "main.tsm": `${MISSPELT}kind!(1);\nprocess.exit();` });
  expect(stderr).toMatch(/^warning\[[^]*\$value/);
});
