// Every real bundler behind one interface. Each is loaded only by the tests that use it.

import { basename, dirname, join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { REPOSITORY, type TestProject } from "./project.ts";

export interface Job {
  entry?: string;
  options?: object;
  format?: "esm" | "cjs";
  alias?: Record<string, string>;
  minify?: boolean;
  /** The host's own settings, over the usual ones. */
  config?: object;
}

/** `errors` and `warnings` hold messages and places, which is all that some tools show. */
export interface Report {
  outfile: string;
  errors: string;
  warnings: string;
  /** The source lines that the host keeps apart from its errors' messages. */
  frames: string;
}

interface Bundler {
  build(project: TestProject, job: Required<Job>): Promise<Report>;
  /** Gives the function that stops it. */
  watch(
    project: TestProject,
    job: Required<Job>,
    onBuild: (report: Report) => void,
  ): Promise<() => unknown>;
}

export async function pluginFor(host: string, options?: object) {
  return (await import(join(REPOSITORY, `dist/hosts/${host}.js`))).default(options);
}

function outfileOf(project: TestProject, { format }: Job) {
  return project.path(format === "cjs" ? "out/bundle.cjs" : "out/bundle.mjs");
}

function describe(problem): string {
  const place = problem.location ?? problem.loc;
  const parts = [
    problem.message ?? problem.text,
    place && `${place.file}:${place.line}:${place.column}`,
    ...(problem.errors ?? []).map(describe),
  ];
  return stripVTControlCharacters(parts.filter(Boolean).join("\n"));
}

function reportOf(project: TestProject, job: Job, { errors = [], warnings = [] }): Report {
  return {
    outfile: outfileOf(project, job),
    errors: errors.map(describe).join("\n"),
    warnings: warnings.map(describe).join("\n"),
    frames: errors.map((error) => error.location?.lineText ?? error.frame).join("\n"),
  };
}

async function esbuildConfig(project: TestProject, job: Required<Job>) {
  return {
    absWorkingDir: project.root,
    entryPoints: [job.entry],
    outfile: outfileOf(project, job),
    bundle: true,
    format: job.format,
    platform: "node",
    target: "node20",
    alias: job.alias,
    minify: job.minify,
    sourcemap: true,
    logLevel: "silent",
    plugins: [await pluginFor("esbuild", job.options)],
    ...job.config,
  };
}

const esbuild: Bundler = {
  async build(project, job) {
    const { build } = await import("esbuild");
    const result = await build(await esbuildConfig(project, job)).catch((failure) => failure);
    return reportOf(project, job, result);
  },
  async watch(project, job, onBuild) {
    const config = await esbuildConfig(project, job);
    config.plugins.push({
      name: "report",
      setup: (build) => build.onEnd((result) => onBuild(reportOf(project, job, result))),
    });
    const context = await (await import("esbuild")).context(config);
    await context.watch();
    return () => context.dispose();
  },
};

/** Rollup, Rolldown and Vite report in the same way. */
function rollupLike(
  start: (project: TestProject, job: Required<Job>, onwarn, watch: boolean) => Promise<unknown>,
): Bundler {
  return {
    async build(project, job) {
      const problems = { errors: [], warnings: [] };
      await start(project, job, (warning) => problems.warnings.push(warning), false).catch(
        (error) => problems.errors.push(error),
      );
      return reportOf(project, job, problems);
    },
    async watch(project, job, onBuild) {
      const watcher = await start(project, job, () => {}, true);
      watcher.on("event", ({ code, error }) => {
        if (code === "ERROR") onBuild(reportOf(project, job, { errors: [error] }));
        if (code === "BUNDLE_END") onBuild(reportOf(project, job, {}));
      });
      return () => watcher.close();
    },
  };
}

async function runRollupLike(bundle, watch, config) {
  if (watch) return watch(config);
  const result = await bundle(config);
  await result.write(config.output).finally(() => result.close());
}

const rollup = rollupLike(async (project, job, onwarn, watching) => {
  const { rollup, watch } = await import("rollup");
  const { nodeResolve } = await import("@rollup/plugin-node-resolve");
  const { default: stripTypes } = await import("rollup-plugin-esbuild");
  const alias = {
    name: "alias",
    resolveId(specifier: string, importer: string) {
      const [name, ...rest] = specifier.split("/");
      return job.alias[name] ? this.resolve([job.alias[name], ...rest].join("/"), importer) : null;
    },
  };
  return runRollupLike(rollup, watching && watch, {
    input: project.path(job.entry),
    plugins: [
      alias,
      nodeResolve({ extensions: [".ts", ".tsx", ".js"] }),
      stripTypes({ target: "node20", minify: job.minify, include: /\.tsx?$/ }),
      // Last, to show that it runs first wherever it stands.
      await pluginFor("rollup", { root: project.root, ...job.options }),
    ],
    onwarn,
    output: {
      file: outfileOf(project, job),
      format: job.format,
      sourcemap: true,
      inlineDynamicImports: true,
    },
    ...job.config,
  });
});

const rolldown = rollupLike(async (project, job, onwarn, watching) => {
  const { rolldown, watch } = await import("rolldown");
  const { format, minify } = job;
  return runRollupLike(rolldown, watching && watch, {
    cwd: project.root,
    input: project.path(job.entry),
    platform: "node",
    resolve: { alias: job.alias },
    plugins: [await pluginFor("rolldown", job.options)],
    onwarn,
    output: {
      file: outfileOf(project, job),
      format,
      minify,
      sourcemap: true,
      codeSplitting: false,
    },
    ...job.config,
  });
});

const vite = rollupLike(async (project, job, onwarn, watching) => {
  const outfile = outfileOf(project, job);
  const output = { entryFileNames: basename(outfile), format: job.format };
  return (await import("vite")).build({
    root: project.root,
    configFile: false,
    logLevel: "silent",
    plugins: [await pluginFor("vite", job.options)],
    resolve: { alias: job.alias, tsconfigPaths: true },
    ssr: { noExternal: true },
    build: {
      ssr: project.path(job.entry),
      target: "node20",
      outDir: dirname(outfile),
      minify: job.minify,
      sourcemap: true,
      watch: watching ? {} : null,
      rolldownOptions: { output, onwarn },
    },
    ...job.config,
  });
});

function webpackLike(
  load: () => Promise<Function>,
  configure: (job: Required<Job>) => Promise<object>,
): Bundler {
  async function compilerFor(project: TestProject, job: Required<Job>) {
    const { plugins = [], rules, extensions = [], ...own } = await configure(job);
    const outfile = outfileOf(project, job);
    const module = job.format === "esm";
    return (await load())({
      mode: "none",
      context: project.root,
      target: "node20",
      devtool: "source-map",
      entry: project.path(job.entry),
      output: { module, path: dirname(outfile), filename: basename(outfile) },
      optimization: { minimize: job.minify, emitOnErrors: true },
      resolve: {
        extensions: [".ts", ".tsx", ".js", ...extensions],
        alias: job.alias,
      },
      module: { rules },
      plugins,
      ...own,
      ...job.config,
    });
  }
  const problemsOf = (error, stats) =>
    error ? { errors: [error] } : stats.toJson({ all: false, errors: true, warnings: true });
  return {
    async build(project, job) {
      const compiler = await compilerFor(project, job);
      const problems = await new Promise((done) =>
        compiler.run((...result) => done(problemsOf(...result))),
      );
      await new Promise((done) => compiler.close(done));
      return reportOf(project, job, problems);
    },
    async watch(project, job, onBuild) {
      const compiler = await compilerFor(project, {
        ...job,
        config: { cache: true, ...job.config },
      });
      const watching = compiler.watch({}, (...result) =>
        onBuild(reportOf(project, job, problemsOf(...result))),
      );
      return () => new Promise((done) => watching.close(done));
    },
  };
}

export const STRIP_TYPES = { test: /\.ts$/, loader: join(import.meta.dirname, "strip-types.cjs") };
const loadWebpack = async () => (await import("webpack")).default;

const webpack = webpackLike(loadWebpack, async (job) => ({
  plugins: [await pluginFor("webpack", job.options)],
  rules: [STRIP_TYPES],
  experiments: { outputModule: job.format === "esm" },
}));

const loader = webpackLike(loadWebpack, async ({ options, format }) => ({
  rules: [
    STRIP_TYPES,
    { test: /\.(tsmx?|[cm]?[jt]sx?)$/, enforce: "pre", loader: "macro-rules/loader", options },
  ],
  extensions: [".tsm", ".tsmx"],
  experiments: { outputModule: format === "esm" },
}));

const rspack = webpackLike(
  async () => (await import("@rspack/core")).rspack,
  async (job) => ({
    plugins: [await pluginFor("rspack", job.options)],
    rules: [
      {
        test: /\.ts$/,
        loader: "builtin:swc-loader",
        options: { jsc: { target: "es2022", parser: { syntax: "typescript" } } },
      },
    ],
  }),
);

const BUNDLERS = { esbuild, rollup, rolldown, vite, webpack, rspack, loader };

export type Host = keyof typeof BUNDLERS;

export const HOSTS = Object.keys(BUNDLERS) as Host[];

const USUAL = {
  entry: "main.tsm",
  options: {},
  format: "esm",
  alias: {},
  minify: false,
  config: {},
} as const;

export function bundle(host: Host, project: TestProject, job: Job = {}) {
  return BUNDLERS[host].build(project, { ...USUAL, ...job });
}

export function watch(
  host: Host,
  project: TestProject,
  job: Job,
  onBuild: (report: Report) => void,
) {
  return BUNDLERS[host].watch(project, { ...USUAL, ...job }, onBuild);
}

/** Bundles the project, and runs the bundle. */
export async function bundleAndRun(host: Host, project: TestProject, job: Job = {}) {
  const { outfile, errors } = await bundle(host, project, job);
  if (errors) throw new Error(errors);
  return project.node(["--enable-source-maps", outfile]);
}
