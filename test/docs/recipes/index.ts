import { ADOPTING } from "./adopting.ts";
import { BUNDLERS } from "./bundlers.ts";
import { PACKAGES } from "./packages.ts";
import { REFERENCE } from "./reference.ts";
import { REPOSITORY_COMMANDS } from "./repository.ts";
import type { Recipes } from "./support.ts";
import { TOOLS } from "./tools.ts";

export const RECIPES: Recipes = {
  ...ADOPTING,
  ...BUNDLERS,
  ...PACKAGES,
  ...REFERENCE,
  ...REPOSITORY_COMMANDS,
  ...TOOLS,
};
