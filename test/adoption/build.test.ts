import { spawn } from "node:child_process";
import { readdirSync } from "node:fs";
import { SourceMapConsumer } from "source-map-js";
import { describe, expect, test } from "vitest";
import { CLI, printing, TSC, type TestProject } from "../support/project.ts";
import { STRICT, typedProject, TYPESCRIPTS } from "../tooling/typescripts.ts";
import { CLEAN, EMITTING } from "./support.ts";

const tsconfig = (options = {}, others = {}) => ({
  compilerOptions: { ...EMITTING, ...options },
  include: ["src"],
  ...others,
});

const filesIn = (project: TestProject, folder: string) =>
  readdirSync(project.path(folder), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => `${parentPath}/${name}`.slice(project.path(folder).length + 1))
    .sort();

const LIBRARY = {
  "src/pad.tsm": `import { format } from "macro-rules/std";
    const suffix = "!";
    export macro_rules! padded { ($x:expr) => { format!("{:03}", $x) + suffix } }`,
  "src/lib/plain.ts": "export enum Level { Low = 7 }",
  "src/index.tsm": `import { Debug, match } from "macro-rules/std";
    import { Level } from "./lib/plain.js";
    import { padded } from "./pad.tsm";
    export { padded } from "./pad";
    #[derive(Debug)]
    export interface Point { x: number }
    export const label = (list: number[]) => match!(list, { [] => padded!(Level.Low), _ => 0 });
    export function fail() { padded!(1); throw new Error(); }`,
  "src/main.ts": `import { fail, label } from "./index.js";
    console.log(label([]));
    try { fail(); } catch (error) { console.log(/src.index.tsm:\\d+:\\d+/.exec((error as Error).stack!)?.[0]); }`,
};

describe.concurrent.for(Object.keys(TYPESCRIPTS))("with TypeScript %s", (version) => {
  test("the output runs, and its types resolve, without the package", async ({
    onTestFinished,
  }) => {
    const files = {
      ...LIBRARY,
      "tsconfig.json": tsconfig({ declaration: true, sourceMap: true }),
      "user/tsconfig.json": { compilerOptions: { ...STRICT, skipLibCheck: false } },
      "user/main.ts": `import { label } from "../dist/index.js";\nexport const wrong: boolean = label([]);`,
    };
    const project = typedProject(version, files, onTestFinished);
    expect(await project.cli("build")).toEqual(CLEAN);
    project.remove("node_modules");
    expect(await project.node(["--enable-source-maps", "dist/main.js"])).toEqual(
      printing("007!\nsrc/index.tsm:8:48"),
    );
    expect((await project.node([TSC, "-p", "user"])).stdout).toMatch(
      /^user\/main.ts\(2,14\): error TS2322: Type 'string \| (0|number)'.*\n( .*\n)*$/,
    );
    const written = filesIn(project, "dist");
    expect(written).toContain("macro-helpers/display.js");
    expect(written.filter((name) => /equal|serialize|\.tsm/.test(name))).toEqual([]);
    for (const name of ["index.d.ts", "pad.d.ts"])
      expect(project.read(`dist/${name}`)).not.toMatch(/macro-rules\/std|macro-helpers/);
  });

  test("declarations hold only what the exports need, and their maps lead to the source", async ({
    onTestFinished,
  }) => {
    const project = typedProject(
      version,
      {
        "tsconfig.json": tsconfig({
          declaration: true,
          declarationMap: true,
          isolatedDeclarations: true,
        }),
        "src/tool.ts": "export class Tool { size: number = 1; }",
        "src/index.tsm": `import { comptime, Debug } from "macro-rules/std";
import { Tool } from "./tool.js";
/** Only for the build. */
function tool() { return new Tool(); }
interface Inner { n: number }
#[derive(Debug)]
export interface Outer { inner: Inner }
export const size: number = comptime!(tool().size), last = 1;`,
      },
      onTestFinished,
    );
    expect(await project.cli("build")).toEqual(CLEAN);
    const text = project.read("dist/index.d.ts");
    expect(text).not.toMatch(/tool|Only|debugInner|import/i);
    expect(text).toMatch(/^interface Inner [^]*\n\/\/# sourceMappingURL=index.d.ts.map$/);
    const map = new SourceMapConsumer(JSON.parse(project.read("dist/index.d.ts.map")));
    const places = ["Inner", "debugOuter", "last"].map((name) => {
      const lines = text.slice(0, text.indexOf(name)).split("\n");
      const place = map.originalPositionFor({ line: lines.length, column: lines.at(-1).length });
      return `${place.source}:${place.line}:${place.column}`;
    });
    expect(places).toEqual(["5:10", "7:17", "8:52"].map((it) => `../src/index.tsm:${it}`));
  });

  test("it takes `imports` from the sources, and the imports that macros add as they are spelled", async ({
    onTestFinished,
  }) => {
    const project = typedProject(
      version,
      {
        "package.json": { type: "module", imports: { "#lib/*": "./dist/lib/*.js" } },
        "tsconfig.json": tsconfig(),
        "src/lib/seven.ts": "export const seven = 7;",
        "src/lib/proc.tsm": `import type { Context } from "macro-rules/proc";
          #[proc_macro]
          export function get(_: unknown, context: Context) { return [context.import("./seven.js", "seven")]; }`,
        "src/main.ts": 'import { get } from "#lib/proc";\nconsole.log(get!().toFixed(1));',
      },
      onTestFinished,
    );
    // The second build finds the stubs of the first.
    for (const _ of [1, 2]) expect(await project.cli("build")).toEqual(CLEAN);
    expect(await project.node(["dist/main.js"])).toEqual(printing("7.0"));
  });

  test("a type of a project that is referred to is read as it is now", async ({
    onTestFinished,
  }) => {
    const user = (type: string) => ({ "lib/src/user.ts": `export interface User { id: ${type} }` });
    const project = typedProject(
      version,
      {
        "lib/package.json": { name: "lib", type: "module", exports: "./dist/index.js" },
        "lib/tsconfig.json": tsconfig({ composite: true }),
        "lib/src/index.ts": 'export * from "./user.js";',
        ...user("string"),
        "tsconfig.json": tsconfig({}, { references: [{ path: "lib" }] }),
        "src/main.ts": `import type { User } from "lib";
          import { is } from "macro-rules/std";
          console.log(is!<User>({ id: 1 }));`,
      },
      onTestFinished,
    );
    project.link("node_modules/lib", "lib");
    for (const command of ["check", "build"]) expect(await project.cli(command)).toEqual(CLEAN);
    expect(await project.node(["dist/main.js"])).toEqual(printing("false"));
    project.write(user("number"));
    expect(await project.cli("build")).toEqual(CLEAN);
    expect(await project.node(["dist/main.js"])).toEqual(printing("true"));
  });

  test("without an `outDir`, it passes over what it has written before", async ({
    onTestFinished,
  }) => {
    const lib = (n: number) => ({
      "src/lib.tsm": `export const n = ${n};\nexport macro_rules! next { () => { n + 1 } }`,
    });
    const main = (n: number) => ({
      "src/main.tsm": `import { n, next } from "./lib.js";\nconsole.log(n satisfies ${n}, next!());`,
    });
    const files = { "tsconfig.json": tsconfig({ outDir: undefined, declaration: true }) };
    const project = typedProject(version, files, onTestFinished);
    for (const n of [1, 2]) {
      project.write({ ...lib(n), ...main(n) });
      expect(await project.cli("build")).toEqual(CLEAN);
      expect(await project.node(["src/main.js"])).toEqual(printing(`${n} ${n + 1}`));
    }
  });

  test("it writes CommonJS, inline maps and JSON as the tsconfig says", async ({
    onTestFinished,
  }) => {
    const files = {
      ...LIBRARY,
      "package.json": {},
      "tsconfig.json": tsconfig({ inlineSourceMap: true, resolveJsonModule: true }),
      "src/data.json": { files: ["a.tsm"] },
      "src/data.ts": 'import data from "./data.json";\nconsole.log(data.files[0]);',
    };
    const project = typedProject(version, files, onTestFinished);
    expect(await project.cli("build")).toEqual(CLEAN);
    project.remove("node_modules");
    expect(
      await project.node(["--enable-source-maps", "-r", "./dist/data.js", "dist/main.js"]),
    ).toEqual(printing("a.tsm\n007!\nsrc/index.tsm:8:48"));
    expect(filesIn(project, "dist").filter((name) => !/\.js(on)?$/.test(name))).toEqual([]);
  });

  test("it follows references and linked packages on a clean checkout", async ({
    onTestFinished,
  }) => {
    const project = typedProject(
      version,
      {
        "tsconfig.json": { files: [], references: [{ path: "lib" }, { path: "app" }] },
        "macros/package.json": { name: "@acme/macros", type: "module", exports: "./src/index.tsm" },
        "macros/src/index.tsm": `import { twice } from "./twice.js";
          export interface Box { n: number }
          export macro_rules! boxed { ($x:expr) => { ({ n: twice($x) }) as Box } }`,
        "macros/src/twice.ts": "export const twice = (n: number) => n * 2;",
        "lib/package.json": { name: "lib", type: "module", exports: "./dist/index.js" },
        "lib/tsconfig.json": tsconfig({ composite: true }),
        "lib/src/index.tsm":
          'import { boxed } from "@acme/macros";\nexport const box = boxed!(21);',
        "app/package.json": { type: "module" },
        "app/tsconfig.json": tsconfig({}, { references: [{ path: "../lib" }] }),
        "app/src/main.ts": 'import { box } from "lib";\nconsole.log(box.n.toFixed(0));',
      },
      onTestFinished,
    );
    project.link("lib/node_modules/@acme/macros", "macros");
    project.link("app/node_modules/lib", "lib");
    expect(await project.cli("check", "-b")).toEqual(CLEAN);
    expect(await project.cli("build", "-b", "app")).toEqual(CLEAN);
    for (const folder of ["node_modules", "macros"]) project.remove(folder);
    expect(await project.node(["app/dist/main.js"])).toEqual(printing("42"));
    expect(await project.node([TSC, "-p", "app", "--noEmit", "--skipLibCheck", "false"])).toEqual(
      CLEAN,
    );
  });
});

test("a library's macros serve another project, and add nothing to its entry", async () => {
  const exports = { macros: "./src/index.tsm", default: "./dist/index.js" };
  const project = typedProject("7", {
    "ids/package.json": { name: "ids", type: "module", exports },
    "ids/tsconfig.json": tsconfig({ declaration: true }),
    "ids/src/index.tsm": `export { vec } from "macro-rules/std";
      let count = 0;
      export macro_rules! next { () => { ++count } }`,
    "tsconfig.json": tsconfig(),
    "src/main.tsm": `import { next, vec } from "ids";
      console.log(vec![next!(), next!()].join(), Object.keys(await import("ids")).join());`,
  });
  project.link("node_modules/ids", "ids");
  for (const folder of ["ids", "."]) expect(await project.cli("build", folder)).toEqual(CLEAN);
  project.remove("node_modules/macro-rules");
  expect(await project.node(["dist/main.js"])).toEqual(printing("1,2 next,vec"));
});

test.each([
  [{ "src/a.tsm": "export const n: number = stringify!(a);" }, "src/a.tsm(1,14): error TS2322"],
  [{ "src/a.tsm": "export {};", "src/a.ts": "export {};" }, "it would be made of both"],
  [
    { "tsconfig.json": tsconfig({}, { references: [{ path: "." }] }), "src/a.ts": "" },
    "error TS6202: Project references may not form a circular graph",
  ],
  [
    { "tsconfig.json": tsconfig({ allowJs: true, outDir: undefined }), "src/a.js": "line!();" },
    "would overwrite a source",
  ],
  [
    {
      "src/a.tsm": 'export { n } from "ours";',
      "node_modules/ours/package.json": { name: "ours", type: "module", exports: "./index.tsm" },
      "node_modules/ours/index.tsm": 'export { n } from "theirs";',
      "node_modules/ours/node_modules/theirs/index.js": "exports.n = 1;",
    },
    "its import of `theirs` leads elsewhere or nowhere",
  ],
])("after an error nothing is written: %#", async (files, message) => {
  const project = typedProject("7", { "tsconfig.json": tsconfig(), ...files });
  const before = filesIn(project, "src").map((name) => project.read(`src/${name}`));
  expect(await project.cli("build")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(message),
  });
  expect(readdirSync(project.root)).not.toContain("dist");
  expect(filesIn(project, "src").map((name) => project.read(`src/${name}`))).toEqual(before);
});

test("for production, `debug` does not hold in the check or in the output", async () => {
  const project = typedProject("7", {
    "tsconfig.json": tsconfig(),
    "src/a.tsm": "#[cfg(debug)]\nmissing();\nconsole.log(cfg!(debug));",
  });
  expect(await project.node([CLI, "build"], { NODE_ENV: "production" })).toEqual(CLEAN);
  expect(await project.node(["dist/a.js"])).toEqual(printing("false"));
});

test("--watch writes a caller again when its macro changes", async ({ onTestFinished }) => {
  const macro = (n: number) => ({ "src/n.tsm": `export macro_rules! n { () => { ${n} } }` });
  const main = 'import { n } from "./n.js";\nconsole.log(n!());';
  const project = typedProject("7", {
    "tsconfig.json": tsconfig(),
    ...macro(1),
    "src/main.ts": main,
  });
  const watcher = spawn(process.execPath, [CLI, "build", "--watch"], { cwd: project.root });
  onTestFinished(() => void watcher.kill());
  await expect.poll(() => project.read("dist/main.js")).toContain("console.log(1)");
  project.write(macro(222));
  await expect.poll(() => project.read("dist/main.js")).toContain("console.log(222)");
});
