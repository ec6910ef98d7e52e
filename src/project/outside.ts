// Reading what is not code: variables, included files, and the tsconfig's JSX factories.

import { readFileSync } from "node:fs";
import type { TsconfigResult } from "oxc-resolver";

const PROBLEMS: Readonly<Record<string, string | undefined>> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

export function variable(name: string): string | undefined {
  return Object.hasOwn(process.env, name) ? process.env[name] : undefined;
}

/** The bytes, or why they cannot be read. */
export function readBytes(path: string): Buffer | string {
  try {
    return readFileSync(path);
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    return PROBLEMS[code] ?? message;
  }
}

export function jsxFactoriesOf(config: TsconfigResult | null): string[] {
  const { jsxFactory, jsxFragmentFactory } = config?.tsconfig.compilerOptions ?? {};
  return [jsxFactory, jsxFragmentFactory].filter((name) => typeof name === "string");
}
