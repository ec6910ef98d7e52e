// The last step of the package's build. It makes the standard library what any built library of
// macros is: JavaScript with stubs and declarations, and beside it the source for the expander.

import {
  appendFileSync,
  copyFileSync,
  cpSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from "node:fs";
import { resolve } from "node:path";
import { isolatedDeclarationSync, transformSync } from "oxc-transform";
import { expandSync } from "../dist/index.js";

const names = readdirSync("src/std").filter((name) => name.endsWith(".tsm"));

for (const name of names) copyFileSync(`src/std/${name}`, `dist/std/${name}`);
for (const name of names) {
  const filename = resolve("dist/std", name);
  const base = filename.slice(0, -".tsm".length);
  const { code } = expandSync(readFileSync(filename, "utf8"), { filename });
  const typescript = code.replaceAll('.tsm";', '.js";');
  for (const [extension, compile] of [
    [".js", transformSync],
    [".d.ts", isolatedDeclarationSync],
  ]) {
    const output = compile(`${base}.ts`, typescript);
    if (output.errors.length > 0)
      throw new Error(output.errors.map(({ codeframe }) => codeframe).join("\n"));
    writeFileSync(base + extension, output.code);
  }
}

// A name that a module exports itself hides the one behind its `export *`.
const released = Object.keys(await import("../dist/std/released-stubs.js"));
appendFileSync(
  "dist/std/index.js",
  `export { ${released.join(", ")} } from "./released-stubs.js";\n`,
);

// `build` and `eject` copy the run-time helpers into users' projects. Beside their declarations,
// TypeScript would read the sources in their place.
cpSync("src/std/runtime", "dist/sources/runtime", { recursive: true });

// A library that passes on standard macros must still export their names where this package is missing.
const macros = Object.keys(await import("../dist/std/index.js"));
writeFileSync(
  "dist/sources/runtime/std.ts",
  `function macro(): never {
  throw new Error("this is a macro: write it with \`!\`, in a build that expands macros");
}

export { ${macros.map((name) => `macro as ${name}`).join(", ")} };
`,
);
