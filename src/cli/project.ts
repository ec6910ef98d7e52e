import { isDebug } from "../hosts/default-cfg.ts";
import type { Options } from "../project/options.ts";
import { Project } from "../project/project.ts";

/** The project in which the command is given. */
export function projectHere(options: Options): Project {
  return Project.for(options, { directory: process.cwd(), cfg: { debug: isDebug() } });
}
