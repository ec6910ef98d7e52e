// TypeScript transforms a file again only if its text or the project's identity changes, and asks
// what to watch before it has named any file. So the project's files are found and expanded first.

import { createHash } from "node:crypto";
import { dirname, join, resolve } from "node:path";
import { ConfigError } from "../../project/config/options.ts";
import { withSlashes } from "../../project/paths.ts";
import { picomatch } from "../../project/lazy-imports.ts";
import { isMacroPath } from "../../syntax/source.ts";
import { listFolder } from "../check/program-files.ts";
import { Hints } from "../editor/hints.ts";
import { readText, Views } from "../view/views.ts";
import { writeHints } from "./hints.ts";
import { type MappedOutput, outputOf } from "./output.ts";
import { withExtensions } from "./specifiers.ts";

export interface Opened {
  readonly configIdentity: string;
  readonly watchedFiles: readonly string[];
}

export class MappedProject {
  /** `undefined` for files that no tsconfig covers. */
  readonly #folder: string | undefined;
  readonly #views: Views;
  /** Those that TypeScript has asked for. An import may lead beyond the tsconfig's `include`. */
  readonly #transformed = new Set<string>();

  constructor(config: string) {
    this.#folder = config === "" ? undefined : dirname(resolve(config));
    this.#views = new Views(this.#folder ?? process.cwd());
  }

  open(): Opened {
    this.#views.refresh();
    const files = new Set([...this.#included(), ...this.#transformed]);
    for (const file of files) {
      const text = readText(file);
      if (text !== undefined) this.#views.orProblem(file, text);
    }
    const inputs = this.#views.inputs();
    // When a caller is saved, it may have come to depend on another file.
    const watchedFiles = [...new Set([...files, ...inputs.keys()])].toSorted().map(withSlashes);
    const state = JSON.stringify([watchedFiles, [...inputs].toSorted()]);
    return { configIdentity: createHash("sha256").update(state).digest("hex"), watchedFiles };
  }

  transform(fileName: string, content: string): MappedOutput {
    const file = resolve(fileName);
    this.#transformed.add(file);
    this.#views.refresh();
    const view = withExtensions(this.#views.orProblem(file, content), this.#views.resolver);
    const surroundings = this.#views.surroundingsOf(file);
    if (surroundings === undefined) return outputOf(view, []);
    const { code, projections } = writeHints(view, new Hints(content, view, surroundings));
    return outputOf({ ...view, code }, projections);
  }

  /** Expanding may run build-time code, so files that the tsconfig leaves out are left alone. */
  #included(): string[] {
    const found = this.#folder === undefined ? [] : macroFilesIn(this.#folder);
    return found.filter((file) => {
      try {
        const { files, include, exclude } = this.#views.resolver.findTsconfig(file)?.tsconfig ?? {};
        const isIncluded = include === undefined ? files === undefined : matches(file, include);
        return matches(file, files) || (isIncluded && !matches(file, exclude));
      } catch (error) {
        // TypeScript reports a tsconfig that cannot be read.
        if (error instanceof ConfigError) return false;
        throw error;
      }
    });
  }
}

function macroFilesIn(folder: string): string[] {
  const { files, directories, symlinks } = listFolder(folder);
  const searched = directories.filter(
    (name) => name !== "node_modules" && !name.startsWith(".") && !symlinks.includes(name),
  );
  return [
    ...files.filter(isMacroPath).map((name) => join(folder, name)),
    ...searched.flatMap((name) => macroFilesIn(join(folder, name))),
  ];
}

/** The patterns are absolute. A tsconfig knows no special characters but `*` and `?`. */
function matches(file: string, patterns: readonly string[] = []): boolean {
  const globs = patterns.map((each) => withSlashes(each).replace(/[()[\]{}!+@|]/g, "\\$&"));
  const withContents = globs.flatMap((glob) => [glob, `${glob}/**`]);
  return picomatch().isMatch(withSlashes(file), withContents, { dot: true });
}
