// What `check` needs of TypeScript, and where the project's own is.

import { createRequire } from "node:module";
import { join } from "node:path";
import { ConfigError } from "../../project/config/options.ts";
import type { Problem } from "../view/problem.ts";
import type { ProgramFiles } from "./program-files.ts";

export interface Config {
  /** The tsconfig files of the projects that it refers to. */
  readonly references: readonly string[];
  readonly fileNames: readonly string[];
  readonly options: OutputOptions;
  readonly problems: readonly Problem[];
  /** @param overrides Compiler options that count more than the tsconfig's. */
  compile(overrides: Overrides, fileNames?: readonly string[]): CheckRequest;
}

/** The compiler options that say what is written, and where it is found. */
export interface OutputOptions {
  readonly composite?: boolean;
  readonly customConditions?: readonly string[];
  readonly declaration?: boolean;
  readonly emitDeclarationOnly?: boolean;
  readonly jsx?: number;
  readonly noEmit?: boolean;
  readonly outDir?: string;
  readonly rootDir?: string;
}

export interface Overrides {
  readonly [option: string]: boolean | string | undefined;
}

/** Files have the names and the offsets that TypeScript sees. */
export interface CheckRequest {
  /** In tsc's order. It goes on to the next only if one finds nothing. */
  readonly stages: readonly (() => readonly Problem[])[];
  /** The program's files, but for those of packages. */
  ownFiles(): string[];
  emit(): OutputFile[];
}

export interface OutputFile {
  readonly path: string;
  readonly text: string;
  readonly source: string;
}

export interface Compiler {
  readConfig(file: string): Config;
  /** Ends one check. Files may have changed by the next. */
  release(): void;
}

const WANTED = "`check` and `build` need TypeScript 5.9, 6, or 7.1 or later";

/** 7.0 has no API at all. */
export function apiOf(version: string): "classic" | "native" | undefined {
  const [major, minor] = version.split(".").map(Number);
  if (major === 6 || (major === 5 && minor >= 9)) return "classic";
  return major > 7 || (major === 7 && minor >= 1) ? "native" : undefined;
}

/** @throws {ConfigError} if the project has none that can be used. */
export async function loadCompiler(folder: string, files: ProgramFiles): Promise<Compiler> {
  const require = createRequire(join(folder, "package.json"));
  try {
    require.resolve("typescript/package.json");
  } catch {
    throw new ConfigError(
      `${WANTED}, but the package \`typescript\` is not installed; run \`npm install --save-dev typescript\``,
    );
  }
  const { version } = require("typescript/package.json") as { version: string };
  const api = apiOf(version);
  if (api === "classic") {
    const { classicCompiler } = await import("./classic.ts");
    return classicCompiler(require, files);
  }
  if (api === "native") {
    const { nativeCompiler } = await import("./native.ts");
    return nativeCompiler(require, files);
  }
  throw new ConfigError(`${WANTED}, but this project has \`typescript\` ${version}`);
}
