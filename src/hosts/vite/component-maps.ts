// Each framework's plugin loses its way in the map of a transform before it. Vue's serves a script as
// a module of its own, whose map ends at our output. Svelte's applies our map, and then Vite does too.

import type { Plugin, Rolldown } from "vite";
import { type AnySourceMap, composeMaps } from "../../project/source-maps.ts";
import { isComponentPath } from "../../syntax/source.ts";
import { fileOf } from "../shared/module-id.ts";
import type { Outcome } from "../shared/outcome.ts";
import { PLUGIN_NAME } from "../shared/plugin-name.ts";

type Handler = (this: Rolldown.PluginContext, ...parameters: unknown[]) => unknown;

export class ComponentMaps {
  /** Of the components that use macros. */
  readonly #maps = new Map<string | undefined, AnySourceMap>();

  note(file: string, { output }: Outcome): void {
    if (output !== undefined && isComponentPath(file)) this.#maps.set(file, output.map);
    else this.#maps.delete(file);
  }

  plugin(): Plugin {
    const maps = this.#maps;
    let loadVue: Handler | undefined;
    return {
      name: `${PLUGIN_NAME}:component-maps`,
      enforce: "pre",

      configResolved({ plugins }) {
        const named = (name: string): Plugin | undefined => plugins.find((p) => p.name === name);
        loadVue = hookOf(named("vite:vue")?.load)?.handler;
        const svelte = hookOf(named("vite-plugin-svelte:compile")?.transform);
        if (svelte === undefined) return;
        const compile = svelte.handler;
        svelte.handler = function (code, id, ...rest) {
          const isOurs = maps.has(fileOf(id as string));
          return compile.call(isOurs ? withoutEarlierMap(this) : this, code, id, ...rest);
        };
      },

      load: {
        filter: { id: /\.vue\?vue&type=script/ },
        async handler(id, options) {
          const earlier = maps.get(fileOf(id));
          if (earlier === undefined) return null;
          const script = (await loadVue?.call(this, id, options)) as Outcome["output"];
          return script?.map ? { code: script.code, map: composeMaps(script.map, earlier) } : null;
        },
      },
    };
  }
}

function hookOf(hook: unknown): { handler: Handler } | undefined {
  return typeof hook === "object" && hook !== null ? (hook as { handler: Handler }) : undefined;
}

function withoutEarlierMap(context: Rolldown.PluginContext): Rolldown.PluginContext {
  return new Proxy(context, {
    get(target, key) {
      if (key === "getCombinedSourcemap") return () => undefined;
      const value: unknown = Reflect.get(target, key);
      return typeof value === "function" ? value.bind(target) : value;
    },
  });
}
