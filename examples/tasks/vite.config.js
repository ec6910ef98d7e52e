import react from "@vitejs/plugin-react";
import macroRules from "macro-rules/vite";
import { defineConfig } from "vitest/config";

export default defineConfig({
  // `include` gives `.tsmx` files Fast Refresh.
  plugins: [macroRules(), react({ include: /\.(tsmx?|[jt]sx?)$/ })],
  test: { include: ["src/**/*.test.{tsm,tsmx}"], environment: "happy-dom" },
});
