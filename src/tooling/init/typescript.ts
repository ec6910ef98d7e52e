// Connects the editor through the tsconfig, and puts `check` and `build` in the place of `tsc`.

import { readdirSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { findManifest } from "../../project/config/manifest.ts";
import { isRecord } from "../../project/config/options.ts";
import { MACRO_EXTENSIONS } from "../../project/paths.ts";
import type { ConfigFile, KeyPath } from "../rewrite/config-file.ts";
import { isString } from "../rewrite/script.ts";
import { isSolution, projectsOf, readTsconfig, tsconfigAt } from "../rewrite/tsconfig.ts";
import { addTwins } from "./bundlers.ts";
import type { Survey } from "./survey.ts";

const PLUGIN = { name: "macro-rules" };
const MAPPER = { package: "macro-rules", extensions: MACRO_EXTENSIONS };

const TSCONFIG_BY_HAND = `Add:
  "compilerOptions": { "plugins": [{ "name": "macro-rules" }] },
  "contentMappers": [{ "package": "macro-rules", "extensions": [".tsm", ".tsmx"] }]`;

/** `tsc` as a command, with its arguments: after variables, or in the quotes of `concurrently`. */
const TSC =
  /(?<=(?:^|&|\|\||;|concurrently .*["'])\s*(?:cross-env +)?(?:\w+=\S+ +)*)(?:(?:npx|bunx|pnpm exec) +)?tsc((?: +[\w./@-]+)*)(?=\s*(?:$|&|\|\||;|["']))/g;
/** These choose between our commands, or change nothing in what is checked or written. */
const NEEDLESS_FLAG =
  /^--(?:noEmit|emitDeclarationOnly|pretty|preserveWatchOutput|verbose|force|incremental)$/;

export function connectEditor(survey: Survey): void {
  const root = survey.find("tsconfig.json");
  if (root === undefined) return;
  for (const path of projectsOf(root)) {
    if (findManifest(dirname(path))?.file !== survey.manifest.file) continue;
    survey.edit(path, TSCONFIG_BY_HAND, (config) => {
      const tsconfig = readTsconfig(path);
      const { files = [], include, compilerOptions, contentMappers = [] } = tsconfig;
      // Tools load their configs themselves, so there are no macros in those.
      const isForTools = [...files, ...(include ?? [])].every((name) => name.includes(".config."));
      if (isSolution(tsconfig) || (isForTools && (include ?? tsconfig.files))) return;
      const plugins = compilerOptions?.plugins ?? [];
      if (!plugins.some(({ name }) => name === PLUGIN.name))
        extend(config, ["compilerOptions", "plugins"], plugins, PLUGIN);
      if (!contentMappers.some((mapper) => mapper.package === MAPPER.package))
        extend(config, ["contentMappers"], contentMappers, MAPPER);
      addTwinsToFileLists(config);
    });
  }
  // Such as tsconfig.build.json, which only a script names.
  for (const name of readdirSync(survey.root).filter((it) => /^tsconfig\..+\.json$/.test(it)))
    survey.edit(
      join(survey.root, name),
      "List `.tsm` beside `.ts` in its patterns.",
      addTwinsToFileLists,
    );
  survey.notes.push('For VS Code, install the extension: see "VS Code" in docs/tooling.md.');
}

function addTwinsToFileLists(config: ConfigFile): void {
  for (const key of ["include", "exclude"]) addTwins(config, [key]);
}

/** A list replaces the one that a tsconfig inherits, so a new one repeats that. */
function extend(config: ConfigFile, path: KeyPath, inherited: readonly unknown[], item: unknown) {
  config.setDefault(path, inherited);
  config.add(path, item);
}

export function replaceTsc(survey: Survey): void {
  const { file, fields } = survey.manifest;
  for (const [name, script] of Object.entries(isRecord(fields.scripts) ? fields.scripts : {})) {
    if (typeof script !== "string") continue;
    // After `cd`, it is not known which tsconfig is meant.
    const replaced = /\bcd\s/.test(script)
      ? script
      : script.replace(TSC, (tsc, args: string) => commandFor(args, survey.root) ?? tsc);
    const byHand = `In the script "${name}", run \`macro-rules check\` in the place of \`tsc --noEmit\`, and \`macro-rules build\` where \`tsc\` writes files.`;
    if (/(?<![\w./-])tsc(?![\w.:-])(?<!:tsc|run tsc)/.test(replaced)) survey.steps.push(byHand);
    if (/(?<![\w-])(?:tsx|ts-node) /.test(script))
      survey.steps.push(
        `In the script "${name}", run files that use macros with \`macro-rules run\`.`,
      );
    if (replaced === script) continue;
    survey.edit(file, byHand, (config) => {
      const literal = config.get(["scripts", name]).find(isString);
      if (literal) config.edit((edited) => edited.setString(literal, replaced));
    });
  }
}

/** The command that does what `tsc` does with these arguments, if there is one. */
function commandFor(args: string, folder: string): string | undefined {
  const words = args.split(" ").filter(Boolean);
  const has = (...flags: string[]): boolean => flags.some((flag) => words.includes(flag));
  const kept = words.filter(
    (word) =>
      !NEEDLESS_FLAG.test(word) && !(word === "--declaration" && has("--emitDeclarationOnly")),
  );
  const takesPath = (index: number): boolean =>
    has("-b", "--build") || /^(?:-p|--project|--declarationDir)$/.test(words[index - 1] ?? "");
  const isKnown = (word: string, index: number): boolean =>
    word.startsWith("-")
      ? !kept.includes(word) || /^(?:-[bpw]|--build|--project|--watch)$/.test(word)
      : takesPath(index) && !/^(?:true|false)$/.test(word);
  if (!words.every(isKnown)) return undefined;

  const paths = words.filter((word) => !word.startsWith("-"));
  const command = has("--emitDeclarationOnly")
    ? "check --declaration"
    : has("--noEmit") ||
        (paths.length > 0 ? paths : ["."]).every((path) => emitsNothing(resolve(folder, path)))
      ? "check"
      : "build";
  return ["macro-rules", command, ...kept].join(" ");
}

/** If that cannot be told, `build` is right either way: it obeys `noEmit`. */
function emitsNothing(project: string): boolean {
  const path = tsconfigAt(project);
  try {
    const tsconfigs = path === undefined ? [] : projectsOf(path).map(readTsconfig);
    return (
      path !== undefined && tsconfigs.every((it) => isSolution(it) || it.compilerOptions?.noEmit)
    );
  } catch {
    return false;
  }
}
