import { STRICT } from "../tooling/typescripts.ts";

export const CLEAN = { status: 0, stdout: "", stderr: "" };

export const EMITTING = {
  ...STRICT,
  lib: ["es2023", "dom"],
  module: "nodenext",
  noEmit: false,
  rootDir: "src",
  outDir: "dist",
};
