import type { Cfg } from "../../model/environment.ts";
import { isDebug } from "../../project/config/default-cfg.ts";

/** The settings of webpack and Rspack that `debug` and `ssr` follow. */
export interface WebpackBuild {
  readonly mode?: string | undefined;
  readonly target?: unknown;
}

export function cfgOf({ mode, target }: WebpackBuild): Cfg {
  const targets = [target].flat().map(String);
  return {
    debug: isDebug({}, mode === "none" ? undefined : mode),
    ssr: targets.some((name) => /^(?:async-)?node/.test(name)) && !targets.includes("web"),
  };
}
