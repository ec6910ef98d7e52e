import { parseSync } from "oxc-parser";
import { transformSync } from "oxc-transform";
import { type ExpandOptions, MacroError, expandSync } from "../../../src/index.ts";

export function expanded(code: string, filename = "main.tsm") {
  return expandSync(code, { filename }).code;
}

/** The result, or the `MacroError`. Any other exception is passed on. */
export function attempt(code: string, options: ExpandOptions = {}) {
  try {
    return expandSync(code, { filename: "main.tsm", ...options });
  } catch (error) {
    if (error instanceof MacroError) return error;
    throw error;
  }
}

/** The name under which other tools read the file's expansion. */
export function plainName(filename: string) {
  return filename.replace(/\.tsm(x?)$/, ".ts$1");
}

export function parse(code: string, filename = "main.ts", options = {}) {
  const lang = /\.[cm]?js$/.test(filename) ? "jsx" : undefined;
  return parseSync(plainName(filename), code, {
    preserveParens: false,
    astType: "ts",
    lang,
    ...options,
  });
}

/** Each node of an ESTree, parents first. */
export function nodesOf(root: object) {
  const nodes = [];
  const visit = (value) => {
    if (typeof value !== "object" || value === null) return;
    if (value.type) nodes.push(value);
    for (const key in value) visit(value[key]);
  };
  visit(root);
  return nodes;
}

/** A text that is the same for trees that differ only in layout and empty statements. */
export function shapeOf(tree: object) {
  return JSON.stringify(tree, (key, value) => {
    if (key === "start" || key === "end" || key === "range" || key === "sourceType")
      return undefined;
    if (typeof value === "bigint") return `${value}n`;
    return Array.isArray(value) ? value.filter((node) => node?.type !== "EmptyStatement") : value;
  });
}

/** Runs TSX as the body of a function that has `globals` in scope. JSX calls `h`. */
export function evaluate(body: string, globals: Record<string, unknown> = {}) {
  const { code, errors } = transformSync("body.tsx", `function run() {${body}\n}`, {
    jsx: { runtime: "classic", pragma: "h", pure: false },
  });
  if (errors.length > 0) throw new SyntaxError(errors[0].message);
  const run = new Function(...Object.keys(globals), `"use strict"; ${code}; return run();`);
  return run(...Object.values(globals));
}
