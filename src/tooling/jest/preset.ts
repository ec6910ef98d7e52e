// What `preset: "macro-rules"` sets in Jest.

import { fileURLToPath } from "node:url";
import { forRequire } from "../../hosts/shared/common-js.ts";
import { ownFile } from "../../project/own-files.ts";

const EXTENSIONS = ["js", "mjs", "cjs", "jsx", "ts", "mts", "cts", "tsx", "tsm", "tsmx"];

const preset: Readonly<Record<string, unknown>> = {
  transform: { [`\\.(${EXTENSIONS.join("|")})$`]: fileURLToPath(ownFile("tooling/jest/index.js")) },
  // Of packages, these need the transformer: `.tsm` files, and the ES modules of run-time helpers.
  transformIgnorePatterns: [
    "/node_modules/(?!(.*/node_modules/)?(macro-rules|@oxc-project/runtime)/|.*\\.tsmx?$)",
  ],
  resolver: fileURLToPath(ownFile("tooling/jest/resolver.js")),
  moduleFileExtensions: [...EXTENSIONS, "json", "node"],
  extensionsToTreatAsEsm: [".ts", ".mts", ".tsx", ".tsm", ".tsmx"],
  testMatch: ["**/__tests__/**/*", "**/?(*.)+(spec|test)"].map(
    (name) => `${name}.@(${EXTENSIONS.join("|")})`,
  ),
};

export default preset;

const required = forRequire({ ...preset });
export { required as "module.exports" };
