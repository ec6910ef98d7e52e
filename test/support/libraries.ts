import { type Files, type TestProject, execute, filesOf } from "./project.ts";

/** A module whose macro `next!()` needs a private helper and a private, changing variable. */
export const COUNTER = `let count = 0;
const label = (n: number): string => "#" + n;
export macro_rules! next { () => { label(++count) } }
export const peek = (): number => count;
`;

/** It prints "#1 #2 2" if the macro and `peek` share one instance of their module. */
export function counterUser(specifier: string) {
  return `import { next, peek } from "${specifier}";
    const label = "mine", count = -1;
    console.log([next!(), next!(), peek()].join(" "));`;
}

/** A package of `.tsm` files, whose `exports` hide the one with the macro. */
export function counterPackage(folder: string): Files {
  return {
    [`${folder}/package.json`]: { name: "counter", type: "module", exports: "./index.tsm" },
    [`${folder}/index.tsm`]: 'export { next, peek } from "./private/counter";',
    [`${folder}/private/counter.tsm`]: COUNTER,
  };
}

/** It prints "n * 2: 3". */
export const TALLY_USER = `import { report, tally } from "tally";
  const count = "mine";
  [1, 2, 3].map((n) => tally!(n * 2));
  console.log(report());`;

/** Builds the example library, and puts it where npm would. */
export async function installTally(project: TestProject) {
  project.write(filesOf("examples/library", "tally/"));
  project.install("esbuild");
  const { status, stderr } = await execute(process.execPath, ["build.js"], project.path("tally"));
  if (status !== 0) throw new Error(stderr);
  project.rename("tally", "node_modules/tally");
}
