import { pathToFileURL } from "node:url";
import { transformSync } from "oxc-transform";
import { expandSync } from "../../dist/index.js";
import { TSC, type TestProject } from "../support/project.ts";

/** Expands `source` to `name.ts` in the project, and imports that. */
export function load(project: TestProject, name: string, source: string) {
  const { code } = expandSync(source, {
    filename: project.path(`${name}.tsm`),
    root: project.root,
  });
  project.write({
    [`${name}.ts`]: code,
    [`${name}.run.js`]: transformSync(`${name}.ts`, code).code,
  });
  return import(pathToFileURL(project.path(`${name}.run.js`)).href);
}

/** What the real compiler says of the project's `.ts` files. */
export async function typeErrorsIn(project: TestProject, more = {}) {
  const compilerOptions = {
    strict: true,
    noUnusedLocals: true,
    noUnusedParameters: true,
    noImplicitReturns: true,
    noUncheckedIndexedAccess: true,
    noEmit: true,
    skipLibCheck: true,
    allowImportingTsExtensions: true,
    module: "preserve",
    lib: ["es2023"],
    types: [],
    ...more,
  };
  project.write({ "tsconfig.json": { compilerOptions } });
  const { stdout, stderr } = await project.node([TSC, "--pretty", "false"]);
  return (stdout + stderr).split(/\n(?! )/).filter(Boolean);
}
