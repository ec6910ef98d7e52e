// The hooks for `module.register`, which runs them in a thread of their own.

import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import { NodeModules, type NodeSettings } from "./modules.ts";

let modules: NodeModules;

export const initialize: InitializeHook<NodeSettings> = (settings) => {
  modules = new NodeModules(settings);
};

export const resolve: ResolveHook = async (specifier, context, next) => {
  try {
    return modules.resolve(specifier, context, false) ?? (await next(specifier, context));
  } catch (error) {
    return modules.resolve(specifier, context, true) ?? Promise.reject(error);
  }
};

export const load: LoadHook = (url, context, next) => modules.load(url) ?? next(url, context);
