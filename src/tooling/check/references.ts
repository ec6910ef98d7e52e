import { resolve } from "node:path";
import { statFile, withSlashes } from "../../project/paths.ts";
import type { Compiler, Config } from "./compiler.ts";
import type { Report } from "./report.ts";

export interface TypeScriptProject {
  /** Of its tsconfig. */
  readonly path: string;
  readonly config: Config;
  /** Whether another project reads its declarations. A solution, which has no files, reads none. */
  readonly isReferredTo: boolean;
}

/** The projects with files that `roots` lead to, each after those that it refers to. */
export function projectsInOrder(
  roots: readonly string[],
  compiler: Compiler,
  report: Report,
): TypeScriptProject[] {
  const configs = new Map<string, Config>();
  const fail = (code: number, message: string): void =>
    report.add([{ file: undefined, start: 0, end: 0, severity: "error", code, message }]);

  const visit = (path: string, referrers: readonly string[]): void => {
    if (configs.has(path)) return;
    if (statFile(path) === undefined) return fail(6053, `File '${withSlashes(path)}' not found.`);
    if (referrers.includes(path)) {
      const cycle = referrers.slice(referrers.indexOf(path)).map(withSlashes).join("\n");
      return fail(
        6202,
        `Project references may not form a circular graph. Cycle detected: ${cycle}`,
      );
    }
    const config = compiler.readConfig(withSlashes(path));
    report.add(config.problems);
    for (const reference of config.references) visit(resolve(reference), [...referrers, path]);
    configs.set(path, config);
  };
  for (const root of roots) visit(root, []);

  const referredTo = new Set<string>();
  for (const [path, { fileNames, references }] of [...configs].toReversed()) {
    if (fileNames.length === 0 && !referredTo.has(path)) continue;
    for (const reference of references) referredTo.add(resolve(reference));
  }
  return [...configs]
    .filter(([, config]) => config.fileNames.length > 0)
    .map(([path, config]) => ({ path, config, isReferredTo: referredTo.has(path) }));
}
