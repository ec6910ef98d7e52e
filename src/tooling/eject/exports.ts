// What a plain module exports, and takes from others.

import type * as oxc from "oxc-parser";
import { nameOf } from "../rewrite/config-shapes.ts";
import { nodesIn, type Script } from "../rewrite/script.ts";
import { STD } from "../standalone/linker.ts";

/** The expander lists the helpers that it exports at the end. A person writes `export` before each. */
export function withExportsInPlace(script: Script, source: string): Script {
  const { body } = script.program;
  for (const node of body) {
    if (node.type !== "ExportNamedDeclaration" || node.source !== null) continue;
    if (source.includes(script.textOf(node))) continue;
    const moved = node.specifiers.filter(({ local, exported }) => {
      const name = nameOf(local);
      const declarations = body.filter((each) => name !== undefined && declaredName(each) === name);
      if (nameOf(exported) !== name || declarations.length === 0) return false;
      for (const { start } of declarations) script.output.appendLeft(start, "export ");
      return true;
    });
    if (moved.length > 0 && moved.length === node.specifiers.length) script.remove(node);
    else script.removeItems(node.specifiers, moved);
  }
  return script.edited();
}

/** If the statement declares just one. */
export function declaredName(node: oxc.Node): string | undefined {
  if (node.type === "VariableDeclaration")
    return node.declarations.length === 1 ? nameOf(node.declarations[0].id) : undefined;
  return "id" in node && node.id?.type === "Identifier" ? node.id.name : undefined;
}

/** `isIn` tells the same of a module that it passes names on from. */
export function exportsName(
  program: Pick<oxc.Program, "body">,
  name: string,
  isIn: (specifier: oxc.StringLiteral, name: string) => boolean,
): boolean {
  return program.body.some((node) => {
    if (node.type === "TSExportAssignment") return true;
    if (node.type === "ExportDefaultDeclaration") return name === "default";
    if (node.type === "ExportAllDeclaration")
      return node.exported ? nameOf(node.exported) === name : isIn(node.source, name);
    if (node.type !== "ExportNamedDeclaration") return false;
    if (node.declaration) return declaredNames(node.declaration).includes(name);
    return node.specifiers.some(({ local, exported }) => {
      if (nameOf(exported) !== name) return false;
      const origin = originOf(nameOf(local) ?? "", node, program);
      return origin === undefined || isIn(...origin);
    });
  });
}

export function declaresOnlyType({ body }: oxc.Program, name: string): boolean {
  const own = body
    .map((node) => (node.type === "ExportNamedDeclaration" && node.declaration) || node)
    .filter((node) => declaredName(node) === name);
  return own.length > 0 && own.every(({ type }) => /^TS(?:Interface|TypeAlias)/.test(type));
}

export function takesWholeModule(node: oxc.Node): boolean {
  if (node.type === "ImportDeclaration")
    return node.specifiers.some(({ type }) => type === "ImportNamespaceSpecifier");
  return node.type === "ExportAllDeclaration"
    ? node.exported !== null
    : node.type !== "ExportNamedDeclaration";
}

export function importedBy(item: oxc.ImportSpecifier | oxc.ImportDefaultSpecifier): string {
  return item.type === "ImportSpecifier" ? (nameOf(item.imported) ?? "") : "default";
}

/** The module that an exported name is taken from, and its name there. */
function originOf(
  local: string,
  { source }: oxc.ExportNamedDeclaration,
  program: Pick<oxc.Program, "body">,
): [oxc.StringLiteral, string] | undefined {
  if (source !== null) return [source, local];
  for (const node of program.body) {
    if (node.type !== "ImportDeclaration") continue;
    const item = node.specifiers.find((each) => each.local.name === local);
    if (item && item.type !== "ImportNamespaceSpecifier") return [node.source, importedBy(item)];
  }
  return undefined;
}

export function declaredNames(node: oxc.Node): string[] {
  const variables =
    node.type === "VariableDeclaration" ? node.declarations.map(({ id }) => id) : [];
  const isType = ({ type }: oxc.Node): boolean => type === "TSTypeAnnotation";
  const patterns = "id" in node && node.id ? [node.id] : variables;
  return patterns.flatMap((pattern) => nodesIn(pattern, isType).flatMap((it) => nameOf(it) ?? []));
}

export function isEmptyExport(node: oxc.Node): boolean {
  return (
    node.type === "ExportNamedDeclaration" && !node.declaration && node.specifiers.length === 0
  );
}

/** The expander removes the macros that a file passes on by name. */
export function removeStandardMacros(script: Script): void {
  for (const node of script.program.body)
    if ("source" in node && node.source?.value === STD) script.remove(node);
}
