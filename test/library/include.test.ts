import { expect, test } from "vitest";
import { expandSync } from "../../dist/index.js";
import { createProject } from "../support/project.ts";

test("include_str! keeps the characters that a case's file cannot hold", () => {
  const text = "\uFEFFa\r\nb\r\0\u2028\u2029\u007f\\";
  const project = createProject({ "odd.txt": text });
  const { code } = expandSync('const text = include_str!("odd.txt");', { root: project.root });
  expect(new Function(`${code} return text;`)()).toBe(text);
});
