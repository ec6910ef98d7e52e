// React's plugins give Fast Refresh only to the extensions that they know. This does the same for
// `.tsm` and `.tsmx`, with the run time that those plugins serve.

import type { Plugin } from "vite";
import { oxcTransform } from "../../project/lazy-imports.ts";
import { isInNodeModules } from "../../project/paths.ts";
import { isMacroPath } from "../../syntax/source.ts";
import { fileOf } from "../shared/module-id.ts";
import { PLUGIN_NAME } from "../shared/plugin-name.ts";

const RUN_TIME = "/@react-refresh";
const SERVES_RUN_TIME = /^vite:react-(?:refresh|swc:resolve-runtime)$/;
const CLASS_COMPONENT = /\bextends\s+(?:React\.)?(?:Pure)?Component\b/;
const IMPORTS_JSX = /\/jsx-(?:dev-)?runtime["']/;

export function fastRefreshPlugin(): Plugin {
  return {
    name: `${PLUGIN_NAME}:fast-refresh`,
    apply: "serve",
    enforce: "post",

    applyToEnvironment(environment) {
      const { plugins, isProduction, server } = environment.getTopLevelConfig();
      const isHot =
        environment.config.consumer === "client" && !isProduction && server.hmr !== false;
      return isHot && plugins.some(({ name }) => SERVES_RUN_TIME.test(name));
    },

    transform: {
      filter: { id: /\.tsmx?(?:\?|$)/ },
      handler(code, id) {
        const file = fileOf(id);
        if (file === undefined || !isMacroPath(file) || isInNodeModules(file)) return null;
        // React's plugin has done it already if its `include` names the file.
        if (code.includes(RUN_TIME) || !(file.endsWith("x") || IMPORTS_JSX.test(code))) return null;
        const options = { lang: "jsx", jsx: { refresh: true }, sourcemap: true } as const;
        const marked = oxcTransform().transformSync(file, code, options);
        if (marked.errors.length > 0) return null;
        const hasComponents = marked.code.includes("$RefreshReg$(") || CLASS_COMPONENT.test(code);
        const footer = registration(id) + (hasComponents ? boundary(id) : "");
        return { code: marked.code + footer, map: { mappings: "", ...marked.map } };
      },
    },
  };
}

/** What oxc's output calls. Declarations are hoisted, so they can stand at the end and move no line. */
function registration(id: string): string {
  const name = JSON.stringify(id);
  // Version 4 of @vitejs/plugin-react has `getRefreshReg` in place of `register`.
  return `
import * as $Refresh$ from "${RUN_TIME}";
function $RefreshSig$() { return $Refresh$.createSignatureFunctionForTransform(); }
function $RefreshReg$(type, name) {
  if ($Refresh$.register) $Refresh$.register(type, ${name} + " " + name);
  else $Refresh$.getRefreshReg(${name})(type, name);
}`;
}

/** The module takes its own updates, for as long as it exports nothing but components. */
function boundary(id: string): string {
  const name = JSON.stringify(id);
  return `
if (import.meta.hot && typeof window !== "undefined") {
  $Refresh$.__hmr_import(import.meta.url).then((current) => {
    $Refresh$.registerExportsForReactRefresh(${name}, current);
    import.meta.hot.accept((next) => {
      const problem = next && $Refresh$.validateRefreshBoundaryAndEnqueueUpdate(${name}, current, next);
      if (problem) import.meta.hot.invalidate(problem);
    });
  });
}`;
}
