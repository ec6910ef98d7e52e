// One check of a project and of those that it refers to, with any version of TypeScript.

import { dirname } from "node:path";
import { isDebug } from "../../project/config/default-cfg.ts";
import type { Options } from "../../project/config/options.ts";
import { isInNodeModules, pathFrom } from "../../project/paths.ts";
import { isStandardPath } from "../../project/tracked-environment.ts";
import type { CheckedProject } from "../build/output.ts";
import { type Blame, blame, namingMacro } from "../view/blame.ts";
import type { Problem } from "../view/problem.ts";
import { Views } from "../view/views.ts";
import { type Compiler, loadCompiler, type OutputFile } from "./compiler.ts";
import { ONLY_DECLARATIONS, published } from "./declarations.ts";
import { ProgramFiles, realName } from "./program-files.ts";
import { projectsInOrder, type TypeScriptProject } from "./references.ts";
import { Report } from "./report.ts";

export interface CheckSettings {
  /** The absolute paths of the tsconfigs. */
  readonly configs: readonly string[];
  readonly options: Options;
  /** What is written if there is no error. `build` is what each tsconfig asks for. */
  readonly output: "nothing" | "declarations" | "build";
  /** Where the declarations of `configs` go, if not where they say. */
  readonly declarationDir?: string | undefined;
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
    const { configs, output } = this.#settings;
    this.files.reset();
    for (const views of this.#views.values()) views.refresh();
    const compiler = (this.#compiler ??= await loadCompiler(dirname(configs[0]), this.files));
    const report = new Report((file) => this.files.textOf(file) ?? "");
    try {
      const written = new Map<string, OutputFile>();
      for (const project of projectsInOrder(configs, compiler, report)) {
        const checked = this.#check(project, report);
        for (const view of this.files.views.values()) report.add(view.problems);
        if (output === "nothing" || report.errorCount > 0) continue;
        // The derives of a later project read these declarations from the disk.
        const { writeOutput } = await import("../build/output.ts");
        writeOutput(checked, compiler, this.files, written);
        for (const views of this.#views.values()) views.refresh();
      }
    } finally {
      compiler.release();
    }
    return report;
  }

  /** The files that no program holds, but whose change may alter an expansion. */
  inputsOfViews(): Map<string, string | undefined> {
    return new Map([...this.#views.values()].flatMap((views) => [...views.inputs()]));
  }

  #check({ path, config, isReferredTo }: TypeScriptProject, report: Report): CheckedProject {
    const { configs, output, declarationDir } = this.#settings;
    const { noEmit, declaration, composite, emitDeclarationOnly } = config.options;
    const builds = output === "build" && !noEmit;
    const declares = output === "declarations" || (builds && Boolean(declaration || composite));
    const places = configs.includes(path) && declarationDir !== undefined ? { declarationDir } : {};
    const views = this.#viewsIn(dirname(path));
    this.files.enter(views, config.options);

    const needsDeclarations = declares || isReferredTo;
    const compilation = config.compile(
      needsDeclarations ? { ...ONLY_DECLARATIONS, ...places } : { noEmit: true },
    );
    this.#runStages(compilation.stages, report);
    const declarations = needsDeclarations ? compilation.emit().map(published) : [];
    // The projects that are checked later read them.
    for (const file of declarations) if (!file.path.endsWith(".map")) this.files.addBuilt(file);
    return {
      path,
      config,
      views,
      places,
      sources: builds || declares ? compilation.ownFiles().map(realName) : [],
      declarations: declares ? declarations : [],
      writesJavaScript: builds && !emitDeclarationOnly,
    };
  }

  #viewsIn(folder: string): Views {
    const { options, output } = this.#settings;
    const cfg = output === "build" ? { debug: isDebug() } : undefined;
    const views = this.#views.get(folder) ?? new Views(folder, options, undefined, cfg);
    this.#views.set(folder, views);
    return views;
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
      if (isInNodeModules(pathFrom(dirname(this.#settings.configs[0]), view.file))) return [];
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
