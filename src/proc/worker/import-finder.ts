// Finds what build-time code imports: in memory, by Node's and TypeScript's rules, or through the host.

import { isBuiltin } from "node:module";
import { isAbsolute } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { findInMemory, isRelative } from "../../project/resolve/file-candidates.ts";
import { Resolver } from "../../project/resolve/resolver.ts";
import { ask } from "./expander-link.ts";
import { currentOwner } from "./ownership.ts";

interface HostAlias {
  readonly specifier: string;
  readonly importer: string;
  readonly file: string | undefined;
}

export class ImportFinder {
  readonly resolver = new Resolver();
  readonly #inMemory: Readonly<Record<string, string>>;
  /** What the host has said so far. */
  readonly #aliases = new Map<string, HostAlias>();

  constructor(inMemory: Readonly<Record<string, string>> = {}) {
    this.#inMemory = inMemory;
  }

  /** Whether the host would still say the same. Its configuration may have been edited. */
  async isCurrent(): Promise<boolean> {
    const holds = async ({ specifier, importer, file }: HostAlias) =>
      (await askHost(specifier, importer)) === file;
    return (await Promise.all([...this.#aliases.values()].map(holds))).every(Boolean);
  }

  /** The file to run. */
  async find(specifier: string, importer: string): Promise<string | undefined> {
    return this.#findHere(specifier, importer) ?? this.#aliased(specifier, importer);
  }

  /** The file to read macros from. */
  findMacros(
    specifier: string,
    importer: string,
  ): string | undefined | Promise<string | undefined> {
    const file = findInMemory(this.#inMemory, specifier, importer);
    if (file !== undefined) return file;
    const resolution = this.resolver.resolve(specifier, importer);
    return resolution.missingFiles === undefined
      ? resolution.file
      : this.#aliased(specifier, importer);
  }

  /** `import.meta.resolve`. As in Node, a path need not lead to a file. */
  urlOf(specifier: string, importer: string): string {
    if (isBuiltin(specifier)) return specifier.replace(/^(?:node:)?/, "node:");
    const file = this.#findHere(specifier, importer);
    if (file !== undefined) return pathToFileURL(file).href;
    if (isRelative(specifier) || isAbsolute(specifier) || URL.canParse(specifier))
      return new URL(specifier, pathToFileURL(importer)).href;
    const error = new Error(`"${specifier}" is not found from ${importer}`);
    throw Object.assign(error, { code: "ERR_MODULE_NOT_FOUND" });
  }

  #findHere(written: string, importer: string): string | undefined {
    const specifier = written.startsWith("file:") ? fileURLToPath(written) : written;
    return (
      findInMemory(this.#inMemory, specifier, importer) ??
      this.resolver.findModule(specifier, importer, ["node", "import"])
    );
  }

  async #aliased(specifier: string, importer: string): Promise<string | undefined> {
    if (isRelative(specifier)) return undefined;
    const file = await askHost(specifier, importer);
    this.#aliases.set(`${specifier}\0${importer}`, { specifier, importer, file });
    return file;
  }
}

async function askHost(specifier: string, importer: string): Promise<string | undefined> {
  const job = currentOwner()?.job ?? 0;
  const answer = await ask((id) => ({ kind: "resolve", job, id, specifier, importer }));
  return answer.kind === "data" && typeof answer.data === "string" ? answer.data : undefined;
}
