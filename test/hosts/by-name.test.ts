// The tools that run after ours go by names, so a template's helpers must be called by theirs.

import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { type Host, bundle, pluginFor } from "../support/bundlers.ts";
import { type Files, createProject, execute, printing } from "../support/project.ts";

describe("under React Compiler", () => {
  const HOOKS = `import { useId, useState } from "react";
    function useCount() { return useState(0); }
    export macro_rules! state { ($name:ident, $set:ident) => { const [$name, $set] = useState(0); } }
    export macro_rules! counter { ($name:ident, $set:ident) => { const [$name, $set] = useCount(); } }
    export macro_rules! id { () => { useId() } }`;

  const appOf = (specifier: string) => `import { act } from "react";
    import { createRoot } from "react-dom/client";
    import { counter, id, state } from "${specifier}";
    function App() {
      state!(a, setA);
      counter!(b, setB);
      return <button id={id!()} onClick={() => { setA(a + 1); setB(b + 2); }}>{a} {b}</button>;
    }
    const root = document.createElement("div");
    await act(async () => createRoot(root).render(<App />));
    for (const _ of [1, 2]) await act(async () => root.querySelector("button")!.click());
    console.log(root.textContent);`;

  async function compileAndRun(project) {
    project.install("react", "react-dom", "happy-dom");
    const { transformAsync } = await import("@babel/core");
    const compiler = {
      name: "react-compiler",
      enforce: "pre",
      transform: (code: string, filename: string) =>
        filename.endsWith("main.tsx")
          ? transformAsync(code, {
              filename,
              plugins: ["babel-plugin-react-compiler"],
              parserOpts: { plugins: ["jsx", "typescript"] },
            })
          : null,
    };
    const plugins = [await pluginFor("vite"), compiler];
    const { outfile, errors } = await bundle("vite", project, {
      entry: "main.tsx",
      config: { plugins, ssr: {} },
    });
    expect(errors).toBe("");
    expect(project.read(outfile)).toContain("react/compiler-runtime");
    project.write({
      "dom.js": `import { Window } from "happy-dom";
        const window = new Window();
        Object.assign(globalThis, { window, document: window.document, IS_REACT_ACT_ENVIRONMENT: true });
        globalThis.navigator ??= window.navigator;`,
    });
    return project.node(["--import=./dom.js", outfile]);
  }

  test("the hooks of an imported template run on every render", async () => {
    const project = createProject({ "hooks.tsm": HOOKS, "main.tsx": appOf("./hooks.tsm") });
    expect(await compileAndRun(project)).toEqual(printing("2 4"));
  });

  test("so does the private hook of a built library", async () => {
    const project = createProject({ "lib/index.tsm": HOOKS, "main.tsx": appOf("lib") });
    const config = { external: ["react"] };
    const { outfile } = await bundle("rollup", project, { entry: "lib/index.tsm", config });
    project.rename(outfile, "lib/built.mjs");
    project.write({
      "lib/package.json": {
        name: "lib",
        exports: { macros: "./index.tsm", default: "./built.mjs" },
      },
    });
    project.rename("lib", "node_modules/lib");
    expect(await compileAndRun(project)).toEqual(printing("2 4"));
  });
});

describe("a browser's bundle lacks the helper of a branch that was dropped", () => {
  const libraryIn = (folder: string): Files => ({
    [`${folder}/package.json`]: { name: "lib", type: "module", exports: "./index.tsm" },
    [`${folder}/index.tsm`]: 'export { load } from "./load.tsm";',
    [`${folder}/db.tsm`]: 'export const query = (key: string) => "SERVER_ONLY " + key;',
    [`${folder}/load.tsm`]: `import { query } from "./db.tsm";
      const ask = (key: string) => "asked " + key;
      export macro_rules! load { ($key:expr) => { cfg_if! { if #[cfg(ssr)] { query($key) } else { ask($key) } } } }`,
  });

  test.each([
    ["of the project", "lib", "./lib/index.tsm"],
    ["of a workspace", "packages/lib", "lib"],
    ["of an installed package", "node_modules/lib", "lib"],
  ])("in a file %s", async (_, folder, specifier) => {
    const project = createProject({
      ...libraryIn(folder),
      "index.html": '<script type="module" src="./main.tsm"></script>',
      "main.tsm": `import { load } from "${specifier}"; console.log(load!("a"), load!("b"));`,
    });
    if (folder === "packages/lib") project.link("node_modules/lib", folder);
    const { build } = await import("vite");
    const plugins = [await pluginFor("vite")];
    await build({
      root: project.root,
      configFile: false,
      logLevel: "silent",
      plugins,
      build: { modulePreload: false },
    });
    const [script] = readdirSync(project.path("dist/assets"));
    expect(project.read(`dist/assets/${script}`)).not.toContain("SERVER_ONLY");
    expect(await project.node([`dist/assets/${script}`])).toEqual(printing("asked a asked b"));
  });
});

test("Vitest hoists a template's vi.mock, and mocks the file of a macro", async () => {
  const project = createProject({
    "vitest.config.js":
      'import macroRules from "macro-rules/vite"; export default { plugins: [macroRules()] };',
    "mocks.tsm": `import { vi } from "vitest";
      export macro_rules! mock { ($path:literal, $value:expr) => { vi.mock($path, () => $value); } }`,
    "clock.ts": "export const now = () => 1;",
    "log.tsm": `export function write(text: string) { throw new Error(text); }
      export macro_rules! log { ($text:expr) => { write($text) } }`,
    "work.tsm": 'import { log } from "./log.tsm"; export const work = () => log!("working");',
    "hoisted.test.ts": `import { expect, test } from "vitest";
      import { now } from "./clock.ts";
      import { mock } from "./mocks.tsm";
      mock!("./clock.ts", { now: () => 2 });
      test("hoisted", () => expect(now()).toBe(2));`,
    "beside.test.ts": `import { expect, test, vi } from "vitest";
      import { now } from "./clock.ts";
      import { write } from "./log.tsm";
      import { mock } from "./mocks.tsm";
      import { work } from "./work.tsm";
      vi.mock("./log.tsm");
      mock!("./clock.ts", { now: vi.fn(() => 3) });
      test("beside", () => { work(); expect(write).toHaveBeenCalledWith("working"); expect(now()).toBe(3); });`,
  });
  project.install("vitest");
  const { stdout, stderr } = await execute(
    process.execPath,
    ["node_modules/vitest/vitest.mjs", "run"],
    project.root,
    { NO_COLOR: "1" },
  );
  expect(stdout + stderr).toMatch(/Tests +2 passed \(2\)/);
});

describe.each(["esbuild", "rollup", "rolldown", "vite", "webpack", "rspack"] as Host[])(
  "%s",
  (host) => {
    test("a library's entry gains no export for a private helper", async () => {
      const project = createProject({
        "index.tsm": `export * from "./barrel.ts";
        export { three } from "./named.tsm";
        export { sum } from "./user.tsm";
        const first = 1;
        export macro_rules! one { () => { first } }`,
        "barrel.ts": 'export * from "./starred.tsm";',
        "starred.tsm": "const second = 20; export macro_rules! two { () => { second } }",
        "named.tsm": "const third = 300; export macro_rules! three { () => { third } }",
        "user.tsm": `import { one, three, two } from "./index.tsm";
        export const sum = () => one!() + two!() + three!();`,
        "use.js":
          'import * as all from "./out/bundle.mjs"; console.log(Object.keys(all).join(), all.sum());',
      });
      const output = {
        module: true,
        library: { type: "module" },
        path: project.path("out"),
        filename: "bundle.mjs",
      };
      const config = host === "webpack" || host === "rspack" ? { output } : {};
      expect((await bundle(host, project, { entry: "index.tsm", config })).errors).toBe("");
      expect(await project.node(["use.js"])).toEqual(printing("one,sum,three,two 321"));
    });
  },
);
