// One check of a project and of those that it refers to, with any version of TypeScript.

import { dirname, resolve } from "node:path";
import type { Options } from "../../project/config/options.ts";
import { isInNodeModules, pathFrom, statFile, withSlashes } from "../../project/paths.ts";
import { isStandardPath } from "../../project/tracked-environment.ts";
import { type Blame, blame, namingMacro } from "../view/blame.ts";
import type { Problem } from "../view/problem.ts";
import { Views } from "../view/views.ts";
import { type Compiler, type DeclarationFile, loadCompiler, type Overrides } from "./compiler.ts";
import { ONLY_DECLARATIONS, published, writeDeclaration } from "./declarations.ts";
import { ProgramFiles, realName } from "./program-files.ts";
import { Report } from "./report.ts";

export interface CheckSettings {
  /** The absolute path of the tsconfig. */
  readonly config: string;
  readonly options: Options;
  readonly writesDeclarations: boolean;
  /** Where they go, if not where the tsconfig says. */
  readonly declarationDir: string | undefined;
}

export class Checker {
  readonly files = new ProgramFiles();
  readonly #settings: CheckSettings;
  /** By the folder of the tsconfig. */
  readonly #views = new Map<string, Views>();
  #compiler: Compiler | undefined;

  constructor(settings: CheckSettings) {
    this.#settings = settings;
  }

  /** @throws {ConfigError} if TypeScript is missing, or the project's settings are wrong. */
  async check(): Promise<Report> {
    const { config, writesDeclarations } = this.#settings;
    this.files.reset();
    for (const views of this.#views.values()) views.refresh();
    const compiler = (this.#compiler ??= await loadCompiler(dirname(config), this.files));
    const report = new Report((file) => this.files.textOf(file) ?? "");
    const declarations: DeclarationFile[] = [];
    const visited = new Set<string>();

    const visit = (file: string, isReferredTo: boolean): void => {
      if (visited.has(file)) return;
      visited.add(file);
      if (statFile(file) === undefined) return report.add([missingConfig(file)]);
      const project = compiler.readConfig(withSlashes(file));
      report.add(project.problems);
      // The parts of a solution, which has no files itself, are not built for it.
      for (const reference of project.references)
        visit(resolve(reference), project.hasFiles || isReferredTo);
      if (!project.hasFiles) return;
      this.files.enter(this.#viewsIn(dirname(file)));
      const emits = isReferredTo || writesDeclarations;
      const compilation = project.compile(this.#overrides(file, emits));
      this.#runStages(compilation.stages, report);
      if (emits) for (const each of compilation.declarations()) declarations.push(this.#keep(each));
    };
    try {
      visit(config, false);
    } finally {
      compiler.release();
    }
    for (const view of this.files.views.values()) report.add(view.problems);
    if (writesDeclarations && report.errorCount === 0) declarations.forEach(writeDeclaration);
    return report;
  }

  /** The files that no program holds, but whose change may alter an expansion. */
  inputsOfViews(): Map<string, string | undefined> {
    return new Map([...this.#views.values()].flatMap((views) => [...views.inputs()]));
  }

  #viewsIn(folder: string): Views {
    if (!this.#views.has(folder))
      this.#views.set(folder, new Views(folder, this.#settings.options));
    return this.#views.get(folder)!;
  }

  #overrides(file: string, emits: boolean): Overrides {
    const { config, declarationDir } = this.#settings;
    if (!emits) return { noEmit: true };
    const isRedirected = file === config && declarationDir !== undefined;
    return { ...ONLY_DECLARATIONS, ...(isRedirected && { declarationDir }) };
  }

  /** The projects that are checked later read it. */
  #keep(declaration: DeclarationFile): DeclarationFile {
    const file = published(declaration);
    this.files.addBuilt(file);
    return file;
  }

  #runStages(stages: readonly (() => readonly Problem[])[], report: Report): void {
    for (const stage of stages) {
      const problems = this.#inSources(stage(), report);
      report.add(problems);
      if (problems.length > 0) return;
    }
  }

  #inSources(problems: readonly Problem[], report: Report): Problem[] {
    const byFile = new Map<string | undefined, Problem[]>();
    for (const problem of problems) {
      const file = problem.file && realName(problem.file);
      const message = problem.message.replace(/(\.tsmx?)\.[jt]sx?\b/g, "$1");
      if (!byFile.has(file)) byFile.set(file, []);
      byFile.get(file)!.push({ ...problem, file, message });
    }
    return [...byFile].flatMap(([file, found]) => {
      const view = file === undefined ? undefined : this.files.views.get(file);
      if (view === undefined) return found;
      // A package's source was written for its own compiler options.
      if (isInNodeModules(pathFrom(dirname(this.#settings.config), view.file))) return [];
      return blame(view, found).map(([problem, place]) => ({
        ...problem,
        start: place.start,
        end: place.end,
        message: namingMacro(problem.message, place) + templateLine(place, report),
      }));
    });
  }
}

function templateLine({ template }: Blame, report: Report): string {
  if (template === undefined || isStandardPath(template.file)) return "";
  return `\n  The template is at ${report.spell(template.file, template.start)}.`;
}

function missingConfig(file: string): Problem {
  const message = `File '${withSlashes(file)}' not found.`;
  return { file: undefined, start: 0, end: 0, severity: "error", code: 6053, message };
}
