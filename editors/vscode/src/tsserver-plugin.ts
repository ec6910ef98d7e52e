// VS Code loads this into tsserver for every project. It hands each to the plugin of the project's own
// `macro-rules`, so that the editor expands as the build does, and leaves all other projects alone.

import { createRequire } from "node:module";
import { dirname } from "node:path";
import type { server } from "typescript";
import { installationFor } from "./installation.ts";

const plugin: server.PluginModuleFactory = (modules) => {
  const { ProjectKind } = modules.typescript.server;
  const plugins = new WeakMap<server.Project, server.PluginModule>();

  /** A project without a tsconfig is at the workspace's root, above the packages of a monorepo. */
  function foldersOf(project: server.Project): string[] {
    const { projectService } = project;
    const open =
      project.projectKind === ProjectKind.Inferred ? projectService.openFiles.keys() : [];
    const files = [...open].flatMap((path) => projectService.getScriptInfoForPath(path) ?? []);
    return [project.getCurrentDirectory(), ...files.map(({ fileName }) => dirname(fileName))];
  }

  return {
    create(info) {
      const [installation] = foldersOf(info.project).flatMap((each) => installationFor(each) ?? []);
      if (installation === undefined) return info.languageService;
      const path = installation.plugin;
      const own: server.PluginModule = createRequire(path)(path)(modules);
      plugins.set(info.project, own);
      return own.create(info);
    },
    getExternalFiles: (project, level) =>
      plugins.get(project)?.getExternalFiles?.(project, level) ?? [],
  };
};

export default plugin;
