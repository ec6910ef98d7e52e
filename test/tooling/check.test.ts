import { spawn } from "node:child_process";
import { describe, expect, onTestFinished, test } from "vitest";
import { CLI, createProject, TSC } from "../support/project.ts";
import { CORRECT, MACROS, STRICT, typedProject, TYPESCRIPTS } from "./typescripts.ts";

const CLEAN = { status: 0, stdout: "", stderr: "" };

describe.concurrent.for(Object.keys(TYPESCRIPTS))("with TypeScript %s", (version) => {
  test("correct use of macros gives no error", async ({ onTestFinished }) => {
    const files = {
      "macros.tsm": MACROS,
      "main.tsm": CORRECT,
      "plain.ts": `import { area } from "./main";\nimport { pair } from "./macros.tsm";\nexport const both: number[] = pair!(area({ kind: "circle", r: 1 }));`,
    };
    expect(await typedProject(version, files, onTestFinished).cli("check")).toEqual(CLEAN);
  });

  test("./x.js finds x.tsm, and std serves a package that cannot see this one", async ({
    onTestFinished,
  }) => {
    const linked = createProject(
      {
        "package.json": { type: "module", exports: "./index.tsm" },
        "index.tsm":
          'import { format } from "macro-rules/std";\nexport const text = format!("{:?}", [1]);',
      },
      onTestFinished,
    );
    linked.remove("node_modules");
    const files = {
      "a.tsm": 'export { text } from "linked";',
      "main.ts": 'import { text } from "./a.js";\nexport const wrong: number = text;',
    };
    const project = typedProject(version, files, onTestFinished);
    project.link("node_modules/linked", linked.root);
    expect((await project.cli("check")).stderr).toMatch(/^main\.ts\(2,14\): error TS2322.*\n$/);
  });

  test("helpers have the types that they have in their own file", async ({ onTestFinished }) => {
    const options = { ...STRICT, verbatimModuleSyntax: true, erasableSyntaxOnly: true };
    const files = {
      "tsconfig.json": { compilerOptions: options },
      "node_modules/checks/package.json": { name: "checks", type: "module", exports: "./index.js" },
      "node_modules/checks/index.js": "export function invariant() {}\nexport function never() {}",
      "node_modules/checks/index.d.ts": `export function invariant(holds: unknown): asserts holds;
        export function never(): never;`,
      "macros.tsm": `import { invariant } from "checks";
        import * as checks from "checks";
        declare const brand: unique symbol;
        declare const DEBUG: boolean;
        const START = 0;
        const TAG = Symbol();
        const logger: { log(): void } | undefined = undefined as never;
        const User = { id: 1 };
        export type User = typeof User;
        export const Box = <T>(item: T) => ({ item });
        interface Box<T extends { [K in "id"]: number } = User> { item: T }
        export macro_rules! boxed { () => { Box(User) satisfies Box<User> } }
        let cache: Map<string, number> | undefined;
        export macro_rules! sure { ($x:expr) => { invariant($x); } }
        export macro_rules! stop { () => { checks.never(); } }
        export macro_rules! branded { ($t:ty) => { $t & { [brand]: true; [TAG]: 1 } } }
        export macro_rules! tag_of { ($x:expr) => { $x[TAG] } }
        export macro_rules! log { () => { if (DEBUG && logger) logger.log(); } }
        export macro_rules! size { () => {{ cache ??= new Map(); let n = START; n = n + cache.size; n }} }`,
      "main.tsm": `// @ts-expect-error
        import { missing } from "missing";
        import { boxed, branded, log, size, stop, sure, tag_of } from "./macros.tsm";
        export function f(a: string | null, b: string | null, c: branded!(string)): number {
          sure!(a !== null);
          if (b === null) stop!();
          log!();
          return a.length + b.length + tag_of!(c) + size!() + boxed!().item.id + missing;
        }
        export const wrong: string = size!(); // The end.`,
    };
    const { stderr } = await typedProject(version, files, onTestFinished).cli("check");
    expect(stderr.match(/^.*error.*$/gm)?.[0]).toMatch(/^main\.tsm\(10,22\): error TS2322/);
    expect(stderr.match(/error TS/g)).toHaveLength(1);
  });

  test("a block leaves the paths before it narrowed, and asserting", async ({ onTestFinished }) => {
    const main = `import { unwrap } from "./macros";
      type Result = { ok: true; value: number } | { ok: false };
      declare const check: { ok(holds: unknown, n: number): asserts holds };
      export function f(user: { name?: string; age?: number }, result: Result) {
        check.ok(user.age, unwrap!(result));
        if (user.name && unwrap!(result)) return user.name.length + user.age;
        else return 0;
      }`;
    const files = { "macros.tsm": MACROS, "main.tsm": main };
    expect(await typedProject(version, files, onTestFinished).cli("check")).toEqual(CLEAN);
  });

  test("a helper may be a const enum", async ({ onTestFinished }) => {
    const files = {
      "macros.tsm": "const enum Level { High }\nexport macro_rules! high { () => { Level.High } }",
      "main.tsm": 'import { high } from "./macros";\nexport const level: 0 = high!();',
    };
    expect(await typedProject(version, files, onTestFinished).cli("check")).toEqual(CLEAN);
  });

  test("each error is shown once, at its place in the source", async ({ onTestFinished }) => {
    const main = [
      `import { pair, shout, triple } from "./macros";`,
      `import { match } from "macro-rules/std";`,
      `export const a = pair!(missing), 名前: string = 1;`,
      `export const b = triple!("text".size);`,
      `export const c = shout!(1);`,
      `export const d = pair!(1, 2);`,
      `// @ts-expect-error`,
      `export const e = pair!(missing);`,
      `export const f = (x: "a" | "b") => match!(x, { "a" => 1 });`,
    ];
    const files = { "macros.tsm": MACROS, "main.tsm": `\uFEFF${main.join("\r\n")}` };
    const { status, stderr } = await typedProject(version, files, onTestFinished).cli("check");
    expect(status).toBe(1);
    expect(stderr.match(/^\S+: error TS\d+/gm)).toEqual([
      "main.tsm(3,24): error TS2304",
      "main.tsm(3,34): error TS2322",
      "main.tsm(4,33): error TS2339",
      "main.tsm(5,18): error TS2339",
      "main.tsm(6,25): error TS900000",
      expect.stringMatching(/^main\.tsm\(9,36\)/),
    ]);
    expect(stderr).toContain(
      "main.tsm(5,18): error TS2339: Property 'toUpperCase' does not exist on type '1'. In the expansion of `shout!`.\n  The template is at macros.tsm(8,47).\n",
    );
    expect(stderr).toContain("no rule of `pair!` accepts `,` [no-rule-matches]");
  });

  test("it writes declarations that tsc alone can use", async ({ onTestFinished }) => {
    const project = typedProject(
      version,
      {
        "tsconfig.json": { compilerOptions: { ...STRICT, rootDir: "src" }, include: ["src"] },
        "src/macros.tsm": MACROS,
        "src/index.tsm": `import { pair } from "./macros.tsm";\nexport { triple } from "./macros.tsm";\nexport const ones = pair!(1);`,
        "user/tsconfig.json": { compilerOptions: STRICT },
        "user/main.ts": `import { ones } from "../types/index.js";\nexport const wrong: string = ones[0];`,
      },
      onTestFinished,
    );
    expect(await project.cli("check", "--declarationDir", "types")).toEqual(CLEAN);
    expect(project.read("types/macros.d.ts")).toContain("Adds a number to its double.");
    const { stdout } = await project.node([TSC, "-p", "user"]);
    expect(stdout).toBe(
      "user/main.ts(2,14): error TS2322: Type 'number' is not assignable to type 'string'.\n",
    );
  });

  test("it follows project references", async ({ onTestFinished }) => {
    const project = typedProject(
      version,
      {
        "tsconfig.json": { files: [], references: [{ path: "tsconfig.app.json" }] },
        "tsconfig.app.json": { compilerOptions: STRICT, include: ["src"] },
        "src/main.tsm": "export const n: number = stringify!(a);",
      },
      onTestFinished,
    );
    expect((await project.cli("check")).stderr).toMatch(/^src\/main\.tsm\(1,14\): error TS2322/);
  });

  test("--watch sees a macro break and be mended", async ({ onTestFinished }) => {
    const macro = (value: string) => ({
      "value.tsm": `export macro_rules! value { () => { ${value} } }`,
    });
    const main = `import { value } from "./value";\nexport const n: number = value!();`;
    const project = typedProject(version, { ...macro("1"), "main.ts": main }, onTestFinished);
    const watcher = spawn(process.execPath, [CLI, "check", "--watch"], { cwd: project.root });
    onTestFinished(() => void watcher.kill());
    let output = "";
    watcher.stderr.on("data", (chunk) => (output += chunk));
    const counts = () => output.match(/(?<=Found )\d+/g)?.at(-1);

    await expect.poll(counts).toBe("0");
    project.write(macro('"one"'));
    await expect.poll(counts).toBe("1");
    expect(output).toContain("main.ts(2,14): error TS2322");
    project.write(macro("222"));
    await expect.poll(counts).toBe("0");
  });
});

test("without TypeScript or a tsconfig, it says what is missing", async () => {
  const project = createProject({}, onTestFinished);
  expect(await project.cli("check", "-p", "nowhere")).toMatchObject({
    status: 1,
    stderr: "error: there is no tsconfig at nowhere\n",
  });
  project.write({ "tsconfig.json": {} });
  expect(await project.cli("check")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("run `npm install --save-dev typescript`"),
  });
});
