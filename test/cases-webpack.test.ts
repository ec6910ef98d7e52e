import { testCases } from "./support/cases.ts";

for (const host of ["webpack", "rspack", "loader"] as const) testCases(host);
