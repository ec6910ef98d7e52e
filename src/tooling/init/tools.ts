// ESLint, Prettier, Jest and Git.

import { existsSync } from "node:fs";
import { join } from "node:path";
import type * as oxc from "oxc-parser";
import { statFile } from "../../project/paths.ts";
import { type ConfigFile, isOwnEntry } from "../rewrite/config-file.ts";
import { nameOf, Uneditable } from "../rewrite/config-shapes.ts";
import { missingTwins } from "../rewrite/globs.ts";
import { isString, lineBreakOf } from "../rewrite/script.ts";
import type { Survey } from "./survey.ts";

const PRETTIER_PLUGIN = "macro-rules/prettier";
const PRETTIER_CONFIGS = [
  ...["", ".json", ".yaml", ".yml", ".json5", ".*", ".toml"].map((end) => `.prettierrc${end}`),
  "prettier.config.*",
];

const GIT_ATTRIBUTES = { "*.tsm": "TypeScript", "*.tsmx": "TSX" };

export function connectEslint(survey: Survey): void {
  const isTyped = ["typescript-eslint", "typescript"].some((name) => survey.dependsOn(name));
  const configs = `configs.${isTyped ? "recommended" : "javascript"}`;
  const byHand = `Add, after typescript-eslint's configs:\n  import macroRules from "macro-rules/eslint";\n  ...macroRules.${configs}`;
  const path = survey.find("eslint.config.*");
  if (path === undefined) {
    if (survey.find(".eslintrc", ".eslintrc.*", ".eslintrc.json", ".eslintrc.yml"))
      survey.steps.push(`ESLint needs an eslint.config.js for macros. ${byHand}`);
    return;
  }
  if (isTyped && survey.versionOf("typescript-eslint") === undefined) {
    const install = survey.install("typescript-eslint");
    survey.steps.push(
      `ESLint needs typescript-eslint for macros. Run ${install}, and then this again.`,
    );
    return;
  }
  survey.edit(path, byHand, (config) => {
    if (config.strings.some(({ value }) => isOwnEntry(value))) return;
    eslintListOf(config);
    const item = `...${config.importDefault("macro-rules/eslint")}.${configs}`;
    config.edit((script) => {
      const { list, items } = eslintListOf(config);
      const last = items.findLastIndex((it) => /ts_?eslint|\bts\.|parser/i.test(script.textOf(it)));
      script.addItem(list, last < 0 ? items : items.slice(0, last + 1), item, "last");
    });
    while (isTyped && addTwinToFiles(config));
  });
}

/** The configs are the items of a list, or the arguments of `defineConfig` or `tseslint.config`. */
function eslintListOf(config: ConfigFile): { list: oxc.Node; items: oxc.Node[] } {
  const [value, other] = config.exported;
  const isCall =
    value.type === "CallExpression" && /^(?:defineC|c)onfig$/.test(nameOf(value.callee) ?? "");
  const list =
    isCall && value.arguments.length === 1 && value.arguments[0].type === "ArrayExpression"
      ? value.arguments[0]
      : value;
  if (other === undefined && list.type === "ArrayExpression")
    return { list, items: list.elements.filter((element) => element !== null) };
  if (other === undefined && isCall && value.arguments.length > 0)
    return { list, items: value.arguments };
  throw new Uneditable("its list of configs is computed");
}

/** Rules that are for `.ts` files are for `.tsm` files too. Tells whether a pattern was missing. */
function addTwinToFiles(config: ConfigFile): boolean {
  const before = config.text;
  config.edit((script) => {
    for (const node of script.nodes) {
      if (node.type !== "Property" || node.value.type !== "ArrayExpression") continue;
      if (nameOf(node.key) !== "files" && nameOf(node.key) !== "ignores") continue;
      const items = node.value.elements.filter((element) => element !== null);
      const [twin] = missingTwins(items.filter(isString).map(({ value }) => value));
      if (twin !== undefined) script.addItem(node.value, items, script.quote(twin), "last");
    }
  });
  return config.text !== before;
}

export function connectPrettier(survey: Survey): void {
  const byHand = `Add "${PRETTIER_PLUGIN}" as the last of Prettier's \`plugins\`.`;
  const isInManifest = survey.manifest.fields.prettier !== undefined;
  const path = isInManifest ? survey.manifest.file : survey.find(...PRETTIER_CONFIGS);
  if (path === undefined) {
    if (!survey.dependsOn("prettier")) return;
    // A config here would hide that of the workspace.
    const isInherited = survey.folders.slice(1).some((it) => statFile(join(it, "package.json")));
    if (isInherited) survey.steps.push(byHand);
    else
      survey.changes.write(
        join(survey.root, ".prettierrc"),
        `{\n  "plugins": ["${PRETTIER_PLUGIN}"]\n}\n`,
      );
    return;
  }
  if (survey.mentions(path, PRETTIER_PLUGIN)) return;
  survey.edit(path, byHand, (config) =>
    config.add(isInManifest ? ["prettier", "plugins"] : ["plugins"], PRETTIER_PLUGIN),
  );
}

export function connectJest(survey: Survey): void {
  const own = survey.find("jest.config.*", "jest.config.json");
  if (own === undefined && !survey.dependsOn("jest")) return;
  const at = own === undefined ? ["jest"] : [];
  const byHand =
    'Let `preset: "macro-rules"` compile the tests in the place of other transformers.';
  survey.edit(own ?? survey.manifest.file, byHand, (config) => {
    if (config.strings.some(({ value }) => value === "macro-rules/jest")) return;
    const presets = config.get([...at, "preset"]);
    if (presets.some((preset) => nameOf(preset) === "macro-rules")) return;
    if (presets.length > 0 || config.get([...at, "transform"]).length > 0)
      throw new Uneditable("it has a transformer already");
    config.setDefault([...at, "preset"], "macro-rules");
  });
  const babel = "@babel/plugin-transform-modules-commonjs";
  if (!survey.dependsOn(babel))
    survey.steps.push(`Unless Jest runs ES modules, it needs ${survey.install(`${babel}@7`)}.`);
}

/** GitHub then highlights these files, and counts them as TypeScript. */
export function connectGit(survey: Survey): void {
  const isTracked = survey.folders.some((folder) => existsSync(join(folder, ".git")));
  if (!isTracked && !survey.find(".gitignore", ".gitattributes")) return;
  const path = join(survey.root, ".gitattributes");
  const lines = Object.entries(GIT_ATTRIBUTES).map(
    ([pattern, language]) => `${pattern} linguist-language=${language}`,
  );
  survey.attempt(path, `Add:\n  ${lines.join("\n  ")}`, () => {
    const text = survey.changes.read(path) ?? "";
    if (/\.tsm.*linguist-language/.test(text)) return;
    const start = text === "" || text.endsWith("\n") ? [] : [""];
    survey.changes.write(path, text + [...start, ...lines, ""].join(lineBreakOf(text)));
  });
}
