import { type Expanded, type ExpandRequest, untouched } from "../../project/expander.ts";
import type { Project } from "../../project/project.ts";
import type { Resolver } from "../../project/resolve/resolver.ts";

/** @throws {MacroError} */
export function expandFile(
  { project, resolver }: { readonly project: Project; readonly resolver: Resolver },
  file: string,
  text: string,
  request?: ExpandRequest,
): Expanded {
  const { expander, expands } = project.currentSetup();
  const resolve = (specifier: string, importer: string): string | undefined =>
    resolver.resolve(specifier, importer).file;
  return expands(file) ? expander.expandSync(text, file, resolve, request) : untouched(text);
}
