// The stylesheets of `context.addAsset`. They are modules without a file, which the host's own CSS
// handling takes like any other. `button.tsm` imports `./button.tsm.macro-0.css`: that is in the same
// folder, so `url()` and `@import` count from there, and stays the same name when the styles change.

import { basename, dirname, resolve } from "node:path";
import type { UnpluginOptions } from "unplugin";
import type { Asset } from "../../model/protocol.ts";
import type { Expanded } from "../../project/expander.ts";
import { PLUGIN_NAME } from "../shared/plugin-name.ts";

export const STYLESHEETS_PLUGIN = `${PLUGIN_NAME}:stylesheets`;
export const STYLESHEET_ID = /\.macro-\d+\.css(?:\?.*)?$/;

/** `@import` counts only at the start of a stylesheet. */
const MUST_COME_FIRST = /@(?:import|charset|namespace)\b/;

/** A host's way to have a module import a stylesheet. */
export interface StylesheetLinker {
  specifierFor(path: string, content: string): string;
}

/**
 * The expansion of `file`, with imports of its stylesheets, which are added to `sheets`. The imports
 * go after all other code, so that the map holds, and the module's own styles come last.
 */
export function withStylesheets(
  expansion: Expanded,
  file: string,
  sheets: Map<string, string>,
  linker: StylesheetLinker | undefined,
): Expanded {
  if (linker === undefined || expansion.assets.length === 0) return expansion;
  const imports = contentsOf(expansion.assets).map((content) => {
    const path = `${file}.macro-${sheets.size}.css`;
    sheets.set(path, content);
    return `import ${JSON.stringify(linker.specifierFor(path, content))};\n`;
  });
  return { ...expansion, code: `${expansion.code}\n${imports.join("")}` };
}

/** As few stylesheets as will do, since each costs the host a module. */
function contentsOf(assets: readonly Asset[]): string[] {
  const sheets: string[] = [];
  for (const content of new Set(assets.map((asset) => asset.content))) {
    if (sheets.length === 0 || MUST_COME_FIRST.test(content)) sheets.push("");
    sheets[sheets.length - 1] += `${content}\n`;
  }
  return sheets;
}

/** For a host with hooks to resolve and load a module. */
export class Stylesheets implements StylesheetLinker {
  readonly #contents = new Map<string, string>();

  specifierFor(path: string, content: string): string {
    this.#contents.set(path, content);
    return `./${basename(path)}`;
  }

  contentOf(id: string): string | undefined {
    return this.#contents.get(resolve(id.replace(/\?[^/\\]*$/, "")));
  }

  idOf(specifier: string, importer = ""): string | undefined {
    const id = resolve(dirname(importer), specifier);
    return this.contentOf(id) === undefined ? undefined : id;
  }

  get hooks(): Pick<UnpluginOptions, "resolveId" | "load"> {
    const filter = { id: STYLESHEET_ID };
    return {
      resolveId: { filter, handler: (specifier, importer) => this.idOf(specifier, importer) },
      load: { filter, handler: (id) => this.contentOf(id) },
    };
  }
}
