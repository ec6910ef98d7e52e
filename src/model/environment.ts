import type { Dialect, Source } from "../syntax/source.ts";
import type { Job } from "./jobs.ts";
import type { ModuleLoader } from "./module-loader.ts";
import type { Request } from "./protocol.ts";

export type CfgValue = boolean | string | readonly string[];
export type Cfg = Readonly<Record<string, CfgValue>>;

export type FileEncoding = "utf8" | "base64";

/** What one module's expansion may read besides code. Its owner notes what was read, and sees when that changes. */
export interface Environment {
  /** The keys for a predicate that is written in `writer`, and expanded in `source`. */
  cfg(source: Source, writer: Source): Cfg;
  variable(name: string): string | undefined;
  /** Starts build-time code. The loader finds the imports that only the host knows. */
  start(request: Request, loader: ModuleLoader): Job;
  /** `path` starts from the folder of `source`. */
  readText(
    path: string,
    source: Source,
    encoding: FileEncoding,
  ): { readonly text: string } | { readonly problem: string };
  /** The names that the tsconfig gives the JSX factory and fragment, such as `h`. */
  jsxFactories(source: Source): readonly string[];
  /** The name of the package that a file belongs to. */
  packageName(source: Source): string | null;
  /** The name of the installed package that holds the file, unless the project trusts it. */
  untrustedPackage(source: Source): string | null;
}

/** What is known of code that is only part of its file, as a component's script is. */
export interface Embedding {
  readonly dialect: Dialect;
  /** The names that the rest of the file may use. */
  readonly outerNames: ReadonlySet<string>;
}
