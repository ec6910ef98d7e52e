// The language service plugin for TypeScript 5.9 and 6. tsserver knows no `exports`, so this is the
// package's `main`.

import { createLanguageServicePlugin } from "@volar/typescript/lib/quickstart/createLanguageServicePlugin.js";
import type TypeScript from "typescript";
import { autoImportsFor } from "./auto-imports.ts";
import { completionsFor } from "./completions.ts";
import { diagnosticsFor } from "./diagnostics.ts";
import { languagePlugin, oneWayMapper } from "./language.ts";
import { macroNamesFor } from "./macro-names.ts";
import { outlineFor } from "./outline.ts";
import { refactorsFor } from "./refactors.ts";
import { renamesFor } from "./renames.ts";
import { type Served, ServedViews } from "./served-views.ts";

const projects = new WeakMap<TypeScript.server.Project, ServedViews>();

const volar = createLanguageServicePlugin((ts, { project }) => {
  const views = projects.get(project)!;
  return {
    languagePlugins: [languagePlugin(ts, views)],
    setup(language) {
      language.mapperFactory = oneWayMapper;
      views.onReplaced = (file) => language.scripts.delete(file);
    },
  };
});

const plugin: TypeScript.server.PluginModuleFactory = (modules) => {
  const module = volar(modules);
  return {
    ...module,
    create(info) {
      // A project that is reloaded creates its plugins again, and keeps the first service.
      if (projects.has(info.project)) return module.create(info);
      const views = new ServedViews(info);
      projects.set(info.project, views);
      const served: Served = { ts: modules.typescript, raw: info.languageService, views };
      Object.assign(served.raw, autoImportsFor(served));
      const mapped = module.create(info);
      const { dispose } = mapped;
      const overrides: Partial<TypeScript.LanguageService> = {
        ...diagnosticsFor(served),
        ...outlineFor(served),
        ...macroNamesFor(served, mapped),
        ...completionsFor(served, mapped),
        ...refactorsFor(served, mapped),
        ...renamesFor(served, mapped),
        dispose() {
          views.close();
          dispose();
        },
      };
      return Object.assign(mapped, overrides);
    },
  };
};

export { plugin as "module.exports" };
