// Bundles the page into `dist/playground/site`, with CodeMirror and the engine inside it.

import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "rolldown";

const BROWSER = "src/playground/browser";
const SITE = "dist/playground/site";
const LICENCES = "playground-licences.txt";

export async function buildPlayground() {
  const worker = await bundle("worker", { STANDARD_SOURCES: filesIn("src/std", /\.tsm$/) });
  const page = await bundle("main", {
    EXAMPLE_SOURCES: filesIn("src/playground/examples", /\.tsmx?$/),
    WORKER_CODE: worker.code,
  });
  const files = {
    "index.html": read(`${BROWSER}/index.html`),
    "playground.css": Object.values(filesIn(`${BROWSER}/styles`, /\.css$/)).join("\n"),
    "playground.js": `/*! The licences of this code are in ${LICENCES}. */\n${page.code}`,
    [LICENCES]: licencesOf([...worker.moduleIds, ...page.moduleIds]),
  };
  mkdirSync(SITE, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(`${SITE}/${name}`, text);
}

/** `constants` are those of `embedded.d.ts`. A classic script also runs from a `file:` address. */
async function bundle(name, constants) {
  const define = Object.entries(constants).map(([key, value]) => [key, JSON.stringify(value)]);
  const { output } = await build({
    input: `${BROWSER}/${name}.ts`,
    platform: "browser",
    transform: { define: Object.fromEntries(define) },
    output: { format: "iife", minify: true },
    write: false,
  });
  return output[0];
}

/** Ours, and those of the packages that these modules are from. */
export function licencesOf(moduleIds) {
  const folders = moduleIds.flatMap(
    (id) => /.*\/node_modules\/(?:@[^/]+\/)?[^/]+/.exec(id.replaceAll("\\", "/")) ?? [],
  );
  return [".", ...new Set(folders.sort())]
    .map((folder) => {
      const { name } = JSON.parse(read(`${folder}/package.json`));
      const [licence] = Object.values(filesIn(folder, /^licen[cs]e/i));
      if (licence === undefined) throw new Error(`${name} has no licence to go with its code`);
      return `${name}\n${"=".repeat(name.length)}\n\n${licence.trim()}\n`;
    })
    .join("\n\n");
}

function filesIn(folder, pattern) {
  const names = readdirSync(folder).filter((name) => pattern.test(name));
  return Object.fromEntries(names.sort().map((name) => [name, read(`${folder}/${name}`)]));
}

function read(path) {
  return readFileSync(path, "utf8").replaceAll("\r\n", "\n");
}
