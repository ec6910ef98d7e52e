// What it costs to have the package: importing it and expanding a first file, and its size.

import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { writeCorpus } from "./corpus.js";
import {
  link,
  median,
  milliseconds,
  node,
  printRow,
  printTitle,
  REPOSITORY,
  temporaryProject,
  write,
} from "./support.js";

const ROUNDS = 15;

const TOOLS = {
  macroforge: {
    form: "macroforge",
    expand: `(await import("macroforge")).default.expandSync(code, path, {})`,
  },
  "macro-rules": {
    form: "ours",
    expand: `(await import("macro-rules")).expandSync(code, { filename: path }).map.mappings`,
  },
};

function sizeOf(folder) {
  return readdirSync(folder, { recursive: true })
    .map((name) => statSync(join(folder, name)))
    .reduce((sum, stats) => sum + (stats.isFile() ? stats.size : 0), 0);
}

/** The folders of the packages that npm installs along with the one in `folder`. */
function dependenciesOf(folder, found = new Set()) {
  const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  for (const name of Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies })) {
    const path = [folder, REPOSITORY].map((at) => join(at, "node_modules", name)).find(existsSync);
    if (path !== undefined && !found.has(path)) dependenciesOf(path, found.add(path));
  }
  return found;
}

function installedSize(name) {
  const isOurs = name === "macro-rules";
  const folder = isOurs ? REPOSITORY : join(REPOSITORY, "node_modules", name);
  const folders = [isOurs ? join(folder, "dist") : folder, ...dependenciesOf(folder)];
  const outermost = folders.filter(
    (path) => !folders.some((other) => path.startsWith(`${other}/`)),
  );
  return outermost.reduce((sum, path) => sum + sizeOf(path), 0);
}

const root = temporaryProject();
const corpus = writeCorpus(root);
link(root, "macroforge");
const rows = Object.entries(TOOLS).map(([name, { form, expand }]) => {
  const script = `const { code, path } = ${JSON.stringify(corpus[form][0])};
    const start = performance.now();
    ${expand};
    console.log(JSON.stringify([performance.now() - start, process.resourceUsage().maxRSS / 1024]));`;
  write(root, { [`${name}.js`]: script });
  return { name, runs: [] };
});
for (let round = 0; round < ROUNDS; round++)
  for (const { name, runs } of rows) runs.push(JSON.parse(node([`${name}.js`], root)));

printTitle(`Importing, and expanding a first file: the median of ${ROUNDS} processes`);
printRow("", "time", "ratio", "peak memory", "installed");
const timeOf = ({ runs }) => median(runs.map(([time]) => time));
for (const row of rows) {
  printRow(
    row.name,
    milliseconds(timeOf(row)),
    (timeOf(row) / timeOf(rows[0])).toFixed(2),
    `${median(row.runs.map(([, peak]) => peak)).toFixed(0)} MB`,
    `${(installedSize(row.name) / 1e6).toFixed(1)} MB`,
  );
}
