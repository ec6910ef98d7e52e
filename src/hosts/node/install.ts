import module, { type LoadHook, type ResolveHook } from "node:module";
import type { Options } from "../../project/config/options.ts";
import { ownFile } from "../../project/own-files.ts";
import { isDebug } from "../../project/config/default-cfg.ts";
import type { NodeSettings } from "./modules.ts";
import { printIfBuildError } from "../shared/terminal.ts";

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

  // Node would show a build error with a stack that says nothing about the user's code.
  process.on("uncaughtExceptionMonitor", (error) => {
    const isFatal = process.listenerCount("uncaughtException") === 0;
    if (isFatal && printIfBuildError(error)) process.exit(1);
  });
}

async function registerInThread(settings: NodeSettings): Promise<void> {
  const { NodeModules } = await import("./modules.ts");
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
