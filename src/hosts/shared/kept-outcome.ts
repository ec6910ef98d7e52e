// The outcome of a transform, as the disk cache keeps it.

import type { DiskCache, CacheSlot, Validity } from "../../project/cache/disk-cache.ts";
import type { Resolve } from "../../project/loader.ts";
import type { Transformed } from "./components.ts";
import { Outcome } from "./outcome.ts";
import type { TransformRequest } from "./transform.ts";

interface StoredOutcome extends Pick<
  Outcome,
  "output" | "warnings" | "hasUnresolvedImport" | "variables" | "mayReadCfg"
> {
  readonly watchFiles: readonly string[];
  readonly missingFiles: readonly string[];
}

export class KeptOutcome {
  readonly #request: TransformRequest;
  readonly #slot: CacheSlot<StoredOutcome>;

  constructor(cache: DiskCache, request: TransformRequest) {
    const { resolver, file, source, compile, mapDetail } = request;
    const tsconfig = compile === false ? null : resolver.findTsconfig(file);
    const variant = {
      compile,
      mapDetail,
      options: tsconfig?.tsconfig.compilerOptions,
      files: tsconfig?.tsconfigFilePaths,
    };
    this.#request = request;
    this.#slot = cache.slot(file, source, variant);
  }

  /** Each import is resolved again, by a function that notes in the outcome what is to be watched for it. */
  find(
    resolveFor: (outcome: Outcome) => Resolve,
  ): { readonly outcome: Outcome; readonly holds: Validity } | undefined {
    const found = this.#slot.find();
    if (found === undefined) return undefined;
    const { resolver, source } = this.#request;
    const { output, watchFiles, missingFiles } = found.value;
    const outcome = Object.assign(new Outcome(), found.value, {
      output: withOwnSource(output, (text) => text ?? source),
      watchFiles: new Set(watchFiles),
      missingFiles: new Set(missingFiles),
    });
    return {
      outcome,
      holds: found.holds({ resolve: resolveFor(outcome), publicFiles: resolver.publicFiles }),
    };
  }

  /** A user's build-time code may have read anything, such as the clock. */
  store(outcome: Outcome, { facts, ranBuildTimeCode }: Transformed): void {
    if (ranBuildTimeCode) return;
    const { source } = this.#request;
    const { warnings, hasUnresolvedImport, variables, mayReadCfg } = outcome;
    const output = withOwnSource(outcome.output, (text) => (text === source ? null : text));
    const [watchFiles, missingFiles] = [[...outcome.watchFiles], [...outcome.missingFiles]];
    this.#slot.store(
      { output, warnings, hasUnresolvedImport, variables, mayReadCfg, watchFiles, missingFiles },
      facts,
    );
  }
}

/** The host has the file's text anyway, so its copy in the map is not stored. */
function withOwnSource(
  output: Outcome["output"],
  replace: (text: string | null) => string | null,
): Outcome["output"] {
  const sourcesContent = output?.map.sourcesContent?.map(replace) as string[] | undefined;
  return output && { code: output.code, map: { ...output.map, sourcesContent } };
}
