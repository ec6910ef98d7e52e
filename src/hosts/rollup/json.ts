import type { Plugin } from "rollup";
import { PLUGIN_NAME } from "../shared/plugin-name.ts";

/**
 * A macro may import JSON into its caller, whose author has had no reason to add a plugin for that.
 * Rollup is the one host that reads none by itself. This takes only what no other plugin has.
 */
export const JSON_MODULES: Plugin = {
  name: `${PLUGIN_NAME}:json`,
  transform: {
    order: "post",
    filter: { id: /\.json$/ },
    handler(code, id) {
      if (
        this.getModuleInfo(id)?.attributes.type !== "json" ||
        /^\s*(?:export|const|var)\b/m.test(code)
      )
        return null;
      const text = JSON.stringify(code.replace(/^\uFEFF/, ""));
      return { code: `export default /* @__PURE__ */ JSON.parse(${text});`, map: { mappings: "" } };
    },
  },
};
