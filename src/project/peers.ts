// The optional peers, which only those install who use the entry that needs them.

import { checkVersion, installCommand, type Peer } from "./config/peer-versions.ts";
import { require } from "./lazy-imports.ts";

/** Stops if the peer has a version that the entry cannot work with. Tells whether it is installed. */
export function checkPeer(peer: Peer, entry: string): boolean {
  let manifest: { readonly version: string };
  try {
    manifest = require(`${peer}/package.json`);
  } catch {
    return false;
  }
  checkVersion(peer, manifest.version, entry);
  return true;
}

/** The path of a peer's module, or else an error that says what to install. */
export function resolvePeer(peer: Peer, entry: string, subpath = ""): string {
  if (checkPeer(peer, entry)) return require.resolve(peer + subpath);
  const advice = `install it with \`${installCommand(peer)}\``;
  throw new Error(`macro-rules/${entry} needs the package \`${peer}\`; ${advice}`);
}

export function requirePeer<Exports>(peer: Peer, entry: string, subpath = ""): Exports {
  return require(resolvePeer(peer, entry, subpath));
}
