// TypeScript 5.9 and 6, which run in this process.

import * as nodeModule from "node:module";

import type * as TypeScript from "typescript";
import { type Problem, SEVERITIES } from "../view/problem.ts";
import { type ClassicTypeScript, compilerHostOf, parseConfig } from "./classic-host.ts";
import type { CheckRequest, Compiler, Config, OutputFile, Overrides } from "./compiler.ts";
import type { ProgramFiles } from "./program-files.ts";

type Builder = TypeScript.SemanticDiagnosticsBuilderProgram;

export function classicCompiler(require: NodeJS.Require, files: ProgramFiles): Compiler {
  // tsc does so too, where Node can.
  (nodeModule as { enableCompileCache?: () => void }).enableCompileCache?.();
  return new ClassicCompiler(require("typescript"), files);
}

class ClassicCompiler implements Compiler {
  readonly #ts: ClassicTypeScript;
  readonly #files: ProgramFiles;
  /** By tsconfig and overrides. The next check takes over what is unchanged. */
  readonly #earlier = new Map<string, { options: string; builder: Builder }>();

  constructor(ts: ClassicTypeScript, files: ProgramFiles) {
    this.#ts = ts;
    this.#files = files;
  }

  readConfig(file: string): Config {
    const parsed = parseConfig(this.#ts, this.#files, file);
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
    const host = compilerHostOf(this.#ts, this.#files, options, earlier?.getProgram());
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
