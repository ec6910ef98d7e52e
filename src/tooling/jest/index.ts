// The transformer for Jest. It expands, and compiles types and JSX. Babel, which comes with Jest,
// then hoists `jest.mock`, adds coverage, and makes CommonJS where Jest wants that.

import { createRequire } from "node:module";
import { forRequire } from "../../hosts/shared/common-js.ts";
import { isDebug } from "../../project/config/default-cfg.ts";
import { printDiagnostics } from "../../hosts/shared/terminal.ts";
import { transformSync } from "../../hosts/shared/transform.ts";
import { require } from "../../project/lazy-imports.ts";
import { type Options, validateOptions } from "../../project/config/options.ts";
import { resolvePeer } from "../../project/peers.ts";
import { Project } from "../../project/project.ts";
import { Resolver } from "../../project/resolve/resolver.ts";
import { withInlineMap } from "../../project/source-maps.ts";
import { isSourcePath } from "../../syntax/source.ts";
import { aliasesOf, type NameMapper } from "./aliases.ts";

/** The part of what Jest passes that is used here. */
export interface TransformOptions {
  readonly config: { readonly rootDir: string; readonly moduleNameMapper: NameMapper };
  readonly supportsStaticESM: boolean;
}

export interface Transformer {
  readonly canInstrument: boolean;
  getCacheKey(source: string, file: string, options: TransformOptions): string;
  process(source: string, file: string, options: TransformOptions): { code: string };
}

/** From Jest to the `babel-jest` that it brings, which not every package manager shows to others. */
const WAY_TO_BABEL = ["@jest/core", "jest-config", "babel-jest"];

/** Jest calls it with the options that stand beside the transformer's name. */
function createTransformer(options: Options = {}): Transformer {
  validateOptions(options);
  let babelForCommonJs: Transformer | undefined;
  let babelForModules: Transformer | undefined;
  const babel = ({ supportsStaticESM }: TransformOptions): Transformer =>
    supportsStaticESM
      ? (babelForModules ??= babelWith([]))
      : (babelForCommonJs ??= babelWith(commonJsPlugins()));
  return {
    canInstrument: true,
    // The key is that of the expansion, so it follows every file, variable and setting that had a say.
    getCacheKey: (source, file, jest) =>
      babel(jest).getCacheKey(compiled(source, file, options, jest, true), file, jest),
    process: (source, file, jest) =>
      babel(jest).process(compiled(source, file, options, jest, false), file, jest),
  };
}

function compiled(
  source: string,
  file: string,
  options: Options,
  { config }: TransformOptions,
  warns: boolean,
): string {
  const cfg = { debug: isDebug(), test: true };
  const { output, error, warnings } = transformSync(
    {
      project: Project.for(options, { directory: config.rootDir, cfg }),
      resolver: new Resolver(),
      file,
      source,
      compile: isSourcePath(file) && {
        target: `node${process.versions.node}`,
        sourceType: "unambiguous",
      },
    },
    aliasesOf(config.moduleNameMapper),
  );
  if (warns) printDiagnostics(warnings);
  // Or Jest would show a stack of this package below the frame.
  if (error) throw Object.assign(new Error(error.message), { stack: "" });
  return output === undefined ? source : withInlineMap(output.code, output.map, (path) => path);
}

function babelWith(plugins: readonly unknown[]): Transformer {
  const path = WAY_TO_BABEL.reduce(
    (from, name) => createRequire(from).resolve(name),
    resolvePeer("jest", "jest"),
  );
  const babelJest = require(path) as { createTransformer(options: object): Transformer };
  return babelJest.createTransformer({ babelrc: false, configFile: false, plugins });
}

function commonJsPlugins(): unknown[] {
  // This is how a plugin asks the one for CommonJS to take on `import()` as well.
  const dynamicImport = {
    pre: (file: Map<string, string>) => file.set("@babel/plugin-proposal-dynamic-import", "7"),
  };
  return [dynamicImport, resolvePeer("@babel/plugin-transform-modules-commonjs", "jest")];
}

const factory = { createTransformer };
export default factory;

const required = forRequire(factory);
export { required as "module.exports" };
