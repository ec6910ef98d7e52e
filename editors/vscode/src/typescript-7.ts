// TypeScript 7 has an extension of its own, which loads no plugin. It is told of the content mapper.

import { join } from "node:path";
import type { ContentMapperContribution, ExtensionAPI } from "typescript-7/vscode";
import { type Disposable, extensions, workspace } from "vscode";
import { installationFor } from "./installation.ts";

const TYPESCRIPT_7 = "TypeScriptTeam.native-preview";

export async function registerMapper(contributor: string): Promise<Disposable | undefined> {
  // Its releases for TypeScript 7.0 know no mappers.
  const api = await extensions
    .getExtension<Partial<ExtensionAPI> | undefined>(TYPESCRIPT_7)
    ?.activate();
  return api?.registerContentMappers?.(contributor, [
    { extensions: [".tsm", ".tsmx"], inferredProjectContribution: forFilesWithoutTsconfig() },
  ]);
}

function forFilesWithoutTsconfig(): ContentMapperContribution["inferredProjectContribution"] {
  for (const { uri } of workspace.workspaceFolders ?? []) {
    const installation = installationFor(uri.fsPath);
    if (installation === undefined) continue;
    const { mapper, version, folder } = installation;
    const [program, script] = mapper.exec;
    // It finds the project's options from the folder that it runs in.
    const exec = [program, join(folder, script)];
    return { manifest: { ...mapper, name: "macro-rules", version, exec, cwd: uri } };
  }
  return undefined;
}
