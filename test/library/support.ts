import { STANDARD_MACROS } from "../../dist/expansion/built-ins/index.js";

/** One line that imports all of `macro-rules/std`. */
export const IMPORT_ALL = `import { ${[...STANDARD_MACROS].join(", ")} } from "macro-rules/std";\n`;
