import { isAbsolute, resolve } from "node:path";
import { isSourcePath } from "../syntax/source.ts";

/** Lets a host skip other files without calling the plugin. In a syntax that Go and Rust read too. */
export const SOURCE_ID = /\.(?:[cm]?[jt]s|[jt]sx|tsmx?)(?:\?.*)?$/;

/** These import a file's text or address. The worker's own code comes as `?worker_file`. */
const ASSET_QUERY = /[?&](?:raw|url|worker|sharedworker)(?:[&=]|$)/;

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
