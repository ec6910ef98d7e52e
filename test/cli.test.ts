import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parseInvocation } from "../src/cli/arguments.ts";
import { DOUBLE, MISSPELT } from "./support/macros.ts";
import { CLI, REPOSITORY, createProject, execute, printing } from "./support/project.ts";

const cli = (...args: string[]) => execute(process.execPath, [CLI, ...args], REPOSITORY);

test.each([["--help"], ["-h"], ["run", "--help"]])("%s prints the usage", async (...args) => {
  expect(await cli(...args)).toEqual({
    status: 0,
    stdout: expect.stringContaining("Usage:"),
    stderr: "",
  });
});

test("--version prints the version", async () => {
  const { version } = JSON.parse(readFileSync(`${REPOSITORY}/package.json`, "utf8"));
  expect(await cli("--version")).toEqual(printing(version));
});

test.each([
  [[], "a command is needed"],
  [["explain", "a.tsm"], "there is no command `explain`"],
  [["expand"], "`expand` needs a file"],
  [["expand", "a.tsm", "b.tsm"], "takes one file"],
  [["run", "--fast", "a.tsm"], "there is no option `--fast`"],
  [["expand", "a.tsm", "--cfg"], "`--cfg` takes KEY or KEY=VALUE"],
  [["run", "--cfg", "=1", "a.tsm"], "`--cfg` takes KEY or KEY=VALUE"],
  [["run", "--cfg", "a", "--cfg", "a=b", "a.tsm"], "both as a boolean and as a string"],
])("%j is wrong usage", async (args, message) => {
  expect(await cli(...args)).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});

test("--cfg gives booleans, strings and lists", () => {
  const settings = ["on", "off=false", "yes=true", "url=a=b", "empty=", "feature=a", "feature=b"];
  const invocation = parseInvocation([
    "run",
    ...settings.flatMap((setting) => ["--cfg", setting]),
    "a.tsm",
  ]);
  expect(invocation.options.cfg).toEqual({
    on: true,
    off: false,
    yes: true,
    url: "a=b",
    empty: "",
    feature: ["a", "b"],
  });
});

describe.each(["expand", "run"])("%s", (command) => {
  test.each([
    ["missing.tsm", "error: there is no file missing.tsm\n"],
    ["README.md", "error: README.md is no JavaScript or TypeScript file\n"],
  ])("refuses %s", async (file, stderr) => {
    const project = createProject({ "README.md": "" });
    expect(await project.cli(command, file)).toEqual({ status: 1, stdout: "", stderr });
  });

  test("prints an error to standard error, in colour only where that is wanted", async () => {
    const project = createProject({ "main.tsm": `${DOUBLE}double!();` });
    const plain = await project.cli(command, "main.tsm");
    expect(plain).toMatchObject({ status: 1, stdout: "" });
    expect(plain.stderr).toMatch(/^error\[no-rule-matches\]: .*\n --> main\.tsm:2:/);

    const { stderr } = await project.node([CLI, command, "main.tsm"], { FORCE_COLOR: "1" });
    expect(stderr).toContain("\u001B[31merror[no-rule-matches]");
    expect(await project.node([CLI, command, "main.tsm"], { FORCE_COLOR: "0" })).toEqual(plain);
  });

  test("prints a warning and goes on", async () => {
    const project = createProject({ "main.tsm": `${MISSPELT}console.log(kind!(1));` });
    const { status, stdout, stderr } = await project.cli(command, "main.tsm");
    expect(status).toBe(0);
    expect(stdout).not.toBe("");
    expect(stderr).toMatch(/^warning\[/);
  });

  test.each([
    [
      '{ "macro-rules": { "trust": "all" } }',
      "the option `trust` must be an array of package names",
    ],
    ["{ broken", "JSON"],
  ])("names a package.json that holds %s", async (manifest, message) => {
    const project = createProject({ "package.json": manifest, "main.tsm": DOUBLE });
    const { status, stderr } = await project.cli(command, "main.tsm");
    expect(status).toBe(1);
    expect(stderr).toContain(`error: ${project.path("package.json")}: `);
    expect(stderr).toContain(message);
  });
});

test("expand prints the expansion with its types", async () => {
  const project = createProject({ "main.tsm": `${DOUBLE}const n: number = double!(3);\n` });
  expect((await project.cli("expand", "main.tsm")).stdout).toContain("const n: number = 3 * 2;\n");
});

test("expand prints a file without macros byte for byte", async () => {
  const source = `\uFEFF${"const a = b!;\r\n".repeat(50_000)}// no line break`;
  expect((await createProject({ "a.ts": source }).cli("expand", "a.ts")).stdout).toBe(source);
});

test("run hands on the arguments after the file, and the exit code", async () => {
  const project = createProject({
    "main.tsm": "console.log(process.argv.slice(1).join());\nprocess.exitCode = 7;",
  });
  expect(await project.cli("run", "main", "--help", "--cfg", "--", "x")).toEqual({
    ...printing(`${project.path("main.tsm")},--help,--cfg,--,x`),
    status: 7,
  });
});

test("run shows an uncaught error at its source line", async () => {
  const project = createProject({
    "main.tsm": `${DOUBLE}type A = 1;\nconst n: A = double!(1); throw new Error("mine");`,
  });
  const { status, stderr } = await project.cli("run", "main.tsm");
  expect(status).toBe(1);
  expect(stderr).toContain('const n: A = double!(1); throw new Error("mine");');
  expect(stderr).toContain(`${project.path("main.tsm")}:3:32`);
});

test("paths count from the folder of package.json, wherever the command is given", async () => {
  const project = createProject({ "src/main.tsm": "console.log(file!());" });
  const result = await execute(process.execPath, [CLI, "run", "main.tsm"], project.path("src"));
  expect(result).toEqual(printing("src/main.tsm"));
});
