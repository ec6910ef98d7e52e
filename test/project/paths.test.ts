import { posix, win32 } from "node:path";
import { expect, test } from "vitest";
import { createFileFilter } from "../../src/project/config/file-filter.ts";
import { checkVersion } from "../../src/project/config/peer-versions.ts";
import { settingsFrom } from "../../src/project/config/settings.ts";
import { leadsOut, pathFrom, specifierFor } from "../../src/project/paths.ts";
import { createProject } from "../support/project.ts";

test.each([
  ["C:\\app\\src\\lib\\a.tsm", "./lib/a.tsm"],
  ["C:\\app\\src\\.hidden\\a.tsm", "./.hidden/a.tsm"],
  ["C:\\app\\src2\\a.tsm", "../src2/a.tsm"],
  ["c:\\App\\src\\a.tsm", "./a.tsm"],
  ["C:/app/a.tsm", "../a.tsm"],
  ["D:\\app\\src\\a.tsm", "D:/app/src/a.tsm"],
  ["\\\\server\\share\\a.tsm", "//server/share/a.tsm"],
])("on Windows, %s is imported as %s", (file, specifier) => {
  expect(specifierFor(file, "C:\\app\\src\\main.ts", win32)).toBe(specifier);
  expect(win32.relative(win32.resolve("C:\\app\\src", specifier), file)).toBe("");
});

test("a file on another drive is outside the root", () => {
  expect(leadsOut(pathFrom("C:\\app", "D:\\app\\a.ts", win32), win32)).toBe(true);
  expect(leadsOut(pathFrom("C:\\app", "C:\\app\\..a.ts", win32), win32)).toBe(false);
});

test("elsewhere a backslash is part of a name", () => {
  expect(specifierFor("/app/a\\b.ts", "/app/main.ts", posix)).toBe("./a\\b.ts");
});

test.for(["real", "link"])("include holds through links, for a host that works in %s", (folder) => {
  const project = createProject({ "real/src/a.ts": "", "real/b.ts": "", "shared/c.ts": "" });
  project.link("link", "real");
  project.link("real/lib", "shared");
  for (const include of [
    ["src", "lib/*.ts"],
    [project.path("link/src"), project.path("link/lib")],
  ]) {
    const expands = createFileFilter(
      settingsFrom({ directory: project.path(folder) }, undefined, { include }),
    );
    const files = ["real/src/a.ts", "link/src/a.ts", "shared/c.ts", "real/b.ts", "link/b.ts"];
    expect(files.filter((file) => expands(project.path(file)))).toEqual(files.slice(0, 3));
  }
});

test("Babel's plugin must fit the Babel that Jest has", () => {
  const plugin = "@babel/plugin-transform-modules-commonjs";
  expect(() => checkVersion(plugin, "8.0.0", "jest")).toThrow(`npm install --save-dev ${plugin}@7`);
});

test("versions are compared by their numbers", () => {
  for (const version of ["3.7.0", "3.10.1", "4.0.0-alpha.1", "10.0.0"])
    checkVersion("prettier", version, "prettier");
  expect(() => checkVersion("webpack", "5.9.0", "webpack")).toThrow(
    "needs `webpack` 5.90 or later",
  );
});
