import { testCases } from "./support/cases.ts";

for (const host of ["rollup", "rolldown", "vite", "esbuild"] as const) testCases(host);
