// JSX compiles to calls of a factory, such as `h("b")`. No token shows that name, so hygiene has to be told.

import type { Run } from "../../model/run.ts";
import { NO_PARTS, Node } from "../../syntax/tree/node.ts";
import { Meaning } from "../../syntax/tree/scopes.ts";

/** A host's own settings may name any factory, and these are the usual ones. */
const USUAL = ["React", "h", "Fragment", "createElement", "jsx", "preact"];
const PRAGMA = /@jsx(?:Frag)?\s+([^\s.*]+)/g;

export class JsxFactories {
  readonly #run: Run;
  readonly #hasJsx: boolean;
  #named: ReadonlySet<string> | undefined;

  constructor(run: Run) {
    this.#run = run;
    this.#hasJsx = run.findings.jsxElements.length > 0 || run.module.file.hasJsx;
  }

  mayBe(text: string): boolean {
    return this.#hasJsx && (USUAL.includes(text) || this.names.has(text));
  }

  /** A use of `text` for each element, if that is the file's factory. None of them can be renamed. */
  usesOf(text: string): Node[] {
    if (!this.#hasJsx || !this.names.has(text)) return [];
    const { declarations } = this.#run.module;
    return this.#run.findings.jsxElements.map(({ token, ownScope }) => {
      const use = new Node("reference", NO_PARTS, token.respell("ident", text).withMark(null));
      use.scope = ownScope;
      // A variable of the caller's must not take the place of a template's factory.
      const scope = token.origin === null ? ownScope : declarations.root;
      use.binding = declarations.find(use.token, null, scope, Meaning.value);
      return use;
    });
  }

  /** From the file's pragmas and its tsconfig. Of `React.createElement`, only `React` is a variable. */
  get names(): ReadonlySet<string> {
    const { module, environment } = this.#run;
    return (this.#named ??= new Set([
      "React",
      ...Array.from(module.source.text.matchAll(PRAGMA), ([, name]) => name),
      ...environment.jsxFactories(module.source).map((path) => path.split(".")[0]),
    ]));
  }
}
