import { expect } from "vitest";
import { type TestProject, execute } from "../../support/project.ts";
import { fileNameOf } from "../programs.ts";

/**
 * By the link to a section, what runs those of its blocks that are not programs. It gets an empty
 * project, and the text of each block as a parameter of its own.
 */
export type Recipes = Record<string, (project: TestProject, ...samples: string[]) => unknown>;

/** Saves a sample under the name in its first line. */
export function save(project: TestProject, sample: string) {
  project.write({ [fileNameOf(sample)]: sample });
}

/** Runs commands that must all succeed, and gives what they print. */
export async function shell(folder: string, commands: string, env = {}) {
  const { status, stdout, stderr } = await execute("bash", ["-ec", commands], folder, {
    // `npx` must not fetch a command that is missing.
    npm_config_yes: "false",
    npm_config_prefer_offline: "true",
    npm_config_audit: "false",
    npm_config_update_notifier: "false",
    ...env,
  });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}
