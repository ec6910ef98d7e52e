// Whether a file is an ES module or CommonJS, as Node decides it.

import { dirname } from "node:path";
import { compileFunction } from "node:vm";
import { isMacroPath } from "../../syntax/source.ts";
import { findManifest } from "./manifest.ts";

export function isDeclaredModule(file: string): boolean {
  if (isMacroPath(file) || /\.m[jt]s$/.test(file)) return true;
  return !/\.c[jt]s$/.test(file) && findManifest(dirname(file))?.fields.type === "module";
}

/** Node's own test for a file of no declared type. */
export function readsAsCommonJs(code: string): boolean {
  try {
    compileFunction(code, ["exports", "require", "module", "__filename", "__dirname"]);
    return true;
  } catch {
    return false;
  }
}
