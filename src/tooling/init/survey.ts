// What `init` finds in a project, what it would change there, and what it leaves to the user.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { Manifest } from "../../project/config/manifest.ts";
import { ConfigError, isRecord } from "../../project/config/options.ts";
import { pathFrom, statFile } from "../../project/paths.ts";
import { Changes } from "../rewrite/changes.ts";
import { ConfigFile } from "../rewrite/config-file.ts";
import { Uneditable } from "../rewrite/config-shapes.ts";

const SCRIPT_EXTENSIONS = ["js", "mjs", "ts", "cjs", "mts", "cts"];

export class Survey {
  readonly manifest: Manifest;
  readonly changes = new Changes();
  /** What the user must do before macros work. */
  readonly steps: string[] = [];
  /** What is good to know. */
  readonly notes: string[] = [];

  constructor(manifest: Manifest) {
    this.manifest = manifest;
  }

  get root(): string {
    return this.manifest.folder;
  }

  /** The first of these files that the project has. `*` stands for the extension of a script. */
  find(...names: string[]): string | undefined {
    return names
      .flatMap((name) => SCRIPT_EXTENSIONS.map((extension) => name.replace("*", extension)))
      .map((name) => join(this.root, name))
      .find(statFile);
  }

  /** The project's folder and those above it, in which a workspace keeps what its packages share. */
  get folders(): string[] {
    const folders = [this.root];
    for (let last = this.root; dirname(last) !== last;) folders.push((last = dirname(last)));
    return folders;
  }

  /** The range that package.json asks for. */
  rangeOf(name: string): string | undefined {
    const { dependencies, devDependencies } = this.manifest.fields;
    const ranges = [devDependencies, dependencies].map((list) => isRecord(list) && list[name]);
    return ranges.find((range) => typeof range === "string");
  }

  dependsOn(name: string): boolean {
    return this.rangeOf(name) !== undefined;
  }

  /** The version that is installed, or else the least that package.json allows. */
  versionOf(name: string): string | undefined {
    const folders = createRequire(this.manifest.file).resolve.paths(name) ?? [];
    const installed = folders.map((folder) => join(folder, name, "package.json")).find(statFile);
    if (installed !== undefined) return JSON.parse(readFileSync(installed, "utf8")).version;
    return /^[~^=]?(\d+(?:\.\d+){0,2})/.exec(this.rangeOf(name) ?? "")?.[1];
  }

  /** The command that adds a dev dependency, with the project's package manager. */
  install(what: string): string {
    const locks = { pnpm: "pnpm-lock.yaml", yarn: "yarn.lock", bun: "bun.lock" };
    const manager = Object.entries(locks).find(([, lock]) =>
      this.folders.some((folder) => statFile(join(folder, lock))),
    );
    return `\`${manager ? `${manager[0]} add` : "npm install"} -D ${what}\``;
  }

  mentions(path: string, text: string): boolean {
    return readFileSync(path, "utf8").includes(text);
  }

  /** Makes all of `edit`'s changes to the config, or none. */
  edit(path: string, byHand: string, edit: (config: ConfigFile) => void): void {
    this.attempt(path, byHand, () => {
      const config = new ConfigFile(path, this.changes.read(path) ?? "");
      edit(config);
      this.changes.write(path, config.text);
    });
  }

  /** If the file cannot be changed safely, asks the user to do what `byHand` says. */
  attempt(path: string, byHand: string, change: () => void): void {
    try {
      change();
    } catch (error) {
      if (!(error instanceof Uneditable || error instanceof ConfigError)) throw error;
      const reason = error.message.replace(`${path}: `, "");
      this.steps.push(`${pathFrom(this.root, path)} is left as it is, since ${reason}. ${byHand}`);
    }
  }
}
