import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { REPOSITORY } from "../support/project.ts";
import { PAGES, type Page, parsePage } from "./pages.ts";

function targetsOf({ name, links }: Page) {
  return links
    .filter((link) => !URL.canParse(link))
    .map((link) => {
      const [path, anchor] = decodeURI(link).split("#");
      return { link, anchor, file: path ? posix.join(posix.dirname(name), path) : name };
    });
}

function brokenLinks(page: Page) {
  const anchorsOf = (file: string) => [page, ...PAGES].find(({ name }) => name === file)?.anchors;
  return targetsOf(page)
    .filter(({ file, anchor }) =>
      anchor ? !anchorsOf(file)?.includes(anchor) : !existsSync(join(REPOSITORY, file)),
    )
    .map(({ link }) => link);
}

test.each(PAGES)("the links of $name lead somewhere", (page) => {
  expect(brokenLinks(page)).toEqual([]);
});

test("a missing file, image or heading is noticed", () => {
  const page = parsePage(
    "docs/new.md",
    `# A \`match!\` arm
[a](#a-match-arm) [b](#arm) [c](../README.md#macro-rules) [d](../README.md#none)
[e](../src) [f](none.md) ![g](none.png) [h](https://example.com/#none) \`[i](code)\``,
  );
  expect(brokenLinks(page)).toEqual(["#arm", "../README.md#none", "none.md", "none.png"]);
});

test("the README links to every page of the docs", () => {
  const linked = targetsOf(PAGES.find(({ name }) => name === "README.md")).map(({ file }) => file);
  const docs = PAGES.map(({ name }) => name).filter((name) => name.startsWith("docs/"));
  expect(docs.filter((name) => !linked.includes(name))).toEqual([]);
});
