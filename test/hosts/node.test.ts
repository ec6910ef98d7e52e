import { fork } from "node:child_process";
import { once } from "node:events";
import { describe, expect, test } from "vitest";
import { DOUBLE, MISSPELT, STD_USER, callerOf, wordIs } from "../support/macros.ts";
import { CLI, type Files, createProject, execute, printing } from "../support/project.ts";
import { needs, otherNode } from "../support/versions.ts";

// Before 22.15 the hooks run in a thread of their own.
describe.for([
  ["this Node", process.execPath],
  ["Node 22", otherNode(22)],
  ["Node 24", otherNode(24)],
])("%s", ([, node]) => {
  needs(node);

  function run(files: Files) {
    const args = ["--import", "macro-rules/register", Object.keys(files)[0]];
    return execute(node, args, createProject(files).root);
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
    expect(await run({ "main.tsm": main })).toEqual(
      printing("ERR_MODULE_NOT_FOUND later.tsm?fresh"),
    );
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

  test.each(["register", "run"])(
    "under %s the file is the entry, and has workers and forks",
    async (way) => {
      const project = createProject({
        "main.tsm": `import { fork } from "node:child_process";
      import { once } from "node:events";
      import { Worker } from "node:worker_threads";
      const [fromWorker] = await once(new Worker("./child.tsm"), "message");
      const [fromFork] = await once(fork("./child.tsm"), "message");
      console.log(import.meta.main, fromWorker, fromFork);`,
        "child.tsm": `import { parentPort } from "node:worker_threads";
      const message: boolean = cfg!(debug);
      parentPort ? parentPort.postMessage(message) : process.send!(message, () => process.disconnect());`,
        "main.cts": "console.log(require.main === module, cfg!(debug));",
        "plain.js": "console.log(import.meta.main);",
      });
      const isRun = way === "run";
      const flags = isRun
        ? [CLI, "run", "--cfg", "debug=false"]
        : ["--import", "macro-rules/register"];
      const start = (file: string) => execute(node, [...flags, file], project.root);
      // Older versions have no `import.meta.main`.
      const isMain = (await execute(node, ["plain.js"], project.root)).stdout.trim();
      expect(await start("main.tsm")).toEqual(printing(`${isMain} ${!isRun} ${!isRun}`));
      expect(await start("main.cts")).toEqual(printing(`true ${!isRun}`));
    },
  );

  test("a .cts file is CommonJS, whatever it imports and exports", async () => {
    const result = await run({
      "main.cts": `import { format } from "macro-rules/std";
      import { sep } from "node:path";
      import { bump, count } from "./count.cjs";
      bump();
      console.log(format!("{:03}", count), sep, typeof __dirname, require("./count.cts").count);
      throw new Error("mine");`,
      "count.cts": "export let count: number = 0;\nexport const bump = () => ++count;\nmodule.id;",
    });
    expect(result.stdout).toBe("001 / string 1\n");
    expect(result.stderr).toContain("main.cts:6:");
  });

  test("a .cts file may import a module, and be imported by one", async () => {
    const result = await run({
      "main.tsm": 'import { twice } from "./barrel.cjs";\nconsole.log(twice);',
      "barrel.cts": 'export { twice } from "./twice.cjs";',
      "twice.cts": 'import { value } from "./std.js";\nexport const twice = value.repeat(2);',
      "std.tsm": STD_USER.replace("console.log(value);", ""),
    });
    expect(result).toEqual(printing("007 two assertion".repeat(2)));
  });

  test("std serves a linked package that cannot see this one", async () => {
    const linked = createProject({ "index.tsm": STD_USER });
    linked.remove("node_modules");
    const main = `import ${JSON.stringify(linked.path("index.js"))};`;
    expect(await run({ "main.tsm": main })).toEqual(printing("007 two assertion"));
  });
});

test("`run` passes on messages and signals, and dies of the signal that its program dies of", async () => {
  const project = createProject({
    "main.tsm": `process.on("message", (n: number) => process.send!(n + 1));
      process.once("SIGTERM", () => process.send!("handled"));
      process.send!("ready");`,
  });
  const command = fork(CLI, ["run", project.path("main.tsm")], { execArgv: [] });
  const next = async () => (await once(command, "message"))[0];
  expect(await next()).toBe("ready");
  command.send(1);
  expect(await next()).toBe(2);
  command.kill();
  expect(await next()).toBe("handled");
  command.kill();
  expect(await once(command, "exit")).toEqual([null, "SIGTERM"]);
});
