import macroRules from "macro-rules/vite";
import { defineConfig } from "vite";

export default defineConfig({
  plugins: [macroRules()],
  build: { ssr: "main.tsm", sourcemap: true },
});
