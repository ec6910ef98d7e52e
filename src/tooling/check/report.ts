import { pathFrom } from "../../project/paths.ts";
import { Source } from "../../syntax/source.ts";
import type { Problem } from "../view/problem.ts";

/** What one check has found, in tsc's order and format. */
export class Report {
  /** By their lines: projects that share a file find its problems twice. */
  readonly #problems = new Map<string, Problem>();
  readonly #sources = new Map<string, Source>();
  readonly #textOf: (file: string) => string;

  constructor(textOf: (file: string) => string) {
    this.#textOf = textOf;
  }

  get errorCount(): number {
    return [...this.#problems.values()].filter(({ severity }) => severity === "error").length;
  }

  add(problems: readonly Problem[]): void {
    for (const problem of problems) {
      const { file, start, severity, code, message } = problem;
      const place = file === undefined ? "" : `${this.spell(file, start)}: `;
      this.#problems.set(`${place}${severity} TS${code}: ${message}\n`, problem);
    }
  }

  spell(file: string, offset: number): string {
    if (!this.#sources.has(file))
      this.#sources.set(file, new Source(file, pathFrom(process.cwd(), file), this.#textOf(file)));
    const source = this.#sources.get(file)!;
    const { line, column } = source.locate(offset);
    return `${source.name}(${line},${column})`;
  }

  toString(): string {
    return [...this.#problems]
      .sort(([, a], [, b]) => compareFiles(a.file, b.file) || a.start - b.start || a.code - b.code)
      .map(([lines]) => lines)
      .join("");
  }
}

function compareFiles(a = "", b = ""): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
