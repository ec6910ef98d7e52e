// Gathers what procedural macros have given to `context.collect`.

import { readFileSync } from "node:fs";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import { modulesOf } from "../hosts/shared/component-scripts.ts";
import type { Collected } from "../model/findings.ts";
import { isDebug } from "../project/config/default-cfg.ts";
import type { Options } from "../project/config/options.ts";
import type { Expanded } from "../project/expander.ts";
import { statFile } from "../project/paths.ts";
import { Project } from "../project/project.ts";
import { Resolver } from "../project/resolve/resolver.ts";
import { isComponentPath, Source } from "../syntax/source.ts";
import { projectFiles } from "./eject/repository.ts";

export interface Harvest {
  /** In the order of files and lines. */
  readonly records: readonly Omit<Collected, "key">[];
  readonly warnings: readonly Diagnostic[];
  readonly errors: readonly unknown[];
}

/** How many files are under way at once: enough for calls that wait to overlap, with little memory. */
const WIDTH = 16;

/** `paths` are files and folders. With none, it takes the whole project. */
export async function collectIn(
  paths: readonly string[],
  key: string,
  options: Options,
): Promise<Harvest> {
  const host = { directory: process.cwd(), cfg: { debug: isDebug() } };
  const { settings, expands, expander } = Project.for(options, host).currentSetup();
  const resolver = new Resolver();
  const resolve = (specifier: string, importer: string) =>
    resolver.resolve(specifier, importer).file;
  const listed = (paths.length > 0 ? paths : [settings.root]).flatMap((path) =>
    statFile(path) ? path : projectFiles(path),
  );
  const files = [...new Set(listed)].filter(expands).toSorted();

  const expandFile = (file: string): Promise<Expanded[]> => {
    const { text } = new Source(file, file, readFileSync(file, "utf8"));
    const scripts = isComponentPath(file)
      ? modulesOf(text, file)
      : [{ module: text, embedding: undefined }];
    return Promise.all(
      scripts.map(({ module, embedding }) =>
        expander.expand(module, file, resolve, { embedding, mapDetail: "none" }),
      ),
    );
  };
  const results: PromiseSettledResult<Expanded[]>[] = [];
  for (let i = 0; i < files.length; i += WIDTH)
    results.push(...(await Promise.allSettled(files.slice(i, i + WIDTH).map(expandFile))));

  const byFile = results.map((result) => (result.status === "fulfilled" ? result.value : []));
  return {
    records: byFile.flatMap((expansions) =>
      expansions
        .flatMap(({ collected }) => collected.filter((each) => each.key === key))
        .toSorted((a, b) => a.line - b.line)
        .map(({ data, file, line }) => ({ data, file, line })),
    ),
    warnings: byFile.flat().flatMap(({ warnings }) => warnings),
    errors: results.flatMap((result) => (result.status === "rejected" ? [result.reason] : [])),
  };
}
