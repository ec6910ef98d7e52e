// Jest's resolver, with what it lacks: `./x.js` for `x.ts` or `x.tsm`, and std from any package.

import { join } from "node:path";
import { forRequire } from "../../hosts/shared/common-js.ts";
import { EMITTED_NAME } from "../../hosts/shared/emitted-names.ts";
import { OWN_ENTRIES } from "../../project/resolve/own-entries.ts";
import { Resolver } from "../../project/resolve/resolver.ts";

/** The part of what Jest passes that is used here. */
interface ResolverOptions {
  readonly basedir: string;
  readonly conditions?: string[] | undefined;
  defaultResolver(specifier: string, options: ResolverOptions): string;
}

function resolve(specifier: string, options: ResolverOptions): string {
  try {
    return OWN_ENTRIES.get(specifier) ?? options.defaultResolver(specifier, options);
  } catch (error) {
    const { basedir, conditions = [] } = options;
    const file =
      EMITTED_NAME.test(specifier) &&
      new Resolver().findModule(specifier, join(basedir, "index.js"), conditions);
    if (file) return file;
    throw error;
  }
}

const required = forRequire(resolve);
export { required as "module.exports" };
