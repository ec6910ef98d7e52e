// Vite keeps pre-bundled packages until its config or the lockfile changes, and looks only when it
// starts. Those with macros also depend on our settings, and on the variables that they read.

import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { ResolvedConfig, Rolldown, ViteDevServer } from "vite";
import { cacheKey } from "../../project/config/cache-key.ts";
import { ConfigError } from "../../project/config/options.ts";
import { withSlashes } from "../../project/paths.ts";
import type { Project } from "../../project/project.ts";
import type { StylesheetLinker } from "../assets/stylesheets.ts";
import { rolldownHooks, type RolldownHost } from "../rollup/rolldown-hooks.ts";
import { fileOf } from "../shared/module-id.ts";
import type { Outcome } from "../shared/outcome.ts";
import { nameWith, PLUGIN_NAME } from "../shared/plugin-name.ts";

/** The pre-bundled packages of one environment. */
export class PreBundle implements StylesheetLinker {
  readonly project: Project;
  /** Changes with all that the packages depend on. */
  readonly name: string;
  readonly #settingsKey: string;
  /** Lists the variables that were read, for the next start. It exists only if macros were expanded. */
  readonly #record: string;
  /** By expanded file. The scanner's files are among them, which are not pre-bundled. */
  readonly #variables = new Map<string, readonly string[]>();

  constructor(project: Project, { cacheDir }: ResolvedConfig, environment: string) {
    const { settings } = project.currentSetup();
    this.project = project;
    this.#record = join(cacheDir, `${PLUGIN_NAME}-${environment}.txt`);
    const recorded = existsSync(this.#record) ? readFileSync(this.#record, "utf8") : "";
    this.name = nameWith(settings, recorded.split("\n"));
    this.#settingsKey = cacheKey(settings);
  }

  /** Vite leaves a package's CSS out of the bundle, to load it later. So it must be a file, which lasts as long. */
  specifierFor(path: string, content: string): string {
    const file = join(dirname(this.#record), PLUGIN_NAME, `${cacheKey({ path, content })}.css`);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, content);
    return withSlashes(file);
  }

  note(file: string, { output, variables }: Outcome): void {
    if (output !== undefined) this.#variables.set(file, variables);
  }

  /** Records what a new bundle of these modules was made from. */
  record(ids: Iterable<string>): void {
    const read = [...ids].map((id) => this.#variables.get(fileOf(id) ?? id)).filter((is) => !!is);
    if (read.length === 0) return rmSync(this.#record, { force: true });
    mkdirSync(dirname(this.#record), { recursive: true });
    writeFileSync(this.#record, [...new Set(read.flat())].toSorted().join("\n"));
  }

  /** Whether it holds expansions, and the settings are no longer those of the start. */
  isStale(): boolean {
    try {
      return (
        existsSync(this.#record) &&
        cacheKey(this.project.currentSetup().settings) !== this.#settingsKey
      );
    } catch (error) {
      // The next transform reports it.
      if (error instanceof ConfigError) return false;
      throw error;
    }
  }
}

/** @param preBundle Is asked late, since Vite wants the plugin before its config is resolved. */
export function preBundlingPlugin(
  preBundle: () => PreBundle,
  resolveWith: RolldownHost["resolveWith"],
): Rolldown.Plugin {
  return {
    name: PLUGIN_NAME,
    ...rolldownHooks({
      isPreBundling: true,
      projectFor: () => preBundle().project,
      resolveWith,
      stylesheets: { specifierFor: (...sheet) => preBundle().specifierFor(...sheet) },
      onOutcome: (file, outcome) => preBundle().note(file, outcome),
    }),
    writeBundle() {
      preBundle().record(this.getModuleIds());
    },
  };
}

/** Restarts the server, as Vite does for its own config, when `package.json` outdates a bundle. */
export function restartWhenStale(
  server: ViteDevServer,
  preBundles: readonly PreBundle[],
  watch: (file: string) => void,
): void {
  const { manifest } = preBundles[0].project.currentSetup();
  if (manifest) watch(manifest.file);
  server.watcher.on("all", (_event, file) => {
    if (basename(file) !== "package.json" || !preBundles.some((bundle) => bundle.isStale())) return;
    const { logger } = server.config;
    logger.info(`the options of ${PLUGIN_NAME} changed, restarting server...`, { timestamp: true });
    server.restart().catch((error: Error) => logger.error(error.message, { error }));
  });
}
