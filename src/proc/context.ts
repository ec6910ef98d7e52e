import type { ResolvedType } from "../expansion/types/plain.ts";
import type { CfgValue } from "../model/environment.ts";
import type { Asset } from "../model/protocol.ts";
import type { RemarkOptions } from "./rejection.ts";
import type { Token, Tokens } from "./tokens.ts";

/** The last argument of a procedural macro. */
export interface Context {
  /** The calling file's path from the project's root, as `file!()` gives it. */
  readonly file: string;
  /** The value of a key for conditional compilation, or `undefined` if it is not set. */
  cfg(key: string): CfgValue | undefined;
  /** The tokens as they are written, with the space and comments between them. */
  sourceText(tokens: Token | Tokens): string;

  /** Fails the build at a token of the input, or at the first of several. */
  error(at: Token | Tokens | undefined, message: string, options?: RemarkOptions): never;
  /** Like `error`, but the build goes on. */
  warn(at: Token | Tokens | undefined, message: string, options?: RemarkOptions): void;

  /** The tokens with every macro call in them expanded. */
  expand(tokens: Token | Tokens): Promise<Token[]>;
  /** What the tokens mean as a type where the call stands, followed through other files by their syntax. */
  resolveType(tokens: Token | Tokens): Promise<ResolvedType>;

  /** A name for an export that the expansion needs at run time. `specifier` is resolved from the macro's file. */
  import(specifier: string, name: string): Token;
  /**
   * A name for the declaration that is called `prefix` and then a type's own name, in the module that
   * declares the type. `type` is its name or path in the input. The build fails there if there is none.
   */
  beside(type: Token | Tokens, prefix: string): Token;
  /** A name for the value of an expression that is evaluated once, at the top of the calling module. */
  hoist(expression: Token | Tokens): Token;
  /** Has the calling module import a stylesheet. Where there is no bundler, it is left out. */
  addAsset(asset: Asset): void;
  /** Records plain data, which `macro-rules collect KEY` prints. */
  collect(key: string, data: unknown): void;

  /** A file's text, by a path from the calling file. The file is watched. */
  readFile(path: string): string;
  /** Has the call expanded again when a file, or anything in a folder, changes. The path is from the calling file. */
  watch(path: string): void;
}
