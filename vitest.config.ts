import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    maxWorkers: "100%",
    maxConcurrency: 2,
    // These only end a test that hangs. Many tests start real bundlers on a busy machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000, interval: 25 } },
    // Tests of the hosts load the built package as Node does.
    server: { deps: { external: [/\/dist\//] } },
  },
});
