// The optional peers, which only those install who use the entry that needs them.

import { checkVersion, type Peer } from "./config/peer-versions.ts";
import { require } from "./lazy-imports.ts";

/** The path of a peer's module, or else an error that says what to install. */
export function resolvePeer(peer: Peer, entry: string, subpath = ""): string {
  let manifest: { readonly version: string };
  try {
    manifest = require(`${peer}/package.json`);
  } catch (cause) {
    const advice = `install it with \`npm install --save-dev ${peer}\``;
    throw new Error(`macro-rules/${entry} needs the package \`${peer}\`; ${advice}`, { cause });
  }
  checkVersion(peer, manifest.version, entry);
  return require.resolve(peer + subpath);
}

export function requirePeer<Exports>(peer: Peer, entry: string, subpath = ""): Exports {
  return require(resolvePeer(peer, entry, subpath));
}
