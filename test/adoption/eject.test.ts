import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { shell } from "../docs/recipes/support.ts";
import { commitAll } from "../support/git.ts";
import {
  createProject,
  type Files,
  filesOf,
  printing,
  type TestProject,
  TSC,
} from "../support/project.ts";
import { CORRECT, MACROS } from "../tooling/typescripts.ts";
import { CLEAN, EMITTING } from "./support.ts";

const STRICTEST = {
  ...EMITTING,
  erasableSyntaxOnly: true,
  exactOptionalPropertyTypes: true,
  noImplicitOverride: true,
  noImplicitReturns: true,
  noPropertyAccessFromIndexSignature: true,
  noUncheckedIndexedAccess: true,
  verbatimModuleSyntax: true,
};

async function committed(files: Files, whenFinished?) {
  const project = createProject(files, whenFinished);
  await commitAll(project);
  return project;
}

async function eject(project: TestProject, ...args: string[]) {
  const { status, stdout, stderr } = await project.cli("eject", ...args);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return stdout;
}

async function expectRefusal(project: TestProject, args: string[], message: string | RegExp) {
  const state = () => shell(project.root, "git status --porcelain && git diff");
  const before = await state();
  const { status, stderr } = await project.cli("eject", ...args);
  expect(stderr).toMatch(message);
  expect(status).toBe(1);
  expect(await state()).toBe(before);
}

const sourcesOf = (project: TestProject) => readdirSync(project.path("src")).sort();

describe("without the package, tsc and the tests pass", () => {
  test("in the React example", async () => {
    const project = await committed({
      ...filesOf("examples/tasks"),
      "tsconfig.json": filesOf("examples")["tsconfig.json"],
    });
    project.install("@types", "@vitejs", "happy-dom", "react", "react-dom", "vite", "vitest");
    expect(await eject(project, "--cfg", "debug")).not.toContain("still names");
    project.remove("node_modules/macro-rules");
    expect(sourcesOf(project).join(" ")).toMatch(
      /^App.test.tsx App.tsx (macro-helpers )?main.tsx style.css tasks.test.ts tasks.ts$/,
    );
    expect(await project.node([TSC])).toEqual(CLEAN);
    const { stdout } = await project.node(["node_modules/vitest/vitest.mjs", "run"], {
      NO_COLOR: "1",
    });
    expect(stdout).toMatch(/Tests +3 passed/);
  });

  test("in a library that uses all of the standard library, under the strictest options", async () => {
    const project = await committed({
      "package.json": {
        type: "module",
        exports: { macros: "./src/index.tsm", default: "./dist/index.js" },
      },
      "tsconfig.json": { compilerOptions: STRICTEST, include: ["src"] },
      "src/macros.tsm": MACROS,
      "src/main.tsm": CORRECT.replace(/^.*first.*\n/gm, "").replace(/^.*onlyOnServer = .*\n/m, ""),
      "src/index.tsm": 'export * from "./main";\nexport * from "./macros";',
      "user.js": `import { area, deserializeUser, debugUser } from "./dist/index.js";
        console.log(area({ kind: "square", side: 2 }), debugUser(deserializeUser({ name: "a", tags: [] })));`,
    });
    await eject(project, "--cfg", "debug", "--unset", "MODE");
    project.remove("node_modules");
    expect(await project.node([TSC])).toEqual(CLEAN);
    expect((await project.node(["user.js"])).stdout).toMatch(/^2 User \{ name: "a"/);
    expect(JSON.parse(project.read("package.json")).exports).toEqual({
      default: "./dist/index.js",
    });
  });

  test("in a project that uses a package of macros", async () => {
    const project = await committed({
      "tsconfig.json": { compilerOptions: EMITTING, include: ["src"] },
      "node_modules/ids/package.json": { name: "ids", type: "module", exports: "./src/index.tsm" },
      "node_modules/ids/src/index.tsm": 'export * from "./next.tsm";\nexport * from "./two.tsm";',
      "node_modules/ids/src/two.tsm": "export macro_rules! two { () => { 2 } }",
      "node_modules/ids/src/next.tsm": `let count = 0;
        const tag = (n: number) => "#" + n;
        export macro_rules! next { () => { tag(++count) } }`,
      "src/prelude.ts": 'export { next, two } from "ids";\nexport * from "macro-rules/std";',
      "src/main.tsm":
        'import { next, two, vec } from "./prelude.js";\nconsole.log(next!(), next!(), vec![two!()]);',
    });
    await eject(project);
    project.remove("node_modules");
    expect(sourcesOf(project)).toEqual(["macro-helpers", "main.ts"]);
    expect(await project.node([TSC])).toEqual(CLEAN);
    expect(await project.node(["dist/main.js"])).toEqual(printing("#1 #2 [ 2 ]"));
  });
});

test("in a workspace, what tsc emits imports no source of another package", async () => {
  const tsconfig = (references: object[]) => ({
    compilerOptions: { ...EMITTING, composite: true },
    include: ["src"],
    references,
  });
  const lib = (visibility: string) => `import { twice } from "macros";
    ${visibility} const base = twice!(20);
    export macro_rules! plus { ($x:expr) => { base + $x } }`;
  const project = await committed({
    "macros/package.json": { name: "macros", type: "module", exports: "./index.tsm" },
    "macros/index.tsm": "const two = 2;\nexport macro_rules! twice { ($x:expr) => { $x * two } }",
    "lib/package.json": {
      name: "lib",
      type: "module",
      exports: { macros: "./src/index.tsm", default: "./dist/index.js" },
    },
    "lib/tsconfig.json": tsconfig([]),
    "lib/src/index.tsm": lib(""),
    "app/package.json": { type: "module" },
    "app/tsconfig.json": tsconfig([{ path: "../lib" }]),
    "app/src/main.ts": 'import { plus } from "lib";\nconsole.log(plus!(2));',
  });
  for (const name of ["macros", "lib"]) project.link(`node_modules/${name}`, name);
  await expectRefusal(project, [], "have that export the macro's helper `base`");
  project.write({ "lib/src/index.tsm": lib("export") });
  await eject(project, "--force");
  expect(await project.node([TSC, "-b", "app"])).toEqual(CLEAN);
  expect(await project.node(["app/dist/main.js"])).toEqual(printing("42"));
});

test("build-time code leaves its values and its stylesheets", async () => {
  const project = await committed({
    "css.tsm": `import { type Context, type Tokens } from "macro-rules/proc";
      import { literal, rule } from "./rule.ts";
      #[proc_macro]
      export function css(_: Tokens, context: Context) {
        context.addAsset({ type: "css", content: rule(context.cfg("dark") ? "white" : "black") });
        return [literal("a")];
      }`,
    "rule.ts": `export { literal } from "macro-rules/proc";
      export const rule = (colour: string) => ".a { color: " + colour + " }";`,
    "twice.tsm": "const two = 2;\nexport macro_rules! twice { ($x:expr) => { $x * two } }",
    "main.tsm": `import { comptime } from "macro-rules/std";
import { css } from "./css.tsm";
import { twice } from "./twice.tsm";
export const all = [css!(), comptime!(twice!(21))];`,
  });
  await expectRefusal(project, [], /main.tsm:4:\d+ reads `dark`/);
  await eject(project, "--cfg", "dark");
  expect(project.read("main.ts")).toBe('import "./main.css";\n\nexport const all = ["a", 42];');
  expect(project.read("main.css")).toBe(".a { color: white }\n");
  expect(readdirSync(project.root).filter((name) => name.includes(".ts"))).toEqual([
    "main.ts",
    "twice.ts",
  ]);
});

test("a helper does not hide its namesake in a barrel", async () => {
  const project = await committed({
    "a.tsm": 'const name = "private";\nexport macro_rules! get { () => { name } }',
    "b.ts": 'export const name = "public";',
    "index.ts": 'export * from "./a.tsm";\nexport * from "./b.ts";',
    "main.tsm": 'import { get, name } from "./index.ts";\nconsole.log(get!(), name);',
  });
  await eject(project);
  expect(await project.cli("run", "main.ts")).toEqual(printing("private public"));
});

test("a project without TypeScript gets its helpers as JavaScript", async () => {
  const project = await committed({
    "main.js": 'import { println } from "macro-rules/std";\n{ println!("{:03}{}.", 7, `\n`); }',
  });
  await eject(project);
  project.remove("node_modules");
  expect(await project.node(["main.js"])).toEqual(printing("007\n."));
});

test("a module that is taken as a whole stays, even if it is empty", async () => {
  const project = await committed({
    "main.tsm":
      'import * as a from "./a.tsm";\nconsole.log(Object.keys({ ...a, ...(await import("./b.tsm")) }));',
    "a.tsm": "#[cfg(false)]\nexport const a = 1;",
    "b.tsm": "export macro_rules! b { () => {} }",
  });
  await eject(project);
  expect(await project.cli("run", "main.ts")).toEqual(printing("[]"));
});

describe("the code", () => {
  const BEFORE = {
    "src/log.tsm": `// Logging.
import { inspect } from 'node:util'

const prefix = '>'

/** Runs a block, and says so. */
export macro_rules! logged {
→($name:literal, $body:block) => {
→→try $body finally {
→→→console.log(prefix, $name, "done", inspect(\`a
  b\`))
→→}
→};
}

export const version = 1
`,
    "src/main.tsm": `import { readFileSync } from 'node:fs'
import { logged } from './log.tsm'

/** For debugging. */
function dump() {
→return readFileSync('größe.txt')
}

// Stays.
export function main(items: string[]) {
→#[cfg(debug)]
→dump()
→for (const item of items) {
→→logged!('item', {
→→→// Why.
→→→console.log(item) // How.
→→})
→}
}
`,
  };

  test.each([
    ["spaces", "    ", "\n", ""],
    ["tabs, CRLF and a byte order mark", "\t", "\r\n", "\uFEFF"],
  ])("reads as its author's, with %s", async (_, indent, lineBreak, mark) => {
    const dress = (text: string) => mark + text.replaceAll("→", indent).replaceAll("\n", lineBreak);
    const project = await committed(
      Object.fromEntries(Object.entries(BEFORE).map(([name, text]) => [name, dress(text)])),
    );
    await eject(project, "--cfg", "debug=false");
    expect(project.read("src/log.ts")).toBe(
      dress(`// Logging.

export const prefix = '>'

export const version = 1
`),
    );
    expect(project.read("src/main.ts")).toBe(
      dress(`import { prefix } from './log.ts'
import { inspect } from 'node:util'

// Stays.
export function main(items: string[]) {
→for (const item of items) {
→→try {
→→→// Why.
→→→console.log(item) // How.
→→} finally {
→→→console.log(prefix, 'item', 'done', inspect(\`a
  b\`))
→→}
→}
}
`),
    );
  });

  test.each(["\n", "\r\n"])(
    "keeps each comment with what it is about, with %j",
    async (lineBreak) => {
      const dress = (text: string) => text.replaceAll("\n", lineBreak);
      const project = await committed({
        "a.tsm": dress(`import { match } from "macro-rules/std";

// Declares getters.
macro_rules! getters { ($($name:ident),*) => { $(get $name() { return 0; })* } }

macro_rules! states {
  ($($name:ident),*) => {
    // In order.
    export enum State { $($name),* }
  };
}

states! {
  Idle, // At first.
  Busy
}

export class A {
  getters!(x, y);

  // For debugging.
  #[cfg(false)]
  dump() {}
}

export function name(n: number) {
  return match!(n, {
    // Nothing.
    0 => "none",
    // Dropped.
    #[cfg(false)]
    1 => "one",
    _ => "some", // The rest.
  });
}
`),
      });
      await eject(project);
      expect(project.read("a.ts")).toBe(
        dress(`// In order.
export enum State {
  // At first.
  Idle,
  Busy
}

export class A {
  get x() { return 0; }
  get y() { return 0; }
}

export function name(n: number) {
  if (n === 0) {
    // Nothing.
    return "none";
  } else {
    // The rest.
    return "some";
  }
}
`),
      );
    },
  );

  test("is formatted by the project's Prettier", async () => {
    const project = await committed({
      "package.json": { devDependencies: { prettier: "3" } },
      ".prettierrc": { semi: false, plugins: ["macro-rules/prettier"] },
      "a.tsm": "macro_rules! two { ($a:ident) => { export const $a = {x:1,}; } }\ntwo!(a)\n",
      "untouched.ts": "export   {};",
    });
    project.install("prettier");
    await eject(project);
    expect(project.read("a.ts")).toBe("export const a = { x: 1 }\n");
    expect(project.read("untouched.ts")).toBe("export   {};");
    expect(project.read(".prettierrc")).toBe('{"semi":false}');
  });

  test("names each file anew, wherever it did", async () => {
    const project = await committed({
      "tsconfig.json": { compilerOptions: { module: "preserve", paths: { "@/*": ["./src/*"] } } },
      "index.html": '<script src="/src/a.tsmx"></script>',
      "src/a.tsmx": "export const a = line!();",
      "src/b.ts": `import "./c";\nimport { a } from "@/a.tsmx";\nvi.mock("./a.tsmx");\nawait import("./a.tsmx");
        import.meta.glob("./*.tsmx");\nconst other = "./other.tsm";`,
    });
    expect(await eject(project)).toContain("src/b.ts:6 still names");
    expect(project.read("index.html")).toBe('<script src="/src/a.tsx"></script>');
    expect(project.read("src/b.ts"))
      .toBe(`import "./c";\nimport { a } from "@/a";\nvi.mock("./a.tsx");\nawait import("./a");
        import.meta.glob("./*.tsx");\nconst other = "./other.tsm";`);
  });
});

test("it undoes `init`, byte for byte", async () => {
  const scripts = { build: "tsc -p . && vite build", check: "tsc --noEmit" };
  const project = await committed({
    "package.json": JSON.stringify(
      {
        scripts,
        prettier: { semi: true },
        devDependencies: { "typescript-eslint": "8", next: "16" },
      },
      null,
      "\t",
    ),
    "vite.config.ts": "export default {\r\n  plugins: [\r\n    a(), // ours\r\n  ],\r\n};\r\n",
    "webpack.config.js": 'const path = require("path");\n\nmodule.exports = { mode: "none" };\n',
    "jest.config.json": '{\n  "verbose": true // why\n}\n',
    "eslint.config.js":
      'import ts from "typescript-eslint";\nexport default ts.config(ts.configs.base, { files: ["**/*.ts"] });\n',
    "tsconfig.json": '{\n  "include": ["src/**/*.ts"]\n}\n',
    "next.config.js": "export default {\n  basePath: '/a',\n};\n",
    ".gitattributes": "* -text\n",
  });
  await project.cli("init", "--yes");
  expect(await shell(project.root, "git diff --shortstat")).toContain("8 files changed");
  await eject(project, "--force");
  expect(await shell(project.root, "git diff")).toBe("");
});

test("it wants a value for each key and variable, and takes none from the shell", async () => {
  const project = await committed({
    "package.json": { type: "module", "macro-rules": { cfg: { beta: true } } },
    "a.tsm": `import { debug_assert } from "macro-rules/std";
debug_assert!(1);
console.log(cfg!(all(beta, feature = "x")), env!("API"), option_env!("HOME"), env!("OTHER"));`,
  });
  await expectRefusal(
    project,
    [],
    /^error: .*\n.*a.tsm:2:1 reads `debug`.*\n.*`feature`.*\n.*`API`.*\n.*`HOME`.*\n.*`OTHER`.*\n$/,
  );
  const values = [
    "--cfg",
    "debug=false",
    "--cfg",
    "feature=x",
    "--env",
    "API=a=b",
    "--env",
    "OTHER=",
    "--unset",
    "HOME",
  ];
  expect(await eject(project, ...values)).toContain("beta is true (a.tsm:3:");
  expect(project.read("a.ts")).toBe('console.log(true, "a=b", undefined, "");\n\nexport {};');
});

describe.concurrent("it changes nothing", () => {
  const FILES = {
    "macros.tsm":
      "const n = 1;\nexport macro_rules! one { () => { n } }\nexport macro_rules! two { () => { 2 } }",
    "a.tsm": 'import { one } from "./macros";\nconsole.log(one!());',
    "b.tsm": 'import { two } from "./macros";\nconsole.log(two!());',
  };

  test.for([
    [
      "with uncommitted changes",
      { "a.tsm": `${FILES["a.tsm"]}\n` },
      [],
      /uncommitted.*\n {2}a.tsm\n$/,
    ],
    [
      "with a file that was never committed",
      { "c.tsm": "line!();" },
      [],
      /uncommitted.*\n {2}c.tsm\n$/,
    ],
    ["if one file has an error", { "z.tsm": "line!(1);" }, ["--force"], "z.tsm:1"],
    ["if a new name is taken", { "b.ts": "" }, ["--force"], "there is a b.ts already"],
    [
      "if a file would lose its macro",
      {},
      ["macros.tsm", "a.tsm"],
      /b.tsm: it still needs the macro `two`/,
    ],
    ["if a helper would stay private", {}, ["a.tsm"], /macros.tsm.*eject both/],
    ["for a path without sources", { "docs/a.md": "" }, ["docs"], "there is no source file"],
    [
      "if a file cannot be written",
      { "macro-helpers": "", "c.tsm": 'import { dbg } from "macro-rules/std"; dbg!(1);' },
      ["--force"],
      "No file was changed",
    ],
  ])("%s", async ([, edits, args, message], { onTestFinished }) => {
    const project = await committed(FILES, onTestFinished);
    project.write(edits);
    await expectRefusal(project, args, message);
  });

  test("outside a repository, or in a dry run", async ({ onTestFinished }) => {
    const project = createProject(FILES, onTestFinished);
    expect((await project.cli("eject")).stderr).toContain("uncommitted");
    expect(await eject(project, "--dry-run")).toContain("+console.log(2);");
    expect(project.read("b.tsm")).toBe(FILES["b.tsm"]);
  });

  test("but the files that it is given", async ({ onTestFinished }) => {
    const config =
      'import macroRules from "macro-rules/vite";\nexport default { plugins: [macroRules()] };';
    const project = await committed(
      { ...FILES, "vite.config.js": config, "main.tsm": 'import "./a.tsm";\nimport "./b.tsm";' },
      onTestFinished,
    );
    await eject(project, "b.tsm");
    expect(await shell(project.root, "git status --porcelain")).toBe(
      " D b.tsm\n M main.tsm\n?? b.ts\n",
    );
    expect(await project.cli("run", "main.tsm")).toEqual(printing("1\n2"));
  });
});
