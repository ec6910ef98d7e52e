import { defineConfig } from "vitest/config";

/** These start no bundler, browser or compiler. */
const QUICK = [
  "test/layers.test.ts",
  "test/cases-expanded.test.ts",
  "test/core/{encodings,hard-syntax,matcher,messages,parentheses,source-maps}.test.ts",
  "test/library/{errors,format}.test.ts",
  "test/project/*.test.ts",
];

export default defineConfig(({ mode }) => ({
  test: {
    include: mode === "quick" ? QUICK : ["test/**/*.test.ts"],
    maxWorkers: "100%",
    maxConcurrency: 2,
    // These only end a test that hangs. Many tests start real bundlers on a busy machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000, interval: 25 } },
    // Tests of the hosts load the built package as Node does.
    server: { deps: { external: [/\/dist\//] } },
  },
}));
