// Finds the file that has the types of an import, as TypeScript does: by the `types` condition or
// field of its package, in `@types`, or as a `.d.ts` file beside the code.

import type { ResolverFactory } from "oxc-resolver";
import { dialectOf, isSourcePath } from "../../syntax/source.ts";
import { oxcResolver } from "../lazy-imports.ts";
import { asTypeScript } from "./resolver.ts";

export interface TypesFile {
  readonly file: string;
  /** The `package.json` that had a say. */
  readonly manifest: string | undefined;
}

/** It remembers what it has seen of the disk, so one serves the expansion of one file. */
export class DeclarationResolver {
  #native: ResolverFactory | undefined;

  resolve(specifier: string, importer: string): TypesFile | undefined {
    this.#native ??= new (oxcResolver().ResolverFactory)({
      tsconfig: "auto",
      conditionNames: ["types", "import"],
    });
    const { path, packageJsonPath } = this.#native.resolveDtsSync(
      asTypeScript(importer),
      specifier,
    );
    return path !== undefined && hasTypes(path)
      ? { file: path, manifest: packageJsonPath }
      : undefined;
  }
}

export function hasTypes(path: string): boolean {
  return isSourcePath(path) && dialectOf(path).typescript;
}
