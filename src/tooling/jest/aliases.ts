/** Jest's `moduleNameMapper`, as Jest has normalized it. */
export type NameMapper = readonly (readonly [
  pattern: string,
  target: string | readonly string[],
])[];

/** Gives the specifiers that one stands for, in the order in which Jest tries them. */
export function aliasesOf(mapper: NameMapper): (specifier: string) => readonly string[] {
  return (specifier) => {
    for (const [pattern, targets] of mapper) {
      const groups = new RegExp(pattern).exec(specifier);
      if (groups === null) continue;
      const filled = (target: string): string =>
        target.replace(/\$(\d+)/g, (_, index: string) => groups[Number(index)] ?? "");
      return [targets].flat().map(filled);
    }
    return [specifier];
  };
}
