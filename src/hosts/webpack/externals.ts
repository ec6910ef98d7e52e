// webpack and Rspack ask `externals` before they resolve, and have no way to overrule an answer. So
// each entry of the option is changed to pass over what is always bundled.

import { join } from "node:path";
import { types } from "node:util";
import { isRecord } from "../../project/config/options.ts";
import type { AlwaysBundled } from "../shared/always-bundled.ts";

interface ExternalRequest {
  readonly context: string;
  readonly request: string;
}

type ExternalCallback = (error?: null, external?: string) => void;

/** @param root Names in the option are taken as imports from this folder. */
export function sparingBundled(externals: unknown, bundled: AlwaysBundled, root: string): unknown {
  const isBundled = (request: string, folder = root): boolean =>
    bundled.fileOf(request, join(folder, "index.js")) !== undefined;

  function narrow(entry: unknown): unknown {
    if (Array.isArray(entry)) return entry.map(narrow);
    if (typeof entry === "string") return isBundled(entry) ? {} : entry;
    if (isRecord(entry))
      return Object.fromEntries(Object.entries(entry).filter(([name]) => !isBundled(name)));
    if (types.isRegExp(entry))
      return ({ context, request }: ExternalRequest, answer: ExternalCallback) =>
        request.search(entry) < 0 || isBundled(request, context) ? answer() : answer(null, request);
    if (typeof entry !== "function") return entry;
    // webpack tells its older form, `(context, request, answer)`, by the number of parameters.
    return (asked: ExternalRequest, answer: ExternalCallback): unknown => {
      const { context, request } = asked;
      if (isBundled(request, context)) return answer();
      return entry.length === 3 ? entry(context, request, answer) : entry(asked, answer);
    };
  }
  return narrow(externals);
}
