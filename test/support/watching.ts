import { expect } from "vitest";
import type { Files, TestProject } from "./project.ts";

/** How many polls pass before an edit is saved again. */
const POLLS_PER_SAVE = 120;

/**
 * Saves the files, and polls `read` for their effect. No watcher says when it is ready, so the
 * files are saved again now and then, in case the first time came too early.
 */
export function afterSaving(project: TestProject, files: Files, read: () => unknown) {
  let polls = 0;
  return expect.poll(() => {
    if (polls++ % POLLS_PER_SAVE === 0) project.write(files);
    return read();
  });
}
