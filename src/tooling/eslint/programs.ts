// For typed rules. typescript-eslint's project service reads the disk itself, where it finds no
// `.tsm` file and no expansion. So it is handed a program, whose files are as ESLint sees them.

import { dirname, join } from "node:path";
import type * as TypeScript from "typescript";
import { mayUseMacros } from "../../pipeline.ts";
import { statFile, withSlashes } from "../../project/paths.ts";
import { getOrInsert } from "../../syntax/maps.ts";
import { isSourcePath } from "../../syntax/source.ts";
import { type ClassicTypeScript, compilerHostOf, parseConfig } from "../check/classic-host.ts";
import { ProgramFiles, realName, shownName } from "../check/program-files.ts";
import { Views } from "../view/views.ts";
import { viewOf } from "./view.ts";

/** `eslint --fix` comes back to a file at once, and must not have the whole project read again. */
const MIN_ROUND_MS = 1000;

class LintedFiles extends ProgramFiles {
  /** By shown name. The text that ESLint gave for a file takes the place of the disk's. */
  readonly shown = new Map<string, string | undefined>();

  override reset(): void {
    super.reset();
    this.shown.clear();
    this.enter(new Views(process.cwd()));
  }

  override read(shown: string): string | undefined {
    return getOrInsert(this.shown, shown, () => {
      const file = realName(shown);
      const text = isSourcePath(file) && !this.isAsOnDisk(shown) ? this.textOf(file) : undefined;
      const view = text !== undefined && mayUseMacros(text) ? viewOf(file, text) : undefined;
      // Where a call fails, the checker's view still has the rest of the file.
      return view?.error === null ? view.code : super.read(shown);
    });
  }
}

/** One program serves a tsconfig's files for as long as each is linted once. That is a round. */
export class Programs {
  readonly #ts: ClassicTypeScript;
  readonly #files = new LintedFiles();
  readonly #configs = new Map<string, TypeScript.ParsedCommandLine>();
  readonly #programs = new Map<string, { program: TypeScript.Program; round: number }>();
  readonly #linted = new Set<string>();
  /** When the round began. */
  #round = 0;

  constructor(ts: ClassicTypeScript) {
    this.#ts = ts;
    this.#startRound();
  }

  /** The program of the tsconfig that includes the file, if any does, with `code` as the file's text. */
  of(file: string, code: string): TypeScript.Program | undefined {
    const name = shownName(file);
    // An editor keeps ESLint running, and tells it of no other file's change.
    if (this.#linted.has(name) && performance.now() - this.#round > MIN_ROUND_MS)
      this.#startRound();
    this.#linted.add(name);
    const config = this.#configAbove(dirname(file), name);
    if (config === undefined) return undefined;

    const known = this.#programs.get(config);
    const current = known?.round === this.#round ? known.program : undefined;
    if (current?.getSourceFile(name)?.text === code) return current;
    this.#files.shown.set(name, code);
    const { fileNames, options, projectReferences } = this.#parsed(config);
    const host = Object.assign(compilerHostOf(this.#ts, this.#files, options, known?.program), {
      jsDocParsingMode: this.#ts.JSDocParsingMode.ParseAll,
      // As in an editor, a project that another refers to need not be built.
      useSourceOfProjectReferenceRedirect: () => true,
    });
    const program = this.#ts.createProgram({
      rootNames: fileNames,
      options,
      projectReferences,
      host,
      oldProgram: current,
    });
    this.#programs.set(config, { program, round: this.#round });
    return program;
  }

  #startRound(): void {
    this.#round = performance.now();
    this.#files.reset();
    this.#configs.clear();
    this.#linted.clear();
  }

  /** As in tsserver: the nearest tsconfig, then those that it refers to, then the next above. */
  #configAbove(folder: string, name: string): string | undefined {
    const configs = new Set([withSlashes(join(folder, "tsconfig.json"))]);
    for (const config of configs) {
      if (statFile(config) === undefined) continue;
      const { fileNames, projectReferences = [] } = this.#parsed(config);
      if (fileNames.includes(name)) return config;
      for (const reference of projectReferences)
        configs.add(this.#ts.resolveProjectReferencePath(reference));
    }
    return folder === dirname(folder) ? undefined : this.#configAbove(dirname(folder), name);
  }

  #parsed(config: string): TypeScript.ParsedCommandLine {
    return getOrInsert(this.#configs, config, () => parseConfig(this.#ts, this.#files, config));
  }
}
