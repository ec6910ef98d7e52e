// Next.js takes no plugin, so Turbopack is given the loader.

import { Expression } from "../rewrite/config-file.ts";
import { Uneditable } from "../rewrite/config-shapes.ts";
import { isString } from "../rewrite/script.ts";
import type { Survey } from "./survey.ts";

export const LOADER = "macro-rules/loader";

/** Turbopack's own, which a list replaces, and then ours. */
export const RESOLVE_EXTENSIONS = ".tsx .ts .jsx .js .mjs .json .tsm .tsmx".split(" ");

const RULES = {
  "*.{tsm,tsmx}": { loaders: [LOADER], as: "*?.js" },
  "*.{ts,tsx}": { loaders: [LOADER], condition: { not: "foreign" } },
};

const BY_HAND = 'Add the loader: see "Next.js" in docs/hosts.md.';

export function connectNext(survey: Survey): void {
  if (!survey.dependsOn("next")) return;
  const path = survey.find("next.config.*");
  if (path !== undefined && survey.mentions(path, LOADER)) return;
  const isOlder = Number.parseInt(survey.versionOf("next") ?? "") < 16;
  if (path === undefined || isOlder || survey.mentions(survey.manifest.file, "--webpack"))
    return void survey.steps.push(`Next.js is not set up. ${BY_HAND}`);
  survey.edit(path, BY_HAND, (config) => {
    for (const keys of [["turbopack"], ["turbopack", "rules"]])
      config.setDefault(keys, new Expression("{}"));
    for (const [pattern, rule] of Object.entries(RULES)) {
      const keys = ["turbopack", "rules", pattern];
      if (config.get(keys).length > 0) throw new Uneditable(`it has a rule for ${pattern}`);
      config.setDefault(keys, rule);
    }
    const extensions = ["turbopack", "resolveExtensions"];
    config.setDefault(extensions, RESOLVE_EXTENSIONS);
    for (const extension of [".tsm", ".tsmx"])
      if (!config.stringsAt(extensions).includes(extension)) config.add(extensions, extension);
    if (survey.find("tsconfig.json") && checkAfterBuild(survey))
      config.setDefault(["typescript", "ignoreBuildErrors"], true);
  });
}

/** Next's own type check knows no macros. It writes types that ours reads, so ours comes after it. */
function checkAfterBuild(survey: Survey): boolean {
  const byHand =
    "Next's type check knows no macros. Set `typescript.ignoreBuildErrors`, and run `macro-rules check` after `next build`.";
  let isAdded = false;
  survey.edit(survey.manifest.file, byHand, (config) => {
    const literal = config.get(["scripts", "build"]).find(isString);
    const script = literal?.value.replace(
      /\bnext build\b(?: +-[\w-]+)*(?= *(?:$|&&))/,
      "$& && macro-rules check",
    );
    if (!literal || !script || script === literal.value)
      throw new Uneditable("its script `build` is not `next build`");
    config.edit((edited) => edited.setString(literal, script));
    isAdded = true;
  });
  return isAdded;
}
