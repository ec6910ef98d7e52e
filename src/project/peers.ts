// The optional peers, which only those install who use the entry that needs them.

import { require } from "./lazy-imports.ts";

/** The path of a peer's module, or else an error that says what to install. */
export function resolvePeer(specifier: string, entry: string): string {
  try {
    return require.resolve(specifier);
  } catch (cause) {
    const [name] = /^(?:@[^/]+\/)?[^/]+/.exec(specifier)!;
    const advice = `install it with \`npm install --save-dev ${name}\``;
    throw new Error(`macro-rules/${entry} needs the package \`${name}\`; ${advice}`, { cause });
  }
}

export function requirePeer<Peer>(specifier: string, entry: string): Peer {
  return require(resolvePeer(specifier, entry)) as Peer;
}
