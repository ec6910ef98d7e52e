import { shell } from "../docs/recipes/support.ts";
import type { TestProject } from "./project.ts";

/** Commits all of a project but `node_modules`, in a repository that is made if need be. */
export async function commitAll(project: TestProject) {
  await shell(
    project.root,
    `git init -q
    echo node_modules > .git/info/exclude
    git -c core.autocrlf=false add -A
    git -c user.name=Test -c user.email=test@example.com -c commit.gpgSign=false commit -qm All`,
  );
}
