// A tool's config, in JavaScript or in JSON with comments. JSON is read as an expression, so one
// editor serves both, and it only ever inserts or removes text: all else stays byte for byte.

import type * as oxc from "oxc-parser";
import {
  exportOf,
  nameOf,
  objectsOf,
  propertyOf,
  Uneditable,
  possibleValuesOf,
} from "./config-shapes.ts";
import { isString, nodesIn, Script } from "./script.ts";

/** An expression, as opposed to data. */
export class Expression {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

/** The keys that lead to a setting, as `["compilerOptions", "plugins"]`. */
export type KeyPath = readonly string[];

const OWN_ENTRY = /^macro-rules(?:\/|$)/;

export function isOwnEntry(specifier: string): boolean {
  return OWN_ENTRY.test(specifier);
}

export class ConfigFile {
  readonly #path: string;
  readonly #isJson: boolean;
  #script: Script;

  /** @throws {Uneditable} here and in every edit. */
  constructor(path: string, text: string) {
    this.#path = path;
    this.#isJson = !/\.[cm]?[jt]s$/.test(path);
    this.#script = this.#parse(this.#isJson ? `(${text}\r)` : text);
  }

  get text(): string {
    return this.#isJson ? this.#script.text.slice(1, -2) : this.#script.text;
  }

  get strings(): oxc.StringLiteral[] {
    return this.#script.nodes.filter(isString);
  }

  /** Makes the edits of `edit`, whose nodes are then out of date. */
  edit(edit: (script: Script) => void): void {
    edit(this.#script);
    if (this.#script.output.hasChanged()) this.#script = this.#parse(String(this.#script.output));
  }

  /** What the setting is in each of the file's configs. */
  get(path: KeyPath): oxc.Node[] {
    return this.#places(path).flatMap(({ value }) => (value ? this.#valuesOf(value) : []));
  }

  /** The strings in the list at `path`. */
  stringsAt(path: KeyPath): string[] {
    const lists = this.get(path).filter((node) => node.type === "ArrayExpression");
    return lists.flatMap(({ elements }) => elements.filter(isString).map(({ value }) => value));
  }

  /** Writes the setting where it is missing. */
  setDefault(path: KeyPath, value: unknown): void {
    this.edit(() => {
      for (const place of this.#places(path)) if (!place.value) this.#addProperty(place, value);
    });
  }

  /** Adds to the list at `path`, which is made if need be. */
  add(path: KeyPath, item: unknown, at: "first" | "last" = "last"): void {
    this.edit((script) => {
      const lists = new Set<oxc.Node>();
      for (const place of this.#places(path)) {
        if (place.value) for (const list of this.#valuesOf(place.value)) lists.add(list);
        else this.#addProperty(place, [item]);
      }
      for (const list of lists) {
        if (list.type !== "ArrayExpression")
          throw new Uneditable(`its \`${path.join(".")}\` is not written as a list`);
        const items = list.elements.filter((element) => element !== null);
        script.addItem(list, items, this.#render(item), at);
      }
    });
  }

  /** Imports the default export of an entry of this package, and gives its name here. */
  importDefault(entry: string): string {
    const { program } = this.#script;
    const names = new Set(nodesIn(program).map(nameOf));
    let name = "macroRules";
    while (names.has(name)) name += "Plugin";
    const isModule = program.body.some(({ type }) => /^(?:Import|Export)/.test(type));
    this.edit((script) => {
      const from = script.quote(entry);
      const member = /\/(?:webpack|rspack)$/.test(entry) ? "" : ".default";
      const head = isModule ? `import ${name} from ${from}` : `const ${name} = require(${from})`;
      script.addImport(isModule ? head : head + member);
    });
    return name;
  }

  /** What the file exports, as far as that can be told without running it. */
  get exported(): oxc.Node[] {
    return this.#valuesOf(this.#root);
  }

  get #root(): oxc.Node {
    const { program } = this.#script;
    const [first] = program.body;
    return this.#isJson && first.type === "ExpressionStatement"
      ? first.expression
      : exportOf(program);
  }

  #parse(text: string): Script {
    const script = new Script(this.#isJson ? "config.js" : this.#path, text);
    if (script.error === undefined) return script;
    throw new Uneditable(this.#isJson ? "it is not JSON" : `it has an error (${script.error})`);
  }

  #valuesOf(node: oxc.Node): oxc.Node[] {
    return possibleValuesOf(node, this.#script.program);
  }

  /** In each config, the innermost object that exists along `path`, and the value if that does. */
  #places(path: KeyPath, node = this.#root): SettingPlace[] {
    const { program } = this.#script;
    return [...new Set(objectsOf(node, program))].flatMap((object) => {
      const value = propertyOf(object, path[0], program)?.value;
      return value && path.length > 1
        ? this.#places(path.slice(1), value)
        : { object, path, value };
    });
  }

  #addProperty({ object, path }: SettingPlace, value: unknown): void {
    const nested = path.slice(1).reduceRight((inner, key) => ({ [key]: inner }), value);
    this.#script.addItem(object, object.properties, this.#entry(path[0], nested), "last");
  }

  #entry(key: string, value: unknown): string {
    const isBare = !this.#isJson && /^[a-z]\w*$/i.test(key);
    return `${isBare ? key : this.#render(key)}: ${this.#render(value)}`;
  }

  #render(value: unknown): string {
    if (value instanceof Expression) return value.text;
    if (typeof value === "string") return this.#script.quote(value);
    if (Array.isArray(value)) return `[${value.map((item) => this.#render(item)).join(", ")}]`;
    if (typeof value !== "object" || value === null) return String(value);
    return `{ ${Object.entries(value)
      .map(([key, it]) => this.#entry(key, it))
      .join(", ")} }`;
  }
}

interface SettingPlace {
  readonly object: oxc.ObjectExpression;
  /** The rest of the path, from `object`. */
  readonly path: KeyPath;
  readonly value: oxc.Node | undefined;
}
