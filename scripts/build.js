// Node takes longer to load two hundred small modules than to expand a hundred files, so the
// package is bundled. Each entry keeps its path, and the code that they share is in `dist/chunks`.

import { createHash } from "node:crypto";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "rolldown";
import { buildPlayground, licencesOf } from "./build-playground.js";

const { bin, main, exports } = JSON.parse(readFileSync("package.json", "utf8"));

const published = [
  main,
  ...Object.values(bin),
  ...Object.values(exports).map((entry) => entry.default),
]
  .filter((file) => file !== undefined && !file.startsWith("./dist/std/"))
  .map((file) => file.replace(/^(?:\.\/)?dist\/|\.js$/g, ""));

/** Those that are started by their path: see `ownFile`. */
const started = [
  "hosts/node/async-hooks",
  "proc/worker/main",
  "proc/worker/supervisor",
  "tooling/jest/resolver",
  "tooling/editor/server",
  "tooling/mapper/main",
];

const isPackage = (id, importer) => importer !== undefined && !/^[./]|^[a-z]:[\\/]/i.test(id);

/** As a dependency, Volar would refuse to be installed beside TypeScript 7. */
const BUNDLED = /^@volar\//;

/** What every expansion needs is one file. */
const ENGINE =
  /[\\/]src[\\/](?:syntax|rules|model|pipeline|expansion|emit|diagnostics|project[\\/](?:project|resolve[\\/]resolver)\.ts|project[\\/]config[\\/]default-cfg)/;

/** So is what a bundler's plugin needs besides. */
const HOSTING =
  /[\\/]src[\\/](?:hosts[\\/](?:shared|rollup)[\\/]|hosts[\\/]assets[\\/]stylesheets|project[\\/]config[\\/]peer-versions)/;

rmSync("dist", { recursive: true, force: true });

const { output } = await build({
  input: Object.fromEntries([...published, ...started].map((name) => [name, `src/${name}.ts`])),
  platform: "node",
  external: (id, importer) => isPackage(id, importer) && !BUNDLED.test(id),
  optimization: { inlineConst: { mode: "all" } },
  output: {
    dir: "dist",
    chunkFileNames: "chunks/[name].js",
    codeSplitting: {
      groups: [
        { name: "engine", test: ENGINE },
        { name: "hosting", test: HOSTING },
      ],
    },
    comments: false,
  },
});

writeFileSync("dist/licences.txt", licencesOf(output.flatMap(({ moduleIds }) => moduleIds)));

// The standard library stays in its modules, so that a user's bundler takes only what it needs.
await build({
  input: readdirSync("src/std", { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => `src/std/${file}`),
  platform: "neutral",
  external: isPackage,
  treeshake: false,
  output: {
    dir: "dist/std",
    preserveModules: true,
    preserveModulesRoot: "src/std",
  },
});

// The disk cache must not outlive the code that filled it, whatever the version says.
const sources = readdirSync("src", { recursive: true, withFileTypes: true })
  .filter((entry) => entry.isFile())
  .map(({ parentPath, name }) => `${parentPath}/${name}`);
const id = createHash("sha256");
for (const file of ["package.json", ...sources.sort()]) id.update(readFileSync(file));
writeFileSync("dist/build-id.txt", id.digest("hex"));

await buildPlayground();

for (const file of Object.values(bin)) chmodSync(file, 0o755);
