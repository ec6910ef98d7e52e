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

/** Jest has Babel 7, which cannot run a plugin of Babel 8. */
const LAST_MAJORS: Partial<Record<Peer, number>> = {
  "@babel/plugin-transform-modules-commonjs": 7,
};

export function installCommand(peer: Peer): string {
  return `npm install --save-dev ${peer}@${LAST_MAJORS[peer] ?? "latest"}`;
}

/** Stops if the tool that an entry runs in has a version that it cannot work with. */
export function checkVersion(peer: Peer, version: string, entry: string): void {
  const least = LEAST_VERSIONS[peer];
  const last = LAST_MAJORS[peer];
  const isOld = version.localeCompare(least, "en", { numeric: true }) < 0;
  if (!isOld && Number.parseInt(version) <= (last ?? Infinity)) return;
  const wanted = last === undefined ? `${least} or later` : `${least} or a later ${last}`;
  const advice = peer === "bun" ? "bun upgrade" : installCommand(peer);
  throw new Error(
    `macro-rules/${entry} needs \`${peer}\` ${wanted}, but this is ${version}; run \`${advice}\``,
  );
}
