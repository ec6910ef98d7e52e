// TypeScript 5.9 and 6, which run in this process.

import * as nodeModule from "node:module";

import type * as TypeScript from "typescript";
import { isInNodeModules } from "../../project/paths.ts";
import { type Problem, SEVERITIES } from "../view/problem.ts";
import type { CheckRequest, Compiler, Config, OutputFile, Overrides } from "./compiler.ts";
import { type Entries, type ProgramFiles } from "./program-files.ts";

type Builder = TypeScript.SemanticDiagnosticsBuilderProgram;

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

export function classicCompiler(require: NodeJS.Require, files: ProgramFiles): Compiler {
  // tsc does so too, where Node can.
  (nodeModule as { enableCompileCache?: () => void }).enableCompileCache?.();
  return new ClassicCompiler(require("typescript"), files);
}

class ClassicCompiler implements Compiler {
  readonly #ts: typeof TypeScript & Undeclared;
  readonly #files: ProgramFiles;
  /** By tsconfig and overrides. The next check takes over what is unchanged. */
  readonly #earlier = new Map<string, { options: string; builder: Builder }>();

  constructor(ts: typeof TypeScript & Undeclared, files: ProgramFiles) {
    this.#ts = ts;
    this.#files = files;
  }

  readConfig(file: string): Config {
    const unreadable: TypeScript.Diagnostic[] = [];
    const found = this.#ts.getParsedCommandLineOfConfigFile(file, undefined, {
      ...this.#ts.sys,
      ...this.#fileSystem(),
      onUnRecoverableConfigFileDiagnostic: (diagnostic) => unreadable.push(diagnostic),
    });
    const parsed = found ?? { options: {}, fileNames: [], errors: unreadable };
    return {
      references: parsed.projectReferences?.map(this.#ts.resolveProjectReferencePath) ?? [],
      fileNames: parsed.fileNames,
      options: parsed.options,
      problems: this.#problemsOf(this.#ts.getConfigFileParsingDiagnostics(parsed)),
      compile: (overrides, fileNames = parsed.fileNames) =>
        this.#compile(file, { ...parsed, fileNames: [...fileNames] }, overrides),
    };
  }

  release(): void {}

  #compile(
    file: string,
    { fileNames, projectReferences, options: stated }: TypeScript.ParsedCommandLine,
    overrides: Overrides,
  ): CheckRequest {
    // Some of them are not enumerable.
    const copy = Object.defineProperties({}, Object.getOwnPropertyDescriptors(stated));
    const options: TypeScript.CompilerOptions = Object.assign(copy, overrides);
    const key = JSON.stringify(options);
    const use = file + JSON.stringify(overrides);
    const known = this.#earlier.get(use);
    const earlier = known?.options === key ? known.builder : undefined;
    const host = this.#host(options, earlier?.getProgram());
    // Without an earlier program to hand, every import is resolved anew.
    const program = this.#ts.createProgram({
      rootNames: fileNames,
      options,
      projectReferences,
      host,
    });
    const builder = this.#ts.createSemanticDiagnosticsBuilderProgram(program, host, earlier);
    this.#earlier.set(use, { options: key, builder });
    const stages = [
      () => program.getSyntacticDiagnostics(),
      () => [...program.getOptionsDiagnostics(), ...program.getGlobalDiagnostics()],
      () => builder.getSemanticDiagnostics(),
      () => (options.declaration || options.composite ? program.getDeclarationDiagnostics() : []),
    ];
    return {
      stages: stages.map((stage) => () => this.#problemsOf(stage())),
      ownFiles: () =>
        program
          .getSourceFiles()
          .filter((each) => !program.isSourceFileFromExternalLibrary(each))
          .map(({ fileName }) => fileName),
      emit() {
        const written: OutputFile[] = [];
        program.emit(undefined, (path, text, _mark, _onError, sources) => {
          if (sources?.length) written.push({ path, text, source: sources[0].fileName });
        });
        return written;
      },
    };
  }

  #fileSystem(): Pick<
    TypeScript.System,
    "readFile" | "fileExists" | "directoryExists" | "realpath" | "readDirectory"
  > {
    const { sys } = this.#ts;
    const files = this.#files;
    return {
      readFile: (path) => files.read(path),
      fileExists: (path) => sys.fileExists(path) || files.virtualAt(path) === "file",
      directoryExists: (path) => sys.directoryExists(path) || files.virtualAt(path) === "folder",
      realpath: (path) => files.realPath(path),
      readDirectory: (folder, extensions, excludes, includes, depth) =>
        this.#ts.matchFiles(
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

  #host(
    options: TypeScript.CompilerOptions,
    earlier: TypeScript.Program | undefined,
  ): TypeScript.CompilerHost {
    const ts = this.#ts;
    const files = this.#files;
    const host = Object.assign(ts.createCompilerHost(options), this.#fileSystem());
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
        const isTyped = resolvedModule && /\.[cm]?tsx?$/.test(resolvedModule.extension);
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

  #problemsOf(diagnostics: readonly TypeScript.Diagnostic[]): Problem[] {
    return diagnostics.map(({ file, start = 0, length = 0, category, code, messageText }) => ({
      file: file?.fileName,
      start,
      end: start + length,
      severity: SEVERITIES[category],
      code,
      message: this.#ts.flattenDiagnosticMessageText(messageText, "\n"),
    }));
  }
}
