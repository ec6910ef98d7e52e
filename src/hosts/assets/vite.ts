import { join } from "node:path";
import type { Plugin, Rolldown } from "vite";
import { withSlashes } from "../../project/paths.ts";
import { getOrInsert } from "../../syntax/maps.ts";
import { STYLESHEET_ID, Stylesheets, STYLESHEETS_PLUGIN } from "./stylesheets.ts";

/** Each environment has its own, since `cfg` may differ. */
export class ViteStylesheets {
  readonly #byEnvironment = new Map<string, Stylesheets>();

  of({ environment }: Rolldown.PluginContext): Stylesheets {
    return getOrInsert(this.#byEnvironment, environment.name, () => new Stylesheets());
  }

  plugin(): Plugin {
    // A server that renders links the styles of its own modules, before the browser has asked for those.
    const all = (context: Rolldown.PluginContext): Stylesheets[] => [
      this.of(context),
      ...this.#byEnvironment.values(),
    ];
    const filter = { id: STYLESHEET_ID };
    return {
      name: STYLESHEETS_PLUGIN,
      enforce: "pre",
      resolveId: {
        filter,
        handler(specifier, importer) {
          // A browser asks by an address, which counts from the root unless the file is outside it.
          const paths = [
            specifier.replace(/^\/@fs\//, "/"),
            join(this.environment.config.root, specifier),
          ];
          const id = all(this)
            .flatMap((sheets) => paths.map((path) => sheets.idOf(path, importer)))
            .find((found) => found !== undefined);
          return id && withSlashes(id);
        },
      },
      load: {
        filter,
        handler(id) {
          return all(this)
            .map((sheets) => sheets.contentOf(id))
            .find((found) => found !== undefined);
        },
      },
    };
  }
}
