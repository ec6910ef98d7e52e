import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { localNameFor } from "../model/protocol.ts";
import { nameToken } from "./quote.ts";
import { coreOf, Maker, type Token, type Tokens } from "./tokens.ts";

/** The last argument of a procedural macro. */
export interface Context {
  /** Fails the build at a token of the input, or at the first of several. */
  error(at: Token | Tokens | undefined, message: string): never;
  /** A name for an export that the expansion needs at run time. `specifier` is resolved from the macro's file. */
  import(specifier: string, name: string): Token;
  /**
   * A name for the declaration that is called `prefix` and then a type's own name, in the module that
   * declares the type. `type` is its name or path in the input. The build fails there if there is none.
   */
  beside(type: Token | Tokens, prefix: string): Token;
  /** A file's text, by a path from the calling file. The file is watched. */
  readFile(path: string): string;
}

/** What `context.error` throws. */
export class Rejection extends Error {
  readonly at: Tokens;

  constructor(at: Tokens, message: string) {
    super(message);
    this.at = at;
  }
}

/** `files` gets the paths that are read. */
export function createContext(caller: string, files: Set<string>): Context {
  return {
    error(at, message) {
      throw new Rejection([at ?? []].flat(), String(message));
    },
    import: (specifier, name) =>
      nameToken(localNameFor(name), new Maker({ kind: "import", specifier, name })),
    beside(type, prefix) {
      const path = coreOf([type].flat());
      return nameToken(
        prefix + path.at(-1)?.text,
        new Maker({ kind: "beside", type: path.map(({ start }) => start), prefix }),
      );
    },
    readFile(path) {
      const file = resolve(dirname(caller), path);
      files.add(file);
      return readFileSync(file, "utf8");
    },
  };
}
