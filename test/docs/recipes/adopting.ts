import { join } from "node:path";
import { expect } from "vitest";
import { commitAll } from "../../support/git.ts";
import { CLI, printing, REPOSITORY, type TestProject, TSC } from "../../support/project.ts";
import { type Recipes, save, shell } from "./support.ts";

/** Runs commands in a project in which `npx` finds this package's. */
function shellWithCli(project: TestProject, commands: string) {
  project.remove("node_modules/.bin/macro-rules");
  project.link("node_modules/.bin/macro-rules", CLI);
  return shell(project.root, commands);
}

export const ADOPTING: Recipes = {
  async "docs/adopting.md#init"(project, command) {
    project.write({ "vite.config.js": "export default {};" });
    await shellWithCli(project, command);
    expect(project.read("vite.config.js")).toContain("plugins: [macroRules()]");
  },

  async "docs/adopting.md#eject"(project, command) {
    project.write({ "main.tsm": "console.log(cfg!(debug));" });
    await commitAll(project);
    await shellWithCli(project, command);
    expect(project.read("main.ts")).toBe("console.log(false);");
  },

  async "docs/publishing.md#tsdown-and-tsup"(project, tsdown, tsup, command) {
    const compilerOptions = { strict: true, module: "nodenext", types: [], lib: ["es2023"] };
    project.write({
      "tsconfig.json": {
        compilerOptions: { ...compilerOptions, rootDir: "src" },
        include: ["src"],
      },
      "src/index.tsm": 'export { labels } from "./labels.tsm";',
      "src/labels.tsm": `import { format, vec } from "macro-rules/std";
        export const labels = vec![format!("{:03}", 7), "b"];`,
      "user/tsconfig.json": { compilerOptions: { ...compilerOptions, noEmit: true } },
      "user/main.ts":
        'import { labels } from "../dist/index.js";\nexport const n: number = labels;',
      "user/main.js": 'import { labels } from "../dist/index.js";\nconsole.log(labels.join());',
    });
    project.link("node_modules/typescript", join(REPOSITORY, "node_modules/typescript-5"));
    for (const [tool, config] of Object.entries({ tsdown, tsup })) {
      project.remove("dist");
      save(project, config);
      project.link(`node_modules/.bin/${tool}`, join(REPOSITORY, "node_modules/.bin", tool));
      await shellWithCli(project, command.replace("tsdown", tool));
      project.rename("node_modules", "installed");
      expect(await project.node(["user/main.js"])).toEqual(printing("007,b"));
      expect((await project.node([TSC, "-p", "user"])).stdout).toBe(
        "user/main.ts(2,14): error TS2322: Type 'string[]' is not assignable to type 'number'.\n",
      );
      project.rename("installed", "node_modules");
    }
    expect(await shell(project.root, "npx tsdown --dts 2>&1")).toContain("Set `dts: false`");
  },
};
