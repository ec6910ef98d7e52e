// A loader has no hooks, and its result may be taken from a cache in another process. So the
// stylesheet travels in the import itself. (unplugin's virtual modules would move it to another folder.)

import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { ownFile } from "../../project/own-files.ts";
import type { StylesheetLinker } from "./stylesheets.ts";

const LOADER = fileURLToPath(ownFile("hosts/loader.js"));
const QUERY = "?stylesheet=";

/** `name.css!=!loader!file` runs the loader on the file, and then the rules that fit `name.css`. */
export function inlineRequests(file: string): StylesheetLinker {
  const resource = basename(file).replaceAll("#", "\0#");
  return {
    specifierFor: (path, content) =>
      `./${basename(path)}!=!${LOADER}${QUERY}${Buffer.from(content).toString("base64url")}!./${resource}`,
  };
}

/** Turbopack knows no such requests. */
export const DATA_URLS: StylesheetLinker = {
  specifierFor: (_path, content) =>
    `data:text/css;base64,${Buffer.from(content).toString("base64")}`,
};

/** The stylesheet, if the loader has been called for one. */
export function stylesheetIn(query: unknown): Buffer | undefined {
  return typeof query === "string" && query.startsWith(QUERY)
    ? Buffer.from(query.slice(QUERY.length), "base64url")
    : undefined;
}
