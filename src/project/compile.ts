// Compiles types and JSX away, for a file that the host cannot compile itself.

import { dirname, join } from "node:path";
import type { TsconfigCompilerOptions } from "oxc-resolver";
import type { OxcError, TransformOptions, TransformResult } from "oxc-transform";
import { type Diagnostic, MacroError } from "../diagnostics/diagnostic.ts";
import { dialectOf, Source } from "../syntax/source.ts";
import { oxcTransform, require } from "./lazy-imports.ts";
import { pathFrom, pathThrough, specifierFor } from "./paths.ts";
import { type AnySourceMap, composeMaps, originalPlace } from "./source-maps.ts";

export interface Compilation {
  readonly file: string;
  readonly root: string;
  /** The file's own text. */
  readonly source: string;
  /** Its expansion, with the map back to `source` if they differ. */
  readonly code: string;
  readonly map: AnySourceMap | null;
  /** If false, the result's map is empty. */
  readonly wantsMap?: boolean;
  readonly compilerOptions: TsconfigCompilerOptions;
  /** Options of oxc that the host knows better than the tsconfig. */
  readonly overrides?: TransformOptions | undefined;
}

export interface Compiled {
  readonly code: string;
  readonly map: AnySourceMap;
  readonly warnings: Diagnostic[];
}

/** What TypeScript takes if the tsconfig names no target. */
const DEFAULT_TARGET = "es2025";

/** Syntax that cannot be lowered to the target is for the bundler to judge. */
const BEYOND_TARGET = /not available in the configured target/;

const HELPER_IMPORT =
  /^(import \w+ from |var \w+ = require\()"@oxc-project\/runtime\/helpers\/(\w+)"/gm;

export function compile(compilation: Compilation): Compiled {
  const { file, code } = compilation;
  return compiledOf(
    oxcTransform().transformSync(file, code, oxcOptionsOf(compilation)),
    compilation,
  );
}

/** Compiles on another thread, while this one goes on with the next file. */
export async function compileInBackground(compilation: Compilation): Promise<Compiled> {
  const { file, code } = compilation;
  return compiledOf(
    await oxcTransform().transform(file, code, oxcOptionsOf(compilation)),
    compilation,
  );
}

function oxcOptionsOf(compilation: Compilation): TransformOptions {
  const { file, wantsMap = true, compilerOptions, overrides } = compilation;
  const { typescript, jsx } = dialectOf(file);
  return {
    lang: typescript ? (jsx ? "tsx" : "ts") : "jsx",
    sourceType: "module",
    sourcemap: wantsMap,
    ...optionsFor(compilerOptions),
    ...overrides,
  };
}

function compiledOf(result: TransformResult, compilation: Compilation): Compiled {
  const { file, source, map } = compilation;
  const diagnostics = result.errors
    .filter(({ message }) => !BEYOND_TARGET.test(message))
    .map((error) => diagnosticFor(error, compilation));
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  if (errors.length > 0) throw new MacroError(errors);

  const { names = [], mappings = "" } = result.map ?? {};
  const ownMap = { version: 3, sources: [file], sourcesContent: [source], names, mappings };
  return {
    code: Object.keys(result.helpersUsed).length > 0 ? linkHelpers(result.code, file) : result.code,
    map: map === null || mappings === "" ? ownMap : composeMaps(ownMap, map),
    warnings: diagnostics,
  };
}

function optionsFor(options: TsconfigCompilerOptions): TransformOptions {
  const { jsx, jsxFactory, jsxFragmentFactory, jsxImportSource } = options;
  const target = (options.target ?? DEFAULT_TARGET).toLowerCase().replace(/^es[356]$/, "es2015");
  const assignsFields = !(options.useDefineForClassFields ?? target >= "es2022");
  // Even `preserve` is compiled: no later tool would take the file for JSX.
  const classic = jsx === "react" || (jsxFactory !== undefined && !jsx?.startsWith("react-jsx"));
  return {
    target,
    jsx: classic
      ? { runtime: "classic", pragma: jsxFactory, pragmaFrag: jsxFragmentFactory }
      : {
          runtime: "automatic",
          importSource: jsxImportSource,
          development: jsx === "react-jsxdev",
        },
    typescript: {
      jsxPragma: jsxFactory,
      jsxPragmaFrag: jsxFragmentFactory,
      onlyRemoveTypeImports: options.verbatimModuleSyntax ?? options.preserveValueImports,
      removeClassFieldsWithoutInitializer: assignsFields,
    },
    assumptions: { setPublicClassFields: assignsFields },
    decorator: {
      legacy: options.experimentalDecorators,
      emitDecoratorMetadata: options.emitDecoratorMetadata,
      strictNullChecks: options.strictNullChecks ?? options.strict,
    },
  };
}

/** oxc's helpers are our dependency, which the user's file cannot name under every package manager. */
function linkHelpers(code: string, file: string): string {
  const helpers = dirname(require.resolve("@oxc-project/runtime/helpers/decorate"));
  return code.replace(HELPER_IMPORT, (_import, start: string, name: string) => {
    const helper = join(helpers, start.startsWith("import") ? "esm" : "", `${name}.js`);
    return start + JSON.stringify(specifierFor(helper, file));
  });
}

function diagnosticFor(error: OxcError, compilation: Compilation): Diagnostic {
  const { root, source, code, map } = compilation;
  const label = error.labels.at(-1);
  // oxc counts bytes.
  const before = Buffer.from(code).toString("utf8", 0, label?.start ?? 0);
  const expanded = new Source("", "", before);
  const end = expanded.locate(expanded.text.length);
  const generated = { line: end.line, column: end.column - 1 };
  const own = { file: compilation.file, text: source };
  const { file, text, line, column } = map
    ? (originalPlace(map, generated) ?? { ...own, line: 1, column: 0 })
    : { ...own, ...generated };
  const name = pathFrom(root, pathThrough(root, file));
  return {
    severity: String(error.severity) === "Error" ? "error" : "warning",
    code: "syntax",
    message: error.message,
    file,
    name,
    line,
    column: column + 1,
    length: 1,
    lineText: new Source(file, name, text).lineText(line),
    ...(label?.message && { label: label.message }),
    notes: error.helpMessage ? [{ kind: "help", message: error.helpMessage }] : [],
  };
}
