/** The package's `dist` folder. This module is two folders below the package, as source and as bundled. */
export const OWN_FOLDER: URL = new URL("../../dist/", import.meta.url);

/** A file of the built package, by its path in `dist`. The build must have it as an entry. */
export function ownFile(path: string): URL {
  return new URL(path, OWN_FOLDER);
}
