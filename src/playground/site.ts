// The files of the page. The server gives out the same ones that a static build writes.

import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ownFile } from "../project/own-files.ts";
import type { Start } from "./messages.ts";

export const INDEX = "index.html";

export const CONTENT_TYPES: ReadonlyMap<string, string> = new Map([
  [INDEX, "text/html"],
  ["playground.js", "text/javascript"],
  ["playground.css", "text/css"],
  ["playground-licences.txt", "text/plain"],
]);

const START_TAG = '<script id="start" type="application/json">';

/** `start` is asked only for the page itself. */
export function contentOf(name: string, start: () => Start): string {
  const text = readFileSync(ownFile(`playground/site/${name}`), "utf8");
  if (name !== INDEX) return text;
  // Nothing but a `<` can end the element early.
  return text.replace(START_TAG, (tag) => tag + JSON.stringify(start()).replaceAll("<", "\\u003c"));
}

/** It does not write over a page that is no playground. */
export function writeSite(folder: string, start: Start): void {
  const index = join(folder, INDEX);
  if (existsSync(index) && !readFileSync(index, "utf8").includes(START_TAG))
    throw new Error(`it holds another ${INDEX}`);
  mkdirSync(folder, { recursive: true });
  for (const name of CONTENT_TYPES.keys())
    writeFileSync(
      join(folder, name),
      contentOf(name, () => start),
    );
}
