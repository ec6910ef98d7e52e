// TypeScript 7, which runs in a process of its own and asks this one for files.

import { dirname } from "node:path";
import type * as FileSystem from "typescript-7/fs";
import type * as TypeScript from "typescript-7/sync";
import { isInNodeModules, statFile } from "../../project/paths.ts";
import { isRelative } from "../../project/resolve/file-candidates.ts";
import { isDeclarationPath, isMacroPath } from "../../syntax/source.ts";
import { type Problem, SEVERITIES } from "../view/problem.ts";
import type { CheckRequest, Compiler, Config, Overrides } from "./compiler.ts";
import { type ProgramFiles, realName, shownName } from "./program-files.ts";

type ParsedConfig = ReturnType<TypeScript.API["parseConfigFile"]>;

/** It may also match in a string or a comment, which does no harm. */
const SPECIFIER = /\b(?:from|import|require|module)\s*\(?\s*["']([^"'\n]+)["']/g;

export function nativeCompiler(require: NodeJS.Require, files: ProgramFiles): Compiler {
  return new NativeCompiler(require("typescript/sync"), require("typescript/fs"), files);
}

class NativeCompiler implements Compiler {
  readonly #ts: typeof TypeScript;
  readonly #fs: typeof FileSystem;
  readonly #files: ProgramFiles;
  #running: TypeScript.API | undefined;

  constructor(ts: typeof TypeScript, fs: typeof FileSystem, files: ProgramFiles) {
    this.#ts = ts;
    this.#fs = fs;
    this.#files = files;
  }

  readConfig(file: string): Config {
    const parsed = this.#api.parseConfigFile(file);
    const references = (parsed.projectReferences ?? []).map(({ path }) =>
      path.endsWith(".json") ? path : `${path}/tsconfig.json`,
    );
    return {
      references,
      fileNames: parsed.fileNames,
      options: parsed.options,
      problems: this.#problemsOf(parsed.errors),
      compile: (overrides, fileNames = parsed.fileNames) =>
        this.#compile(parsed, overrides, fileNames),
    };
  }

  release(): void {
    this.#running?.close();
    this.#running = undefined;
  }

  get #api(): TypeScript.API {
    return (this.#running ??= new this.#ts.API({ cwd: process.cwd(), fs: this.#callbacks() }));
  }

  #compile(parsed: ParsedConfig, overrides: Overrides, fileNames: readonly string[]): CheckRequest {
    const options = { ...parsed.options, ...overrides };
    const entries = this.#importsOfMacroFiles(fileNames);
    const program = this.#api.createProgram([...fileNames], options, {
      projectReferences: parsed.projectReferences,
      moduleResolver:
        entries.length === 0
          ? undefined
          : this.#api.createModuleResolver(options, {
              moduleResolutions: { fallback: "resolve", entries },
            }),
    });
    const stages = [
      () => program.getSyntacticDiagnostics(),
      () => [...program.getProgramDiagnostics(), ...program.getGlobalDiagnostics()],
      () => program.getSemanticDiagnostics(),
      () => (options.declaration || options.composite ? program.getDeclarationDiagnostics() : []),
    ];
    return {
      stages: stages.map((stage) => () => this.#problemsOf(stage())),
      ownFiles: () =>
        program
          .getSourceFileNames()
          .filter((name) => !isDeclarationPath(name))
          .filter((name) => !program.getSourceFileMetadata(name)?.isFromExternalLibrary),
      emit: () =>
        [...program.emitToString().outputFiles].flatMap(([path, { text, sourceFileName }]) =>
          sourceFileName === undefined ? [] : { path, text, source: sourceFileName },
        ),
    };
  }

  /**
   * A callback would have to resolve every import, at two round trips each. So those that the
   * compiler cannot resolve are found beforehand.
   */
  #importsOfMacroFiles(roots: readonly string[]): TypeScript.ModuleResolutionEntry[] {
    const files = this.#files;
    const entries: TypeScript.ModuleResolutionEntry[] = [];
    const importers = new Set(roots);
    const asked = new Set<string>();
    for (const importer of importers) {
      const containingDirectory = dirname(importer);
      for (const [, moduleName] of files.read(importer)?.matchAll(SPECIFIER) ?? []) {
        const key = `${containingDirectory}\0${moduleName}`;
        if (asked.has(key)) continue;
        asked.add(key);
        const target = files.target(moduleName, importer);
        if (target === undefined) continue;
        if (isMacroPath(target) || !(isInNodeModules(target) || isDeclarationPath(target)))
          importers.add(shownName(target));
        const standIn = files.standInFor(target);
        const resolvedFileName = standIn ?? shownName(target);
        const originalPath = files.linkTo(resolvedFileName, moduleName, importer);
        const isHelper =
          originalPath !== undefined && isRelative(moduleName) && /\.[cm]?tsx?$/.test(target);
        if (standIn === undefined && !isHelper) continue;
        entries.push({
          moduleName,
          containingDirectory,
          result: { resolvedFileName, originalPath },
        });
      }
    }
    return entries;
  }

  #callbacks(): FileSystem.FileSystemCallbacks {
    const files = this.#files;
    const { serverFS } = this.#fs;
    return {
      readFile: (path) =>
        isInNodeModules(path) && files.isAsOnDisk(path) ? serverFS.useOS : files.read(path),
      fileExists: (path) =>
        statFile(realName(path)) !== undefined || files.virtualAt(path) === "file",
      directoryExists: (path) => files.virtualAt(path) === "folder" || serverFS.useOS,
      getAccessibleEntries: (path) => files.list(path),
      realpath: (path) => (files.virtualAt(path) !== null ? files.realPath(path) : serverFS.useOS),
      stat: serverFS.useOS,
      writeFile: serverFS.noop,
      removeFile: serverFS.noop,
    };
  }

  #problemsOf(diagnostics: readonly TypeScript.Diagnostic[]): Problem[] {
    return diagnostics.map((diagnostic) => ({
      file: diagnostic.fileName,
      start: diagnostic.pos,
      end: diagnostic.end,
      severity: SEVERITIES[diagnostic.category],
      code: diagnostic.code,
      message: this.#ts.flattenDiagnosticMessage(diagnostic, "\n"),
    }));
  }
}
