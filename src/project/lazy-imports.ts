// Each of these takes milliseconds to load, and many runs need none of them.

import { createRequire } from "node:module";

export const require = createRequire(import.meta.url);

function lazy<Library>(name: string): () => Library {
  let library: Library | undefined;
  return () => (library ??= require(name) as Library);
}

export const oxcResolver = lazy<typeof import("oxc-resolver")>("oxc-resolver");
export const oxcTransform = lazy<typeof import("oxc-transform")>("oxc-transform");
export const picomatch = lazy<typeof import("picomatch")>("picomatch");
export const sourceMapCodec = lazy<typeof import("@jridgewell/sourcemap-codec")>(
  "@jridgewell/sourcemap-codec",
);
export const sourceMapJs = lazy<typeof import("source-map-js")>("source-map-js");
