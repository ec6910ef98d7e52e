import { type ViteDevServer, createLogger, createServer } from "vite";
import { expect, onTestFinished } from "vitest";
import { pluginFor } from "./bundlers.ts";
import type { TestProject } from "./project.ts";

/** Vite's dev server with the plugin, for as long as the current test. */
export async function startDevServer(
  project: TestProject,
  config = {},
  options = {},
  vite = { createServer },
) {
  const errors: string[] = [];
  const server = await vite.createServer({
    root: project.root,
    configFile: false,
    customLogger: { ...createLogger("silent"), error: (message) => errors.push(message) },
    plugins: [await pluginFor("vite", options)],
    server: { host: "127.0.0.1", port: 0 },
    optimizeDeps: { holdUntilCrawlEnd: false },
    ...config,
  });
  onTestFinished(() => server.close());
  await server.listen();
  return { server, errors, url: server.resolvedUrls.local[0] };
}

/** Waits until the packages are pre-bundled, and gives Vite's record of that. */
export async function preBundled(server: ViteDevServer, packages: string[]) {
  const { depsOptimizer } = server.environments.client;
  await expect.poll(() => Object.keys(depsOptimizer.metadata.optimized).sort()).toEqual(packages);
  return depsOptimizer.metadata;
}

export function pageFor(entry: string) {
  return {
    "index.html": `<!doctype html><body><script type="module" src="/${entry}"></script></body>`,
  };
}
