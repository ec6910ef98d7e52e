// Takes out of a project's configs what `init` put there, or what a user wrote in its place.

import { basename, dirname, resolve } from "node:path";
import type * as oxc from "oxc-parser";
import { MACRO_EXTENSIONS } from "../../project/paths.ts";
import { LOADER, RESOLVE_EXTENSIONS } from "../init/next.ts";
import type { Changes } from "../rewrite/changes.ts";
import { ConfigFile, isOwnEntry } from "../rewrite/config-file.ts";
import { nameOf, Uneditable } from "../rewrite/config-shapes.ts";
import { macroTwinOf } from "../rewrite/globs.ts";
import { countNames } from "../rewrite/imports.ts";
import { childrenOf, isString, nodesIn, type Script } from "../rewrite/script.ts";
import { projectsOf, tsconfigAt } from "../rewrite/tsconfig.ts";

const JSON_CONFIG = /^(?:package|[jt]sconfig.*|jest\.config)\.json$|^\.prettierrc(?:\.json5?)?$/;
const SCRIPT = /\.[cm]?[jt]s$/;
const PLUGIN_ENTRY = /^macro-rules\/(?!std$|proc$|runtime$|register$)/;
const COMMAND = /(?:npx +)?macro-rules (check|build)((?: +[\w./@=-]+)*)/g;

/** What is not understood stays, for the list of leftovers to name. */
export function disconnect(file: string, changes: Changes): void {
  const name = basename(file);
  if (name === ".gitattributes") return removeAttributes(file, changes);
  if (!JSON_CONFIG.test(name) && !SCRIPT.test(name)) return;
  const text = changes.read(file);
  if (text === undefined || !/macro-rules|"macros"/.test(text)) return;
  try {
    const config = new ConfigFile(file, text);
    const isConfig = JSON_CONFIG.test(name) || /\.config\.|^\.prettierrc/.test(name);
    config.edit((script) => removePlugins(script));
    if (isConfig) config.edit((script) => removeAll(script, isOwnSetting));
    if (name === "package.json") config.edit((script) => restoreTsc(script, config, dirname(file)));
    changes.write(file, config.text);
  } catch (error) {
    if (!(error instanceof Uneditable)) throw error;
  }
}

function removeAttributes(file: string, changes: Changes): void {
  const text = changes.read(file) ?? "";
  const rest = text.replace(/^\*\.tsmx? +linguist-language=\w+(?:\r?\n|$)/gm, "");
  if (rest === "" && text !== "") changes.remove(file);
  else changes.write(file, rest);
}

/** An import of a plugin goes if all its uses are items of lists, as `macroRules()` in `plugins`. */
function removePlugins(script: Script): void {
  const counts = countNames(script);
  const items = script.nodes.flatMap(itemsOf);
  const uses = new Set<oxc.Node>();
  for (const statement of script.program.body) {
    const name = pluginImportedBy(statement);
    const own = items.filter((item) => name !== undefined && rootNameOf(item) === name);
    if (name === undefined || own.length + 1 !== counts.get(name)) continue;
    script.remove(statement);
    const next = script.program.body.find(({ start }) => start > statement.start);
    // It stood alone above a blank line.
    if (
      statement === script.program.body[0] &&
      next &&
      script.text.slice(statement.end, next.start).trim() === ""
    )
      script.output.remove(statement.start, next.start);
    for (const item of own) uses.add(item);
  }
  removeAll(script, (node) => uses.has(node));
}

function pluginImportedBy(statement: oxc.Node): string | undefined {
  if (!/^(?:Import|Variable)Declaration$/.test(statement.type)) return undefined;
  const parts = childrenOf(statement);
  const [binding] = parts.flatMap(childrenOf);
  const strings = nodesIn(statement).filter(isString);
  const isPlugin = strings.length === 1 && PLUGIN_ENTRY.test(strings[0].value);
  return isPlugin && parts.filter((it) => !isString(it)).length === 1 ? nameOf(binding) : undefined;
}

/** `a` in `a()`, `a.b` and `...a.b`. */
function rootNameOf(node: oxc.Node): string | undefined {
  if (node.type === "SpreadElement") return rootNameOf(node.argument);
  if (node.type === "CallExpression") return rootNameOf(node.callee);
  if (node.type === "MemberExpression") return rootNameOf(node.object);
  return node.type === "Identifier" ? node.name : undefined;
}

function isOwnSetting(node: oxc.Node, siblings: readonly oxc.Node[], owner?: string): boolean {
  if (isString(node)) {
    const isTwin = siblings.some((it) => isString(it) && macroTwinOf(it.value) === node.value);
    return (
      isTwin ||
      MACRO_EXTENSIONS.includes(node.value) ||
      (owner === "plugins" && isOwnEntry(node.value))
    );
  }
  if (node.type === "ObjectExpression") {
    const isListed = owner === "plugins" || owner === "contentMappers";
    return (
      isListed && node.properties.flatMap(childrenOf).some((it) => nameOf(it) === "macro-rules")
    );
  }
  if (node.type !== "Property") return false;
  const [key, value] = [nameOf(node.key), nameOf(node.value)];
  if (key === "macro-rules") return node.value.type === "ObjectExpression";
  if (key === "resolveExtensions")
    return stringsOf(node.value).join() === RESOLVE_EXTENSIONS.join();
  if (owner === "rules")
    return itemsOf(node.value).some(
      (it) => it.type === "Property" && stringsOf(it.value).join() === LOADER,
    );
  if (key === "preset") return value === "macro-rules";
  // The condition of `exports`, and not a script of that name.
  return key === "macros" && owner !== "scripts" && value?.startsWith("./") === true;
}

function stringsOf(list: oxc.Node): string[] {
  return itemsOf(list).flatMap((item) => (isString(item) ? item.value : []));
}

function itemsOf(node: oxc.Node): oxc.Node[] {
  if (node.type === "ObjectExpression") return node.properties;
  if (node.type === "ArrayExpression") return node.elements.filter((item) => item !== null);
  const isList =
    node.type === "CallExpression" && /^(?:defineC|c)onfig$/.test(nameOf(node.callee) ?? "");
  return isList ? node.arguments : [];
}

type IsRemoved = (node: oxc.Node, siblings: readonly oxc.Node[], owner?: string) => boolean;

/** Removes items from lists and objects, and then the properties that this leaves empty. */
function removeAll(script: Script, isRemoved: IsRemoved): void {
  const removedOf = (list: oxc.Node, owner?: string): oxc.Node[] =>
    itemsOf(list).filter((item, _, items) => isRemoved(item, items, owner) || isEmptied(item));
  const isEmptied = (item: oxc.Node): boolean => {
    if (item.type !== "Property" || item.value.type === "CallExpression") return false;
    const { start, end } = item;
    const count = removedOf(item.value, nameOf(item.key)).length;
    const hasComment = script.comments.some((it) => start < it.start && it.end < end);
    return count > 0 && count === itemsOf(item.value).length && !hasComment;
  };
  const visit = (node: oxc.Node, owner?: string): void => {
    const removed = removedOf(node, owner);
    script.removeItems(itemsOf(node), removed);
    for (const child of childrenOf(node))
      if (!removed.includes(child))
        visit(child, node.type === "Property" ? nameOf(node.key) : undefined);
  };
  visit(script.program);
}

function restoreTsc(script: Script, config: ConfigFile, folder: string): void {
  for (const literal of config
    .get(["scripts"])
    .flatMap((it) => nodesIn(it))
    .filter(isString)) {
    const text = literal.value.replace(COMMAND, (_, command, args) =>
      tscFor(command, args, folder),
    );
    if (text !== literal.value) script.setString(literal, text);
  }
}

function tscFor(command: string, args: string, folder: string): string {
  const rest = args.replace(/ +--cfg[ =]+\S+/g, "");
  if (rest.includes("--declaration")) {
    const flag = /--declaration(?!Dir)/.test(rest) ? "" : " --declaration";
    return `tsc --emitDeclarationOnly --noEmit false${flag}${rest}`;
  }
  if (/ (?:-b|--build)\b/.test(rest)) return `tsc${rest}`;
  const project = / (?:-p|--project) +(\S+)/;
  const tsconfig = tsconfigAt(resolve(folder, project.exec(rest)?.[1] ?? "."));
  // Only with `-b` does tsc follow references.
  if (tsconfig && projectsOf(tsconfig).length > 1) return `tsc -b${rest.replace(project, " $1")}`;
  return command === "check" ? `tsc --noEmit${rest}` : `tsc${rest}`;
}
