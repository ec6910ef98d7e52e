// The process that the VS Code extension starts for its commands. It ends when the extension does.

import { dirname } from "node:path";
import { ConfigError } from "../../project/config/options.ts";
import { readThrough } from "../../project/file-reader.ts";
import { Project } from "../../project/project.ts";
import { getOrInsert } from "../../syntax/maps.ts";
import { inlineCall } from "./inline.ts";
import { expansionOfCall, expansionOfFile, traceOfLine } from "./previews.ts";
import type { EditorAnswer, EditorReply, EditorRequest } from "./protocol.ts";

/** By folder. */
const projects = new Map<string, Project>();
let unsaved: EditorRequest["texts"] = {};
const readFile = readThrough((path) => unsaved[path]);

process.on("message", (request: EditorRequest) => {
  process.send?.({ id: request.id, answer: answer(request) } satisfies EditorReply);
});

function answer({ command, file, offset, texts }: EditorRequest): EditorAnswer {
  unsaved = texts;
  const directory = dirname(file);
  const project = getOrInsert(projects, directory, () => new Project({}, { directory }, readFile));
  const request = { project, file, source: texts[file] };
  const commands = { expansion: expansionOfCall, trace: traceOfLine, inline: inlineCall };
  try {
    return offset === undefined ? expansionOfFile(request) : commands[command](request, offset);
  } catch (error) {
    if (error instanceof ConfigError) return { kind: "refusal", reason: error.message };
    throw error;
  }
}
