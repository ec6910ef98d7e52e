// The dev server of each version of Vite, with a version of React's plugin that goes with it.

import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { pluginFor } from "../support/bundlers.ts";
import { useChromium } from "../support/chromium.ts";
import { pageFor, preBundled, startDevServer } from "../support/dev-server.ts";
import { counterPackage } from "../support/libraries.ts";
import { STD_USER, wordIs } from "../support/macros.ts";
import { REPOSITORY, createProject } from "../support/project.ts";
import { needs, otherPackage } from "../support/versions.ts";

const openPage = useChromium();

const own = (name: string) => join(REPOSITORY, "node_modules", name);

const component = (label: string) => `import { useState } from "react";
  import { next } from "counter";
  import { format } from "macro-rules/std";
  import { word } from "./macros/word.js";
  const first = import.meta.hot.data.first ??= next!();
  export function App() {
    const [count, setCount] = useState<number>(0);
    return <button onClick={() => setCount(count + 1)}>{format!("${label} {} {} {:02}", word!(), first, count)}</button>;
  }`;

describe.for([
  ["6", otherPackage("vite-6"), otherPackage("plugin-react-4")],
  ["7", otherPackage("vite-7"), otherPackage("plugin-react-4")],
  ["8", own("vite"), own("@vitejs/plugin-react")],
])("Vite %s", ([, vite, react]) => {
  needs(vite, react);
  const load = (folder: string) =>
    import(join(folder, folder === vite ? "dist/node" : "dist", "index.js"));

  test("packages are found and pre-bundled, and a component keeps its state through edits", async () => {
    const project = createProject({
      ...pageFor("main.tsmx"),
      "main.tsmx": `import { createRoot } from "react-dom/client";
        import { App } from "./App.js";
        createRoot(document.body).render(<App />);`,
      "App.tsmx": component("first"),
      ...counterPackage("node_modules/counter"),
      ...wordIs("one"),
    });
    project.install("react", "react-dom");
    const plugins = [await pluginFor("vite"), (await load(react)).default()];
    const { server, url, errors } = await startDevServer(
      project,
      { plugins },
      {},
      await load(vite),
    );
    const packages = ["counter", "react", "react-dom", "react-dom/client"];
    await preBundled(server, [...packages, "react/jsx-dev-runtime", "react/jsx-runtime"]);

    const page = await openPage();
    await page.goto(url);
    const shown = () => page.locator("button").textContent();
    await page.locator("button").click();
    await expect.poll(shown).toBe("first one #1 01");
    project.write({ "App.tsmx": component("second") });
    await expect.poll(shown).toBe("second one #1 01");
    project.write(wordIs("two"));
    await expect.poll(shown).toBe("second two #1 01");
    expect(errors).toEqual([]);
  });

  test("its server side loads std and a .tsm package that it is told to leave to Node", async () => {
    const linked = createProject({
      "package.json": { exports: "./index.tsm" },
      "index.tsm": STD_USER,
    });
    linked.remove("node_modules");
    const project = createProject({ "main.tsm": 'export { value } from "linked";' });
    project.link("node_modules/linked", linked.root);
    const config = { ssr: { external: ["linked", "macro-rules"] } };
    const { server } = await startDevServer(project, config, {}, await load(vite));
    expect((await server.ssrLoadModule("/main.tsm")).value).toBe("007 two assertion");
  });
});
