// One plugin serves Bun's bundler and its run time.

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { isDebug } from "../../project/config/default-cfg.ts";
import type { Options } from "../../project/config/options.ts";
import { checkVersion } from "../../project/config/peer-versions.ts";
import { isInNodeModules } from "../../project/paths.ts";
import { Project } from "../../project/project.ts";
import { OWN_ENTRIES } from "../../project/resolve/own-entries.ts";
import { Resolver } from "../../project/resolve/resolver.ts";
import { dialectOf, isMacroPath } from "../../syntax/source.ts";
import { STYLESHEET_ID, Stylesheets } from "../assets/stylesheets.ts";
import { LOADED_BY_ANOTHER } from "../shared/components.ts";
import {
  COMPONENT_ID,
  expandableFileOf,
  fileOf,
  SOURCE_ID,
  sourceFileOf,
} from "../shared/module-id.ts";
import { PLUGIN_NAME } from "../shared/plugin-name.ts";
import { printDiagnostics } from "../shared/terminal.ts";
import { transform, transformSync } from "../shared/transform.ts";

export interface BunPlugin {
  readonly name: string;
  setup(build: BunBuilder): void;
}

/** The part of Bun's `PluginBuilder` that is used here. At run time it has no `config`. */
export interface BunBuilder {
  readonly config?: {
    readonly define?: Record<string, string>;
    readonly target?: string;
  };
  onResolve(
    where: { filter: RegExp },
    hook: (request: { path: string; importer: string }) => { path: string } | undefined,
  ): unknown;
  onLoad(
    where: { filter: RegExp },
    hook: (module: { path: string }) => BunSource | Promise<undefined> | undefined,
  ): unknown;
}

export interface BunSource {
  readonly contents: string;
  readonly loader: "js" | "jsx" | "ts" | "tsx" | "css";
}

const READS_NO_MAP =
  "macro-rules: the option `mapTemplates` has no effect, since Bun reads no source map from a plugin.";

export function bunPlugin(options: Options): BunPlugin {
  return {
    name: PLUGIN_NAME,
    setup(build) {
      checkVersion("bun", process.versions.bun ?? "", "bun");
      const { config } = build;
      const cfg = { debug: isDebug(config?.define), test: !config && isBunTest() };
      const project = Project.for(options, { directory: process.cwd(), cfg });
      if (project.currentSetup().settings.mapTemplates) console.warn(READS_NO_MAP);
      const conditions = [config ? (config.target ?? "browser") : "bun", "import"];
      const stylesheets = config && addStylesheets(build);
      build.onResolve({ filter: /./ }, ({ path, importer }) => {
        const file = findForBun(path, fileOf(importer) ?? resolve("index.js"), conditions);
        return file === undefined ? undefined : { path: file };
      });
      build.onLoad({ filter: SOURCE_ID }, ({ path }) => load(project, path, stylesheets));
      build.onLoad({ filter: COMPONENT_ID }, ({ path }) => refuseCalls(project, path));
    },
  };
}

/** `bun test` leaves no other trace. */
function isBunTest(): boolean {
  return process.env.NODE_ENV === "test";
}

/** Only what Bun would not find, or might leave external. */
function findForBun(specifier: string, importer: string, conditions: string[]): string | undefined {
  if (OWN_ENTRIES.has(specifier)) return OWN_ENTRIES.get(specifier);
  if (isInNodeModules(importer) && /\.[cm]?js$/.test(importer)) return undefined;
  // Bun may run for long, and is told of no change, so nothing is remembered.
  const file = new Resolver().findModule(specifier, importer, conditions);
  return file !== undefined && isMacroPath(file) ? file : undefined;
}

function addStylesheets(build: BunBuilder): Stylesheets {
  const stylesheets = new Stylesheets();
  build.onResolve({ filter: STYLESHEET_ID }, ({ path, importer }) => {
    const id = stylesheets.idOf(path, importer);
    return id === undefined ? undefined : { path: id };
  });
  build.onLoad({ filter: STYLESHEET_ID }, ({ path }) => {
    const contents = stylesheets.contentOf(path);
    return contents === undefined ? undefined : { contents, loader: "css" };
  });
  return stylesheets;
}

/** Only the bundler has `stylesheets`. */
function load(project: Project, id: string, stylesheets?: Stylesheets): BunSource | undefined {
  const file = sourceFileOf(id);
  if (file === undefined) return undefined;
  const source = readFileSync(file, "utf8");
  // Bun.build would not apply the tsconfig to a file that a plugin has found.
  const compile = stylesheets !== undefined && isMacroPath(file) && { target: "esnext" };
  const request = { project, resolver: new Resolver(), file, source, compile, stylesheets };
  const { output, error, warnings } = transformSync(request);
  printDiagnostics(warnings);
  if (error) throw error;
  if (output === undefined && !isMacroPath(file)) return undefined;
  const { typescript, jsx } = dialectOf(file);
  return {
    contents: output?.code ?? source,
    loader: compile ? "js" : typescript ? (jsx ? "tsx" : "ts") : "jsx",
  };
}

async function refuseCalls(project: Project, id: string): Promise<undefined> {
  const file = expandableFileOf(id);
  if (file === undefined) return;
  const source = readFileSync(file, "utf8");
  const request = { project, resolver: new Resolver(), file, source, compile: false };
  const { error } = await transform(
    { ...request, exclusion: LOADED_BY_ANOTHER },
    async () => undefined,
  );
  if (error) throw error;
}
