import { STANDARD_MACROS } from "../../src/expansion/built-ins/table.ts";

/** One line that imports all of `macro-rules/std`. */
export const IMPORT_ALL = `import { ${[...STANDARD_MACROS].join(", ")} } from "macro-rules/std";\n`;
