import { inspect, types } from "node:util";
import type { CfgValue } from "../../model/environment.ts";
import { DEFAULT_LIMITS, type Limits } from "../../syntax/limits.ts";

/** A glob from the project's root, or a regular expression for the absolute path with `/`. */
export type FilePattern = string | RegExp;

/** What every plugin takes. They override `"macro-rules"` in the project's `package.json`. */
export interface Options {
  /** The project's folder. By default, that of the `package.json` nearest to where the host works. */
  readonly root?: string | undefined;
  /** The files to expand. By default, all JavaScript and TypeScript outside `node_modules`. */
  readonly include?: FilePattern | readonly FilePattern[] | undefined;
  /** Files to leave alone even if `include` names them. */
  readonly exclude?: FilePattern | readonly FilePattern[] | undefined;
  /** The keys for conditional compilation. */
  readonly cfg?: Readonly<Record<string, CfgValue | undefined>> | undefined;
  /** The packages whose own macro calls may run code, and read files and the environment. */
  readonly trust?: readonly string[] | undefined;
  /** Bounds on the expansion of one file. */
  readonly limits?: Partial<Limits> | undefined;
  /** Whether source maps lead a template's code to the template. By default they lead to the call. */
  readonly mapTemplates?: boolean | undefined;
  /** Whether expansions are kept between runs, in `node_modules/.cache/macro-rules`. By default they are. */
  readonly cache?: boolean | undefined;
}

/** Options, a `package.json` or a `tsconfig.json` that cannot be used. */
export class ConfigError extends Error {
  override readonly name = "ConfigError";
  /** The file at fault, if there is one. */
  readonly file: string | undefined;

  constructor(message: string, file?: string) {
    super(file === undefined ? message : `${file}: ${message}`);
    this.file = file;
  }
}

/** Says what is wrong with the value of the option `name`, if anything. */
type Check = (value: unknown, name: string) => string | undefined;

function expecting(what: string, holds: (value: unknown) => boolean): Check {
  return (value, name) =>
    holds(value) ? undefined : `the option \`${name}\` must be ${what}, not ${show(value)}`;
}

const checkPatternTypes = expecting("a glob, a regular expression or an array of them", (value) =>
  [value].flat().every((pattern) => isText(pattern) || types.isRegExp(pattern)),
);
const checkPatterns: Check = (value, name) => {
  // A file needs to match only one pattern, so a negated one would take in nearly all.
  const negated = [value].flat().some((pattern) => String(pattern).startsWith("!"));
  const other = name === "include" ? "exclude" : "include";
  return negated
    ? `a glob in \`${name}\` cannot start with \`!\`; use \`${other}\``
    : checkPatternTypes(value, name);
};
const checkCfgValue = expecting(
  "a boolean, a string or an array of strings",
  (value) => typeof value === "boolean" || [value].flat().every((item) => typeof item === "string"),
);
const checkLimit = expecting(
  "a whole number above 0",
  (value) => value === Infinity || (Number.isInteger(value) && (value as number) > 0),
);
const checkBoolean = expecting("true or false", (value) => typeof value === "boolean");
const checkObject = expecting("an object", isRecord);

export const checkPath = expecting("a path", isText);

const CHECKS: Record<keyof Options, Check> = {
  root: checkPath,
  include: checkPatterns,
  exclude: checkPatterns,
  cfg: (cfg, name) =>
    checkObject(cfg, name) ??
    firstProblem(cfg, (value, key) =>
      isCfgKey(key)
        ? checkCfgValue(value, `cfg.${key}`)
        : `the key ${show(key)} of the option \`cfg\` must be an identifier`,
    ),
  trust: expecting(
    "an array of package names",
    (value) => Array.isArray(value) && value.every(isText),
  ),
  limits: (limits, name) =>
    checkObject(limits, name) ??
    firstProblem(limits, (value, key) =>
      Object.hasOwn(DEFAULT_LIMITS, key)
        ? checkLimit(value, `limits.${key}`)
        : unknown(`limits.${key}`, "limits", DEFAULT_LIMITS),
    ),
  mapTemplates: checkBoolean,
  cache: checkBoolean,
};

/** @param file The `package.json` that holds the options, if one does. */
export function validateOptions(options: unknown, file?: string): Options {
  const problem = isRecord(options)
    ? firstProblem(options, (value, key) =>
        Object.hasOwn(CHECKS, key)
          ? CHECKS[key as keyof Options](value, key)
          : unknown(key, "options", CHECKS),
      )
    : `the options must be an object, not ${show(options)}`;
  if (problem !== undefined) throw new ConfigError(`macro-rules: ${problem}`, file);
  return options as Options;
}

/** A text that is the same for options that mean the same. */
export function fingerprint(options: object): string {
  if (Object.keys(options).length === 0) return "{}";
  return JSON.stringify(options, (_key, value: unknown) =>
    value === Infinity || types.isRegExp(value) ? { literal: String(value) } : value,
  );
}

export function isCfgKey(key: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(key);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}

function firstProblem(record: unknown, check: Check): string | undefined {
  for (const [key, value] of Object.entries(record as object)) {
    const problem = value === undefined ? undefined : check(value, key);
    if (problem !== undefined) return problem;
  }
  return undefined;
}

function unknown(name: string, kind: string, known: object): string {
  return `there is no option \`${name}\`; the ${kind} are ${Object.keys(known).join(", ")}`;
}

function isText(value: unknown): boolean {
  return typeof value === "string" && value !== "";
}

function show(value: unknown): string {
  return inspect(value, { depth: 1, breakLength: Infinity, maxStringLength: 60 });
}
