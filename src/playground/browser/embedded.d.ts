// What build.js writes into the bundles.

/** The files of `src/std` that hold macros, and those of `../examples`, by name. */
declare const STANDARD_SOURCES: Readonly<Record<string, string>>;
declare const EXAMPLE_SOURCES: Readonly<Record<string, string>>;

/** The bundle of `worker.ts`. As text, it starts from a `file:` page and without the server. */
declare const WORKER_CODE: string;
