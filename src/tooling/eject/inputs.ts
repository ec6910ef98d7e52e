// The keys of `cfg` and the environment variables that the code reads. Ejecting fixes each for
// good, so none may take its value from a default, or from the shell by accident.

import { dirname } from "node:path";
import type { Observer, SettingQuestion } from "../../model/observer.ts";
import { findManifest } from "../../project/config/manifest.ts";
import { isRecord, type Options } from "../../project/config/options.ts";
import type { Token } from "../../syntax/tokens/token.ts";

export interface FrozenInput {
  readonly kind: SettingQuestion["kind"];
  readonly name: string;
  /** Where it is first read. */
  readonly place: string;
  /** As JSON, or `unset`; `undefined` if the user has yet to decide. */
  readonly value: string | undefined;
}

/** `undefined` is for a variable that is to count as not set. */
export type FrozenVariables = ReadonlyMap<string, string | undefined>;

export class FrozenInputs implements Observer {
  readonly #inputs = new Map<string, FrozenInput>();
  readonly #cfg: Options["cfg"];
  readonly #variables: FrozenVariables;

  constructor(cfg: Options["cfg"], variables: FrozenVariables) {
    this.#cfg = cfg;
    this.#variables = variables;
    for (const [name, value] of variables) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  }

  get all(): FrozenInput[] {
    return [...this.#inputs.values()];
  }

  get undecided(): FrozenInput[] {
    return this.all.filter(({ value }) => value === undefined);
  }

  asked({ kind, name, at, written = at }: SettingQuestion): void {
    const { line, column } = at.source.locate(at.start);
    const place = `${at.source.name}:${line}:${column}`;
    if (kind === "variable") return this.askedVariable(name, place);
    const stated = [this.#cfg, cfgOfPackage(at), cfgOfPackage(written)].map((cfg) => cfg?.[name]);
    const value = stated.find((each) => each !== undefined && typeof each !== "function");
    this.#add({ kind, name, place, value: JSON.stringify(value) });
  }

  askedVariable(name: string, place: string): void {
    const isGiven = this.#variables.has(name);
    // `env!` would stop the expansion here, before it has asked for all that it needs.
    if (!isGiven) process.env[name] ??= "";
    const value = isGiven ? (JSON.stringify(this.#variables.get(name)) ?? "unset") : undefined;
    this.#add({ kind: "variable", name, place, value });
  }

  reached(): void {}
  began(): void {}
  ended(): void {}
  failed(): void {}

  /** A key that one package sets may be open in another. */
  #add(input: FrozenInput): void {
    const key = `${input.kind} ${input.name} ${input.value}`;
    if (!this.#inputs.has(key)) this.#inputs.set(key, input);
  }
}

function cfgOfPackage({ source }: Token): Record<string, unknown> | undefined {
  const settings = findManifest(dirname(source.path))?.fields["macro-rules"];
  return isRecord(settings) && isRecord(settings.cfg) ? settings.cfg : undefined;
}
