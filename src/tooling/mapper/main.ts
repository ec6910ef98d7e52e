// The content mapper, which TypeScript 7 starts to read `.tsm` and `.tsmx` files. The protocol is in
// `schemas/contentmapper.schema.json` of the package `typescript`.

import { serve } from "./json-rpc.ts";
import { MappedProject } from "./project.ts";

interface ProjectParams {
  readonly projectHandle: string;
  readonly configFileName: string;
}

interface TransformParams {
  readonly projectHandle: string;
  readonly fileName: string;
  readonly content: string;
}

/** By tsconfig. A project is closed and opened again after each change, and keeps its views. */
const projects = new Map<string, MappedProject>();
const handles = new Map<string, MappedProject>();

await serve({
  initialize: () => ({ positionEncoding: "utf-16", diagnosticSource: "macro-rules" }),

  openProject({ projectHandle, configFileName: config }: ProjectParams) {
    if (!projects.has(config)) projects.set(config, new MappedProject(config));
    handles.set(projectHandle, projects.get(config)!);
    return projects.get(config)!.open();
  },

  closeProject: ({ projectHandle }: ProjectParams) => void handles.delete(projectHandle),

  transform: ({ projectHandle, fileName, content }: TransformParams) =>
    handles.get(projectHandle)!.transform(fileName, content),
});
