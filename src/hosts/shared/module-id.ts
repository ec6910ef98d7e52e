import { isAbsolute, resolve } from "node:path";
import { isComponentPath, isSourcePath } from "../../syntax/source.ts";

/** Lets a host skip other files without calling the plugin. In a syntax that Go and Rust read too. */
export const SOURCE_ID = /\.(?:[cm]?[jt]s|[jt]sx|tsmx?)(?:\?.*)?$/;

/** These import a file's text or address. The worker's own code comes as `?worker_file`. */
const ASSET_QUERY = /[?&](?:raw|url|worker|sharedworker)(?:[&=]|$)/;
const PART_QUERY = /[?&](?:vue|svelte|astro)(?:[&=]|$)/;

/** The file that a module's id stands for, unless the module is only about that file. */
export function fileOf(id: string): string | undefined {
  const queryAt = id.indexOf("?");
  const path = queryAt < 0 ? id : id.slice(0, queryAt);
  return isAbsolute(path) && !ASSET_QUERY.test(id.slice(path.length)) ? resolve(path) : undefined;
}

export function sourceFileOf(id: string): string | undefined {
  const file = fileOf(id);
  return file !== undefined && isSourcePath(file) ? file : undefined;
}

export const COMPONENT_ID = /\.(?:vue|svelte|astro)(?:\?.*)?$/;

/** The modules that a plugin is for. */
export const EXPANDABLE_ID = new RegExp(`${SOURCE_ID.source}|${COMPONENT_ID.source}`);

/** Those that it is for even if they use no macro. */
export const OWN_ID = new RegExp(`\\.tsmx?(?:\\?.*)?$|${COMPONENT_ID.source}`);

/** A framework's plugin asks for each part of a component again, with its own name as the query. */
export function expandableFileOf(id: string): string | undefined {
  const file = fileOf(id);
  const isWhole = file !== undefined && isComponentPath(file) && !PART_QUERY.test(id);
  return isWhole ? file : sourceFileOf(id);
}
