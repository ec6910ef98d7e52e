import module, { type LoadHook, type ResolveHook } from "node:module";
import { isDebug } from "../../project/config/default-cfg.ts";
import type { Options } from "../../project/config/options.ts";
import { oxcResolver, oxcTransform } from "../../project/lazy-imports.ts";
import { ownFile } from "../../project/own-files.ts";
import type { NodeSettings } from "./modules.ts";

/** From Node 22.15 on. These hooks need no thread, and see `require` too. */
const { registerHooks } = module as {
  registerHooks?: (hooks: { resolve: ResolveHook; load: LoadHook }) => void;
};

/** From now on this process can import files with macros, types and JSX. */
export async function registerWithNode(options: Options): Promise<void> {
  const settings: NodeSettings = { options, directory: process.cwd(), cfg: { debug: isDebug() } };
  if (registerHooks) await registerInThread(settings);
  else module.register(ownFile("hosts/node/async-hooks.js"), { data: settings });
  process.setSourceMapsEnabled(true);
}

async function registerInThread(settings: NodeSettings): Promise<void> {
  const { NodeModules } = await import("./modules.ts");
  // Deno cannot load a native library once there is a hook for loading.
  if ("Deno" in globalThis) for (const load of [oxcResolver, oxcTransform]) load();
  const modules = new NodeModules(settings);
  registerHooks!({
    resolve(specifier, context, next) {
      try {
        return modules.resolve(specifier, context, false) ?? next(specifier, context);
      } catch (error) {
        const resolved = modules.resolve(specifier, context, true);
        if (resolved === undefined) throw error;
        return resolved;
      }
    },
    load: (url, context, next) => modules.load(url) ?? next(url, context),
  });
}
