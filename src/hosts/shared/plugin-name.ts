import { cacheKey } from "../../project/config/cache-key.ts";

export const PLUGIN_NAME = "macro-rules";

/** A name that changes with the settings, for caches that know a plugin only by its name. */
export function nameWith(settings: object, variables?: readonly string[]): string {
  return `${PLUGIN_NAME}-${cacheKey(settings, variables)}`;
}
