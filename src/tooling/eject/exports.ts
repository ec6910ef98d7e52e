import type * as oxc from "oxc-parser";
import { nameOf } from "../rewrite/config-shapes.ts";
import { Script } from "../rewrite/script.ts";

/** The expander lists the helpers that it exports at the end. A person writes `export` before each. */
export function withExportsInPlace(path: string, code: string, source: string): string {
  const script = new Script(path, code);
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
  return String(script.output);
}

/** If the statement declares just one. */
export function declaredName(node: oxc.Node): string | undefined {
  if (node.type === "VariableDeclaration")
    return node.declarations.length === 1 ? nameOf(node.declarations[0].id) : undefined;
  return "id" in node && node.id?.type === "Identifier" ? node.id.name : undefined;
}
