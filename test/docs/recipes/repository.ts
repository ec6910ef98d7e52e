// Commands for a clone of the repository.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { REPOSITORY } from "../../support/project.ts";
import { type Recipes, shell } from "./support.ts";

const read = (name: string) => readFileSync(join(REPOSITORY, name), "utf8");

export const REPOSITORY_COMMANDS: Recipes = {
  // These install, build and start the tests, so no test can run them. CI has to.
  "README.md#macro-rules"(_, start, commands) {
    // These need the packed package, with which test/adoption/journeys.test.ts runs them.
    const journey = read("test/adoption/journeys.test.ts");
    for (const line of start
      .trim()
      .split(/\s*(?:#.*)?\n|\s*#.*/)
      .filter(Boolean))
      expect(journey).toContain(line.replace(/macro-rules$/, "${tarball()}"));
    const each = commands
      .replaceAll(/#.*/g, "")
      .trim()
      .split(/\s*(?:&&|\n)\s*/);
    expect(read(".ci/run").split("\n")).toEqual(expect.arrayContaining(each));
  },

  async "examples/README.md#running-them"(_, commands) {
    const printed = await shell(REPOSITORY, commands);
    expect(printed).toContain(read("examples/html/output.txt"));
    expect(printed).toContain('out += "</ul>";');
    expect(printed).toContain("server: hash, audit\nnode:crypto: ba7816bf8f01cfea\n");
  },

  async "examples/README.md#the-react-application"(_, commands) {
    const printed = await shell(REPOSITORY, commands, { NO_COLOR: "1" });
    expect(printed).toMatch(/Test Files +2 passed/);
    const [bundle] = /examples\/tasks\/dist\/assets\/\S+\.js/.exec(printed);
    expect(read(bundle)).toContain("tasks are left");
    expect(read(bundle)).not.toContain("there is no task");
  },
};
