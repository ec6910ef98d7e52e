import type { Options } from "./options.ts";
import { Project } from "../project.ts";
import { isDebug } from "./default-cfg.ts";

/** The project of the working folder. */
export function projectHere(options: Options): Project {
  return Project.for(options, { directory: process.cwd(), cfg: { debug: isDebug() } });
}
