import { build } from "esbuild";
import macroRules from "macro-rules/esbuild";

await build({
  entryPoints: ["src/index.tsm"],
  outdir: "dist",
  bundle: true,
  minify: true,
  format: "esm",
  plugins: [macroRules()],
});
