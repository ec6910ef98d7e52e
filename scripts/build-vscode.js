// Packs the extension of `editors/vscode` as `macro-rules.vsix`. Its tools have a lock file of their
// own, since nothing else needs their 300 packages.

import { execSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { build } from "rolldown";

const SOURCE = "editors/vscode";
const STAGE = `${SOURCE}/dist`;
/**
 * tsserver looks for a plugin in the extension's `node_modules`. Under the package's own name, it is
 * loaded only once in a project whose tsconfig lists the plugin too.
 */
const PLUGIN = `${STAGE}/node_modules/macro-rules`;

execSync("npm ci --ignore-scripts --no-audit --no-fund --loglevel=error", {
  cwd: SOURCE,
  stdio: "inherit",
});
execSync(`npm run --silent tsc -- -p ${SOURCE}`, { stdio: "inherit" });

rmSync(STAGE, { recursive: true, force: true });
await bundle("extension", `${STAGE}/extension.cjs`);
await bundle("tsserver-plugin", `${PLUGIN}/index.js`);
for (const name of ["README.md", "syntaxes"])
  cpSync(`${SOURCE}/${name}`, `${STAGE}/${name}`, { recursive: true });
cpSync("LICENSE", `${STAGE}/LICENSE`);

const manifest = JSON.parse(readFileSync(`${SOURCE}/package.json`, "utf8"));
const { version } = manifest;
writeFileSync(`${PLUGIN}/package.json`, JSON.stringify({ name: "macro-rules", version }));
writeFileSync(
  `${STAGE}/package.json`,
  JSON.stringify({ ...manifest, dependencies: { "macro-rules": version }, devDependencies: {} }),
);
writeFileSync(`${STAGE}/.vscodeignore`, "");

const { createVSIX } = createRequire(resolve(SOURCE, "package.json"))("@vscode/vsce");
await createVSIX({
  cwd: resolve(STAGE),
  packagePath: resolve("macro-rules.vsix"),
  allowMissingRepository: true,
});

function bundle(name, file) {
  return build({
    input: `${SOURCE}/src/${name}.ts`,
    platform: "node",
    external: ["vscode"],
    output: { file, format: "cjs" },
  });
}
