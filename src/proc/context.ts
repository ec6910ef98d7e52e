import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { localNameFor } from "../expansion/protocol.ts";
import { nameToken } from "./quote.ts";
import { coreOf, Maker, type Token, type Tokens } from "./tokens.ts";

/** The last argument of a procedural macro. */
export interface Context {
  /** Fails the build at a token of the input, or at the first of several. */
  error(at: Token | Tokens | undefined, message: string): never;
  /** A name for an export that the expansion needs at run time. `specifier` is resolved from the macro's file. */
  import(specifier: string, name: string): Token;
  /**
   * A name for the declaration `name` in the module that a type of the input comes from. `type` is
   * the type's name, or its path. The build fails at the type if there is no such declaration.
   */
  beside(type: Token | Tokens, name: string): Token;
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
    beside: (type, name) =>
      nameToken(
        name,
        new Maker({ kind: "beside", type: coreOf([type].flat()).map(({ start }) => start) }),
      ),
    readFile(path) {
      const file = resolve(dirname(caller), path);
      files.add(file);
      return readFileSync(file, "utf8");
    },
  };
}
