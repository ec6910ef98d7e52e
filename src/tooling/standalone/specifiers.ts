import { dirname } from "node:path";
import type * as oxc from "oxc-parser";
import { pathFrom } from "../../project/paths.ts";
import { nameOf } from "../rewrite/config-shapes.ts";
import { isString, type Script } from "../rewrite/script.ts";

/** A place where code names a module. */
export interface ModuleMention {
  readonly node: oxc.Node;
  readonly literal: oxc.StringLiteral;
}

export function mentionsIn({ nodes }: Script): ModuleMention[] {
  return nodes.flatMap((node) => {
    const literal = specifierOf(node);
    return isString(literal) ? { node, literal } : [];
  });
}

function specifierOf(node: oxc.Node): oxc.Node | null | undefined {
  if (node.type === "TSModuleDeclaration") return node.id;
  if (node.type === "TSExternalModuleReference") return node.expression;
  if (node.type === "CallExpression" && node.callee.type === "Identifier")
    return nameOf(node.callee) === "require" ? node.arguments[0] : undefined;
  return "source" in node ? node.source : undefined;
}

export function relativeSpecifier(file: string, importer: string): string {
  return `./${pathFrom(dirname(importer), file)}`.replace(/^\.\/(?=\.\.\/)/, "");
}

/** The name of the file that TypeScript emits for this one. */
export function emittedName(path: string, keepsJsx = false): string {
  return path
    .replace(/\.(?:tsm?|js)x$/, keepsJsx ? ".jsx" : ".js")
    .replace(/\.(?:tsm|([cm]?)ts)$/, ".$1js");
}
