const SPACE_OR_COMMENT = /(?:\s|\/\/.*|\/\*[^]*?\*\/|#!\/.*|["']use \w+["'];?)*/y;
const IMPORT = /import\s*(type\s)?(?:[\w$\s,*{}]+?from\s*)?["']([^"'\\\n]+)["'];?/y;

/** The specifiers of the values that a file imports before it does anything else. */
export function leadingImports(source: string): string[] {
  const specifiers: string[] = [];
  for (let at = 0; ; at = IMPORT.lastIndex) {
    SPACE_OR_COMMENT.lastIndex = at;
    SPACE_OR_COMMENT.test(source);
    IMPORT.lastIndex = SPACE_OR_COMMENT.lastIndex;
    const match = IMPORT.exec(source);
    if (match === null) return specifiers;
    if (match[1] === undefined && match[0].includes("from")) specifiers.push(match[2]);
  }
}
