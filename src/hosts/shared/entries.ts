import { resolve } from "node:path";
import { isRecord } from "../../project/config/options.ts";

/** The absolute paths in a bundler's option for entries, which may be a path, a list or an object by name. */
export function entriesIn(option: unknown, directory: string): string[] {
  if (typeof option === "string") return [resolve(directory, option)];
  if (Array.isArray(option)) return option.flatMap((entry) => entriesIn(entry, directory));
  if (!isRecord(option)) return [];
  // esbuild has `{ in, out }`, and webpack `{ import, … }`.
  return entriesIn(option.in ?? option.import ?? Object.values(option), directory);
}
