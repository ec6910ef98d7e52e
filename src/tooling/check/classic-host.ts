// Shows the program's files to TypeScript 5.9 and 6, for `check` and for ESLint's typed rules.

import type * as TypeScript from "typescript";
import { isInNodeModules } from "../../project/paths.ts";
import { isRelative } from "../../project/resolve/file-candidates.ts";
import { type Entries, isEarlierOutput, type ProgramFiles } from "./program-files.ts";

/** What tsc lists a tsconfig's files with. Both versions export it, but do not declare it. */
interface Undeclared {
  matchFiles(
    folder: string,
    extensions: readonly string[] | undefined,
    excludes: readonly string[] | undefined,
    includes: readonly string[] | undefined,
    isCaseSensitive: boolean,
    currentFolder: string,
    depth: number | undefined,
    list: (folder: string) => Entries,
    realPath: (path: string) => string,
  ): string[];
}

export type ClassicTypeScript = typeof TypeScript & Undeclared;

/** A tsconfig that cannot be read has errors, and no files. */
export function parseConfig(
  ts: ClassicTypeScript,
  files: ProgramFiles,
  path: string,
): TypeScript.ParsedCommandLine {
  const errors: TypeScript.Diagnostic[] = [];
  const parsed = ts.getParsedCommandLineOfConfigFile(path, undefined, {
    ...ts.sys,
    ...fileSystemOf(ts, files),
    onUnRecoverableConfigFileDiagnostic: (diagnostic) => errors.push(diagnostic),
  });
  return parsed ?? { options: {}, fileNames: [], errors };
}

/** @param earlier A program whose files are taken over, where their text is the same. */
export function compilerHostOf(
  ts: ClassicTypeScript,
  files: ProgramFiles,
  options: TypeScript.CompilerOptions,
  earlier: TypeScript.Program | undefined,
): TypeScript.CompilerHost {
  const host = Object.assign(ts.createCompilerHost(options), fileSystemOf(ts, files));
  const cache = ts.createModuleResolutionCache(process.cwd(), host.getCanonicalFileName, options);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  host.getModuleResolutionCache = () => cache;
  host.getSourceFile = (path, settings) => {
    const text = files.read(path);
    if (text === undefined) return undefined;
    const known = earlier?.getSourceFile(path);
    const format = typeof settings === "object" ? settings.impliedNodeFormat : undefined;
    if (known?.text === text && known.impliedNodeFormat === format) return known;
    return Object.assign(ts.createSourceFile(path, text, settings), { version: text });
  };
  host.resolveModuleNameLiterals = (literals, importer, reference, _options, sourceFile) =>
    literals.map((literal) => {
      const own = reference?.commandLine.options ?? options;
      const mode = ts.getModeForUsageLocation(sourceFile, literal, own);
      const { text } = literal;
      const found = ts.resolveModuleName(text, importer, options, host, cache, reference, mode);
      const { resolvedModule } = found;
      const isTyped =
        resolvedModule &&
        /\.[cm]?tsx?$/.test(resolvedModule.extension) &&
        !(isRelative(text) && isEarlierOutput(resolvedModule.resolvedFileName));
      if (isTyped && resolvedModule.isExternalLibraryImport) return found;
      const file = isTyped
        ? resolvedModule.resolvedFileName
        : files.standInFor(files.target(text, importer));
      if (file === undefined) return found;
      const isExternalLibraryImport = isInNodeModules(files.linkTo(file, text, importer) ?? file);
      if (isTyped && !isExternalLibraryImport) return found;
      const extension = isTyped
        ? resolvedModule.extension
        : file.replace(/.*?((?:\.d)?\.tsx?)$/, "$1");
      return { resolvedModule: { resolvedFileName: file, extension, isExternalLibraryImport } };
    });
  return host;
}

function fileSystemOf(
  ts: ClassicTypeScript,
  files: ProgramFiles,
): Pick<
  TypeScript.System,
  "readFile" | "fileExists" | "directoryExists" | "realpath" | "readDirectory"
> {
  const { sys } = ts;
  return {
    readFile: (path) => files.read(path),
    fileExists: (path) => sys.fileExists(path) || files.virtualAt(path) === "file",
    directoryExists: (path) => sys.directoryExists(path) || files.virtualAt(path) === "folder",
    realpath: (path) => files.realPath(path),
    readDirectory: (folder, extensions, excludes, includes, depth) =>
      ts.matchFiles(
        folder,
        extensions,
        excludes,
        includes,
        sys.useCaseSensitiveFileNames,
        sys.getCurrentDirectory(),
        depth,
        (path) => files.list(path),
        (path) => files.realPath(path),
      ),
  };
}
