import { runInNewContext } from "node:vm";
import { describe, expect, onTestFinished, test } from "vitest";
import { HOSTS, type Host, watch } from "../support/bundlers.ts";
import { BROKEN, CHAIN, callerOf, printerOf, wordIs } from "../support/macros.ts";
import { type TestProject, createProject } from "../support/project.ts";
import { afterSaving } from "../support/watching.ts";

const MAIN = { "main.tsm": 'import { value } from "./caller.ts";\nconsole.log(value);\n' };

function printedBy(code: string) {
  let printed = "nothing";
  try {
    runInNewContext(code, {
      console: { log: (text: string) => (printed = text) },
      exports: {},
      module: {},
    });
    return printed;
  } catch (error) {
    return `failed: ${error}`;
  }
}

/** Gives a function for what the latest bundle prints, or why there is none. */
async function startWatching(host: Host, project: TestProject, alias = {}) {
  let latest = "no build yet";
  const stop = await watch(host, project, { format: "cjs", alias }, ({ outfile, errors }) => {
    latest = errors ? `failed: ${errors}` : printedBy(project.read(outfile));
  });
  onTestFinished(async () => void (await stop()));
  return () => latest;
}

describe.each(HOSTS)("the watcher of %s", (host) => {
  test("follows a distant macro as it is edited, broken and mended", async () => {
    const project = createProject({ ...CHAIN, ...MAIN });
    const latest = await startWatching(host, project);
    await expect.poll(latest).toBe("one");

    await afterSaving(project, wordIs("two"), latest).toBe("two");
    await afterSaving(project, { "macros/word.tsm": BROKEN }, latest).toContain("bad-definition");
    await afterSaving(project, wordIs("three"), latest).toBe("three");
  });

  test("sees the fix of a macro that was broken from the start", async () => {
    const project = createProject({ ...CHAIN, ...MAIN, "macros/word.tsm": BROKEN });
    const latest = await startWatching(host, project);
    await expect.poll(latest).toContain("bad-definition");

    await afterSaving(project, wordIs("one"), latest).toBe("one");
  });

  test("follows a macro's file as it is deleted, written again and renamed", async () => {
    const project = createProject({ ...CHAIN, ...MAIN });
    const latest = await startWatching(host, project);
    await expect.poll(latest).toBe("one");
    await afterSaving(project, wordIs("two"), latest).toBe("two");

    project.remove("macros/word.tsm");
    await expect.poll(latest).toContain("failed");
    await afterSaving(project, wordIs("three"), latest).toBe("three");

    project.rename("macros/word.tsm", "macros/word.ts");
    await afterSaving(project, wordIs("four", "macros/word.ts"), latest).toBe("four");
  });

  test("follows a file behind an alias as it is deleted and written again", async () => {
    const project = createProject({ "main.tsm": callerOf("lib/word"), ...wordIs("one") });
    const latest = await startWatching(host, project, { lib: project.path("macros") });
    await expect.poll(latest).toBe("one");
    await afterSaving(project, wordIs("two"), latest).toBe("two");

    project.remove("macros/word.tsm");
    await expect.poll(latest).toContain("failed");
    await afterSaving(project, wordIs("three"), latest).toBe("three");
  });

  test.each(["page.txt", "new/folder/page.txt"])(
    "follows the included %s from before it exists",
    async (file) => {
      const project = createProject({
        ...MAIN,
        "caller.ts": printerOf(`include_str!("./${file}")`),
      });
      const latest = await startWatching(host, project);
      await expect.poll(latest).toContain("no such file");

      await afterSaving(project, { [file]: "one" }, latest).toBe("one");
      await afterSaving(project, { [file]: "two" }, latest).toBe("two");
    },
  );

  test("follows the options in package.json", async () => {
    const project = createProject({ ...CHAIN, ...MAIN });
    const latest = await startWatching(host, project);
    await expect.poll(latest).toBe("one");
    const options = (limits: unknown) => ({
      "package.json": { type: "module", "macro-rules": { limits } },
    });

    await afterSaving(project, options({ depth: 1 }), latest).toContain("limits.depth");
    await afterSaving(project, options("none"), latest).toContain("must be an object");
    await afterSaving(project, options({}), latest).toBe("one");
  });
});
