// The repository's Markdown pages, read as GitHub reads them.

import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import Slugger from "github-slugger";
import MarkdownIt from "markdown-it";
import { REPOSITORY } from "../support/project.ts";

export interface Sample {
  language: string;
  code: string;
  line: number;
  /** The page and the anchor of the heading above, as in a link. */
  section: string;
  /** The prose between this sample and the sample or heading before it. */
  lead: string;
}

export interface Page {
  /** The path from the repository's root. */
  name: string;
  anchors: string[];
  links: string[];
  samples: Sample[];
}

export function parsePage(name: string, markdown: string): Page {
  const page: Page = { name, anchors: [], links: [], samples: [] };
  const slugger = new Slugger();
  const tokens = new MarkdownIt().parse(markdown, {});
  let lead = "";
  for (const [index, { type, info, content, map, children }] of tokens.entries()) {
    if (type === "fence" || type === "code_block") {
      const section = `${name}#${page.anchors.at(-1) ?? ""}`;
      page.samples.push({ language: info, code: content, line: map[0] + 1, section, lead });
      lead = "";
    } else if (type === "inline") {
      page.links.push(...children.flatMap((t) => t.attrGet("href") ?? t.attrGet("src") ?? []));
      const text = children.map((t) => (t.type === "softbreak" ? " " : t.content)).join("");
      const isHeading = tokens[index - 1].type === "heading_open";
      if (isHeading) page.anchors.push(slugger.slug(text));
      lead = isHeading ? "" : `${lead} ${text}`.trim();
    }
  }
  return page;
}

const inFolder = (folder: string, suffix = "") =>
  readdirSync(join(REPOSITORY, folder)).map((name) => `${folder}/${name}${suffix}`);

export const PAGES = [
  "README.md",
  ...inFolder("docs"),
  ...inFolder("examples"),
  ...inFolder("examples", "/README.md"),
]
  .filter((name) => name.endsWith(".md") && existsSync(join(REPOSITORY, name)))
  .map((name) => parsePage(name, readFileSync(join(REPOSITORY, name), "utf8")));
