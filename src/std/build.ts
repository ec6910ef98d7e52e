// The last step of the package's build. It makes the standard library what any built library of
// macros is: JavaScript with stubs and declarations, and beside it the source for the expander.

import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { isolatedDeclarationSync, transformSync } from "oxc-transform";
import { expandSync } from "../index.ts";

const built = fileURLToPath(new URL(".", import.meta.url));
const sources = join(built, "../../src/std");
const names = readdirSync(sources).filter((name) => name.endsWith(".tsm"));

for (const name of names) copyFileSync(join(sources, name), join(built, name));
for (const name of names) {
  const filename = join(built, name);
  const base = filename.slice(0, -".tsm".length);
  const { code } = expandSync(readFileSync(filename, "utf8"), { filename });
  const typescript = code.replaceAll('.tsm";', '.js";');
  for (const [extension, compile] of [
    [".js", transformSync],
    [".d.ts", isolatedDeclarationSync],
  ] as const) {
    const output = compile(`${base}.ts`, typescript);
    if (output.errors.length > 0)
      throw new Error(output.errors.map(({ codeframe }) => codeframe).join("\n"));
    writeFileSync(base + extension, output.code);
  }
}
