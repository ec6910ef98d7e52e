// Keeps what was made of a file between runs, with the facts that it rests on. A file has one entry for
// each set of options, which the next version of its text replaces.

import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { getOrInsert } from "../../syntax/maps.ts";
import { findManifest } from "../config/manifest.ts";
import { fingerprint } from "../config/options.ts";
import type { Settings } from "../config/settings.ts";
import { FileStamps } from "../file-stamps.ts";
import type { Resolve } from "../loader.ts";
import { jsxFactoriesOf, readBytes, variable } from "../outside.ts";
import { OWN_FOLDER, ownFile } from "../own-files.ts";
import { statPath } from "../paths.ts";
import { DeclarationResolver } from "../resolve/declarations.ts";
import type { PublicFiles } from "../resolve/public-files.ts";
import { findTsconfigAnew } from "../resolve/resolver.ts";
import type { Answer, Facts, Question } from "./facts.ts";
import { digest, Store } from "./store.ts";

/** A question and the digest of its answer. So no variable's value is stored. */
type StoredFact = readonly [Question, string | null];

interface StoredEntry<Value> {
  readonly source: string;
  readonly facts: readonly StoredFact[];
  /** The names of further lists of facts, which many entries share. */
  readonly shared: readonly string[];
  readonly value: Value;
}

/** What only the host of a build can answer. */
export interface Asker {
  readonly resolve: Resolve;
  readonly publicFiles: PublicFiles;
}

/** It settles at once if the host's resolver does. */
export type Validity = boolean | Promise<boolean>;

export interface CacheSlot<Value> {
  /** What was stored for this very text. It may be used only if `holds` says so. */
  find(): { readonly value: Value; holds(asker: Asker): Validity } | undefined;
  store(value: Value, facts: readonly Facts[]): void;
}

const digests = new WeakMap<object, string | null>();
let buildId: string | undefined;

export class DiskCache {
  readonly #store: Store;
  readonly #key: string;
  readonly #files = new Map<string, { readonly stamps: FileStamps; readonly answer: Answer }>();
  readonly #sharedNames = new WeakMap<Facts, { readonly size: number; readonly name: string }>();
  /** Like the index that they are about, shared facts are checked once and not for each file. */
  readonly #sharedVerdicts = new Map<string, Validity>();

  private constructor(folder: string, settings: Settings) {
    this.#store = new Store(folder);
    buildId ??= readFileSync(ownFile("build-id.txt"), "utf8");
    // Only build-time code sees `importMetaEnv`, and nothing that has run any is stored.
    this.#key = buildId + OWN_FOLDER.href + fingerprint({ ...settings, importMetaEnv: undefined });
  }

  /** In the nearest `node_modules`. A project that has none is not given one. */
  static for(settings: Settings): DiskCache | undefined {
    if (!settings.cache || settings.files !== undefined) return undefined;
    for (let folder = settings.root; ; folder = dirname(folder)) {
      const modules = join(folder, "node_modules");
      if (statPath(modules)?.isDirectory())
        return new DiskCache(join(modules, ".cache/macro-rules"), settings);
      if (folder === dirname(folder)) return undefined;
    }
  }

  /** `variant` is all else that decides the value, such as whether a map is wanted. */
  slot<Value>(file: string, text: string, variant: object): CacheSlot<Value> {
    const name = digest(this.#key + file + fingerprint(variant));
    const source = digest(text);
    return {
      find: () => {
        const entry = this.#store.read(name) as StoredEntry<Value> | undefined;
        if (entry?.source !== source) return undefined;
        return { value: entry.value, holds: (asker) => this.#holds(entry, asker) };
      },
      store: (value, all) => {
        const facts = all.flatMap((each) => (each.isShared ? [] : storedFormOf(each)));
        const shared = all.flatMap((each) =>
          each.isShared && each.size > 0 ? this.#share(each) : [],
        );
        this.#store.write(name, { source, facts, shared, value } satisfies StoredEntry<Value>);
      },
    };
  }

  #share(facts: Facts): string {
    const known = this.#sharedNames.get(facts);
    if (known?.size === facts.size) return known.name;
    const stored = storedFormOf(facts);
    const name = digest(JSON.stringify(stored));
    this.#store.write(name, stored);
    this.#sharedNames.set(facts, { size: facts.size, name });
    return name;
  }

  #holds({ facts, shared }: StoredEntry<unknown>, asker: Asker): Validity {
    const sharedHold = shared.map((name) =>
      getOrInsert(this.#sharedVerdicts, name, () => {
        const stored = this.#store.read(name) as StoredFact[] | undefined;
        return stored !== undefined && this.#allHold(stored, asker);
      }),
    );
    return all([...sharedHold, this.#allHold(facts, asker)]);
  }

  #allHold(facts: readonly StoredFact[], asker: Asker): Validity {
    return all(
      facts.map(([question, expected]) => {
        const answer = this.#ask(question, asker);
        const isSame = (given: Answer): boolean => digestOf(given) === expected;
        return answer instanceof Promise ? answer.then(isSame) : isSame(answer);
      }),
    );
  }

  #ask(question: Question, { resolve, publicFiles }: Asker): Answer | Promise<Answer> {
    const [, subject] = question;
    switch (question[0]) {
      case "import":
        return resolve(subject, question[2]);
      case "types":
        return new DeclarationResolver().resolve(subject, question[2])?.file;
      case "file":
        return this.#contentOf(subject);
      case "manifest":
        return findManifest(subject)?.identity;
      case "variable":
        return variable(subject);
      case "jsx-factories":
        return jsxFactoriesOf(findTsconfigAnew(subject)).join();
      case "is-public":
        return String(publicFiles.find().files.has(subject));
    }
  }

  #contentOf(path: string): Answer {
    const known = this.#files.get(path);
    if (known?.stamps.areCurrent()) return known.answer;
    const stamps = new FileStamps();
    stamps.add(path);
    const bytes = readBytes(path);
    const answer = typeof bytes === "string" ? undefined : bytes;
    this.#files.set(path, { stamps, answer });
    return answer;
  }
}

function all(verdicts: readonly Validity[]): Validity {
  if (verdicts.includes(false)) return false;
  return (
    verdicts.every((verdict) => verdict === true) ||
    Promise.all(verdicts).then((each) => !each.includes(false))
  );
}

function storedFormOf(facts: Facts): StoredFact[] {
  return Array.from(facts, ([question, answer]) => [question, digestOf(answer)]);
}

function digestOf(answer: Answer): string | null {
  if (typeof answer !== "object") return answer === undefined ? null : digest(answer);
  if (!digests.has(answer)) {
    const content = Buffer.isBuffer(answer) ? answer : answer.text;
    digests.set(answer, content === undefined ? null : digest(content));
  }
  return digests.get(answer) ?? null;
}
