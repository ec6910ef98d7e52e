/**
 * The oldest version of each that works. Their ranges in `package.json` take any version, or npm
 * would refuse to install beside a tool that the user never meant to connect.
 */
export const LEAST_VERSIONS = {
  "@babel/plugin-transform-modules-commonjs": "7.24",
  "@rspack/core": "1.0",
  bun: "1.5",
  esbuild: "0.21",
  eslint: "9.0",
  jest: "29.0",
  prettier: "3.7",
  rolldown: "1.0",
  rollup: "4.40",
  "typescript-eslint": "8.0",
  vite: "6.0",
  vitest: "3.1",
  webpack: "5.90",
} as const;

export type Peer = keyof typeof LEAST_VERSIONS;

/** Stops if the tool that an entry runs in is too old for it. */
export function checkVersion(peer: Peer, version: string, entry: string): void {
  const least = LEAST_VERSIONS[peer];
  if (version.localeCompare(least, "en", { numeric: true }) >= 0) return;
  throw new Error(
    `macro-rules/${entry} needs \`${peer}\` ${least} or later, but this is ${version}; ` +
      `update it with \`npm install --save-dev ${peer}@latest\``,
  );
}
