// A team's whole way, with the packed package and real package managers.

import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { shell } from "../docs/recipes/support.ts";
import { commitAll } from "../support/git.ts";
import { createProject, execute, printing, REPOSITORY, TSC } from "../support/project.ts";
import { LOCK, lockedVersion, useTarball } from "../support/tarball.ts";

const tarball = useTarball();
const SLOW = { timeout: 600_000 };
const installed = (path: string) => join(REPOSITORY, "node_modules", path);

const COUNT = `import { format, match } from "macro-rules/std";

macro_rules! plural {
  ($n:expr, $word:literal) => { match!($n, { 1 => $word, _ => concat!($word, "s") }) };
}

export function Count({ n }: { n: number }) {
  return <b>{format!("{n:03} {} so far", plural!(n, "click"))}</b>;
}
`;

test("create-vite's template, from `init` to `eject`", SLOW, async () => {
  const project = createProject({});
  for (const name of ["package.json", "node_modules"]) project.remove(name);
  const run = (commands: string) => shell(project.root, commands);
  const bundle = () => {
    const scripts = readdirSync(project.path("dist/assets")).filter((name) => name.endsWith(".js"));
    return project.read(`dist/assets/${scripts[0]}`);
  };
  await run(`node ${installed("create-vite/index.js")} . --template react-ts --no-interactive`);
  const manifest = JSON.parse(project.read("package.json"));
  for (const list of [manifest.dependencies, manifest.devDependencies])
    for (const name in list)
      list[name] = name === "typescript" ? list[name].slice(1) : lockedVersion(name);
  project.write({ "package.json": manifest, "package-lock.json": LOCK });
  const configs = () => ["vite.config.ts", "tsconfig.app.json"].map((name) => project.read(name));
  const before = configs();

  await run(`npm install --save-dev ${tarball()}`);
  expect(await run("npx macro-rules init --yes")).toContain("Run `npm install -D typescript@~7.1`");
  await run(`npm install -D typescript@${lockedVersion("typescript-7")}`);
  expect(await run("npx macro-rules init")).toMatch(/^There is nothing to change.\n\nGood to know/);

  const app = project.read("src/App.tsx").replace("{count}", "<Count n={count} />");
  project.write({
    "src/Count.tsmx": COUNT,
    "src/App.tsx": `import { Count } from './Count.tsmx'\n${app}`,
  });
  await run("npm run build && npm run lint");
  expect(bundle()).toContain("so far");

  project.write({ "src/wrong.tsm": "export const n: number = stringify!(a);" });
  const { stderr } = await execute("npm", ["run", "build"], project.root);
  expect(stderr).toContain("src/wrong.tsm(1,14): error TS2322");
  project.remove("src/wrong.tsm");

  await commitAll(project);
  await run("npx macro-rules eject && npm uninstall macro-rules && rm -r dist && npm run build");
  expect(bundle()).toContain("so far");
  expect(configs()).toEqual(before);
  expect(JSON.parse(project.read("package.json")).scripts).toEqual(manifest.scripts);
  expect(
    await run(
      "git ls-files -co --exclude-standard | grep -v LICENSE | xargs grep -ls 'macro-rules[^-]' || true",
    ),
  ).toBe("");
});

test("a pnpm workspace with macros, a library and a server", SLOW, async () => {
  const compilerOptions = {
    strict: true,
    module: "nodenext",
    lib: ["es2023", "dom"],
    types: [],
    rootDir: "src",
    outDir: "dist",
  };
  const tools = {
    "macro-rules": `file:${tarball()}`,
    typescript: `link:${installed("typescript-7")}`,
  };
  const builds = {
    type: "module",
    version: "1.0.0",
    files: ["dist"],
    scripts: { build: "macro-rules build" },
  };
  const devDependencies = { ...tools, "@acme/macros": "workspace:*" };
  const shipped = Object.entries(LOCK.packages).filter(
    ([path, { dev, devOptional }]) =>
      path.lastIndexOf("node_modules/") === 0 && !dev && !devOptional,
  );
  const overrides = Object.fromEntries(
    shipped.map(([path, { version }]) => [path.slice("node_modules/".length), version]),
  );
  const project = createProject({
    "package.json": { private: true, pnpm: { overrides } },
    "pnpm-workspace.yaml": "packages: [macros, prices, server]\n",
    "macros/package.json": {
      name: "@acme/macros",
      version: "1.0.0",
      type: "module",
      exports: "./src/index.tsm",
      devDependencies: tools,
    },
    "macros/src/index.tsm": `import { format } from "macro-rules/std";
      const sign = (cents: number) => (cents < 0 ? "-" : "");
      export macro_rules! money { ($cents:expr) => { format!("{}{:.2}", sign($cents), Math.abs($cents) / 100) } }`,
    "prices/package.json": {
      ...builds,
      name: "prices",
      exports: "./dist/index.js",
      devDependencies,
    },
    "prices/tsconfig.json": { compilerOptions: { ...compilerOptions, composite: true } },
    "prices/src/index.tsm": `import { money } from "@acme/macros";
      import { Eq } from "macro-rules/std";
      #[derive(Eq)]
      export interface Price { cents: number }
      export const show = (price: Price) => money!(price.cents);`,
    "server/package.json": {
      ...builds,
      name: "server",
      dependencies: { prices: "workspace:*" },
      devDependencies,
    },
    "server/tsconfig.json": {
      compilerOptions: {
        ...compilerOptions,
        types: ["node"],
        typeRoots: [installed("@types")],
        skipLibCheck: true,
      },
      references: [{ path: "../prices" }],
    },
    "server/src/main.tsm": `import { createServer } from "node:http";
      import type { AddressInfo } from "node:net";
      import { money } from "@acme/macros";
      import { show } from "prices";
      const server = createServer((_, response) => response.end(show({ cents: 150 }) + money!(-5)));
      server.listen(0, "127.0.0.1", async () => {
        const response = await fetch(\`http://127.0.0.1:\${(server.address() as AddressInfo).port}\`);
        console.log(await response.text());
        server.close().closeAllConnections();
      });`,
  });
  project.remove("node_modules");
  const pnpm = (args: string) =>
    shell(project.root, `node ${installed("pnpm/bin/pnpm.cjs")} ${args}`, { CI: "true" });

  await pnpm("install --no-frozen-lockfile");
  await pnpm("--filter server exec macro-rules check");
  await pnpm("--filter server build");
  await pnpm(`--filter prices pack --out ${project.path("prices.tgz")}`);
  await pnpm("install --prod");
  expect(existsSync(project.path("server/node_modules/macro-rules"))).toBe(false);
  expect(await project.node(["server/dist/main.js"])).toEqual(printing("1.50-0.05"));

  const user = createProject({
    "tsconfig.json": { compilerOptions },
    "src/main.ts": `import { equalsPrice, show } from "prices";
      // @ts-expect-error
      export const wrong: number = show({ cents: 1 });
      console.log(wrong, equalsPrice({ cents: 1 }, { cents: 1 }));`,
  });
  user.remove("node_modules");
  await shell(user.root, `npm install ${project.path("prices.tgz")} && node ${TSC}`);
  expect(readdirSync(user.path("node_modules")).filter((name) => name[0] !== ".")).toEqual([
    "prices",
  ]);
  expect(await user.node(["dist/main.js"])).toEqual(printing("0.01 true"));
});
