const ENDINGS: readonly (readonly [RegExp, string])[] = [
  [/\.ts$/, ".tsm"],
  [/\.tsx$/, ".tsmx"],
  [/\.\{(?:\w+,)*tsx?(?:,\w+)*\}$/, ".{tsm,tsmx}"],
  [/\.(?:\?\(c\|m\))?(?:t|\[jt\]|\[tj\])s\?\(x\)$/, ".tsm?(x)"],
];

/** The pattern that is to files with macros what `pattern` is to TypeScript, if it takes another. */
export function macroTwinOf(pattern: string): string | undefined {
  if (!pattern.includes("*") || /\.d\.ts$|\btsmx?\b/.test(pattern)) return undefined;
  const found = ENDINGS.find(([ending]) => ending.test(pattern));
  return found && pattern.replace(...found);
}

/** The twins that a list of patterns lacks. */
export function missingTwins(patterns: readonly string[]): string[] {
  const twins = new Set(patterns.flatMap((pattern) => macroTwinOf(pattern) ?? []));
  return [...twins].filter((twin) => !patterns.includes(twin));
}
