// Files that Node runs as CommonJS.

import nodeModule, { isBuiltin } from "node:module";
import { readsAsCommonJs } from "../../project/config/module-format.ts";
import { require } from "../../project/lazy-imports.ts";
import { OWN_ENTRIES } from "../../project/resolve/own-entries.ts";
import { Resolver } from "../../project/resolve/resolver.ts";
import { type AnySourceMap, composeMaps } from "../../project/source-maps.ts";

interface Mapped {
  readonly code: string;
  readonly map: AnySourceMap;
}

/** Whether Node's own `require` passes through our hooks, as it does from 22.15 on. */
const HOOKS_SEE_REQUIRE = "registerHooks" in nodeModule;

const OWN_REQUIRE = 'require("node:module").createRequire(__filename)';
const COMMON_JS_NAME = /\b(?:require|module|exports|__dirname|__filename)\b/;
const REQUIRED = /\brequire\(["']([^"'\n]+)["']\)/g;
const RE_EXPORT = /_createNamedExportFrom\(\w+, '([\w$]+)'/g;
const IMPORT = /^import\b|\bfrom\s*["']/m;

/**
 * Turns imports and exports into `require` and `exports`, as TypeScript does for a `.cts` file. An
 * expansion may have added such an import. oxc has no such transform.
 */
export function asCommonJs(module: Mapped, file: string): Mapped {
  // oxc marks a file as a module when it drops its last import.
  const code = module.code.replace(/^export \{\};\n$/m, "");
  if (readsAsCommonJs(code)) return { ...module, code };
  // An older Node can `import` a module that has imports of its own, but cannot `require` it for us.
  if (!HOOKS_SEE_REQUIRE && IMPORT.test(code) && !COMMON_JS_NAME.test(code)) return module;
  const { transform }: typeof import("sucrase") = require("sucrase");
  const converted = transform(code, {
    transforms: ["imports"],
    disableESTransforms: true,
    preserveDynamicImport: true,
    filePath: file,
    sourceMapOptions: { compiledFilename: file },
  });
  // With `import.meta` or an `await` at its top, it can only be a module.
  if (converted.sourceMap === undefined || !readsAsCommonJs(converted.code)) return module;
  // Node lists a file's exports from its text, for the modules that import it, and misses these.
  const listed = [...converted.code.matchAll(RE_EXPORT)].map(
    ([, name]) => `\n0 && (exports.${name} = 0);`,
  );
  return {
    code: converted.code + listed.join(""),
    map: composeMaps(converted.sourceMap, module.map),
  };
}

/**
 * CommonJS whose text a hook gave gets a lesser `require` from Node, which asks no hook where a file
 * is. This gives the code the real one.
 */
export function withRealRequire({ code, map }: Mapped, file: string): Mapped {
  const real = HOOKS_SEE_REQUIRE ? OWN_REQUIRE : olderRequire(code, file);
  return {
    code: `(function (require) {\n${code.replace(/^#!/, "//")}\n}).call(this, ${real});`,
    map: { ...map, mappings: `;${map.mappings}` },
  };
}

/**
 * Here only the lesser one loads our files, and only the real one loads std. So the code gets a mix,
 * with the paths of what it requires found beforehand.
 */
function olderRequire(code: string, file: string): string {
  const resolver = new Resolver();
  const paths = [...code.matchAll(REQUIRED)].flatMap(([, specifier]) => {
    const path = !isBuiltin(specifier) && resolver.findModule(specifier, file, ["node", "require"]);
    return path && (OWN_ENTRIES.has(specifier) || /\.[cm]?ts[mx]*$/.test(path))
      ? [[specifier, path]]
      : [];
  });
  const path = `new Map(${JSON.stringify(paths)}).get(id) ?? id`;
  return `Object.assign((id) => (id.startsWith("macro-rules/") ? ${OWN_REQUIRE} : require)(${path}), require)`;
}
