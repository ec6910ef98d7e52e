import { createHash } from "node:crypto";
import { fingerprint, type Options } from "../project/options.ts";

export const PLUGIN_NAME = "macro-rules";

/** A name that changes with the options, for caches that know a plugin only by its name. */
export function nameWithOptions(options: Options): string {
  const hash = createHash("sha256").update(fingerprint(options)).digest("hex");
  return `${PLUGIN_NAME}-${hash.slice(0, 16)}`;
}
