import { createHash } from "node:crypto";
import { fingerprint } from "./options.ts";

/**
 * A short text that changes with the settings, and with the present values of the environment
 * variables. Those may be secrets, and cannot be read from it.
 */
export function cacheKey(settings: object, variables: readonly string[] = []): string {
  const values = variables.map((name) => process.env[name]);
  return createHash("sha256").update(fingerprint({ settings, values })).digest("hex").slice(0, 16);
}
