import { execFile } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { onTestFinished } from "vitest";

export const REPOSITORY = resolve(import.meta.dirname, "../..");
export const CLI = join(REPOSITORY, "dist/cli/main.js");
export const TSC = join(REPOSITORY, "node_modules/typescript-7/bin/tsc");

export type Files = Record<string, string | object>;

/** A folder of files outside the repository, with this package installed. */
export class TestProject {
  readonly root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "macro-rules-")));

  constructor(files: Files) {
    this.write({ "package.json": { type: "module" }, ...files });
    this.link("node_modules/macro-rules", REPOSITORY);
  }

  path(name: string) {
    return resolve(this.root, name);
  }

  /** An object is written as JSON. */
  write(files: Files) {
    for (const [name, content] of Object.entries(files)) {
      const text = typeof content === "string" ? content : JSON.stringify(content);
      fs.writeFileSync(this.#withFolder(name), text);
    }
  }

  read(name: string) {
    return fs.readFileSync(this.path(name), "utf8");
  }

  remove(name: string) {
    fs.rmSync(this.path(name), { recursive: true, force: true, maxRetries: 5 });
  }

  rename(from: string, to: string) {
    fs.renameSync(this.path(from), this.#withFolder(to));
  }

  link(name: string, target: string) {
    fs.symlinkSync(this.path(target), this.#withFolder(name), "junction");
  }

  /** Makes some of the repository's dependencies the project's too. */
  install(...names: string[]) {
    for (const name of names) {
      this.link(`node_modules/${name}`, join(REPOSITORY, "node_modules", name));
    }
  }

  /** Installs a copy of this package, for the tools that treat a link otherwise. */
  installCopy() {
    this.remove("node_modules/macro-rules");
    const { files, dependencies } = JSON.parse(
      fs.readFileSync(join(REPOSITORY, "package.json"), "utf8"),
    );
    for (const name of ["package.json", ...files])
      fs.cpSync(join(REPOSITORY, name), this.#withFolder(`node_modules/macro-rules/${name}`), {
        recursive: true,
      });
    for (const name of Object.keys(dependencies)) {
      const from = join(REPOSITORY, "node_modules", name);
      // Run-time helpers are among what those tools look at.
      if (name === "@oxc-project/runtime")
        fs.cpSync(from, this.#withFolder(`node_modules/${name}`), { recursive: true });
      else this.link(`node_modules/macro-rules/node_modules/${name}`, from);
    }
  }

  node(args: string[], env = {}) {
    return execute(process.execPath, args, this.root, env);
  }

  cli(...args: string[]) {
    return this.node([CLI, ...args]);
  }

  #withFolder(name: string) {
    fs.mkdirSync(dirname(this.path(name)), { recursive: true });
    return this.path(name);
  }
}

/** A project that lasts as long as the current test. */
export function createProject(files: Files, whenFinished = onTestFinished) {
  const project = new TestProject(files);
  whenFinished(() => project.remove("."));
  return project;
}

/** Runs a program as from a user's shell, without what the test runner put in the environment. */
export function execute(program: string, args: string[], cwd: string, env = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(VITEST|NODE_ENV$|FORCE_COLOR$|NO_COLOR$)/.test(name),
  );
  const options = { cwd, env: { ...Object.fromEntries(inherited), ...env }, maxBuffer: 2 ** 26 };
  return new Promise<{ status: unknown; stdout: string; stderr: string }>((done) => {
    execFile(program, args, options, (error, stdout, stderr) =>
      done({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
  });
}

/** The result of a program that prints `line` and nothing else. */
export function printing(line: string) {
  return { status: 0, stdout: `${line}\n`, stderr: "" };
}

/** The files of one of the repository's folders, put under `prefix`. */
export function filesOf(folder: string, prefix = ""): Record<string, string> {
  const root = join(REPOSITORY, folder);
  const names = fs
    .readdirSync(root, { recursive: true, encoding: "utf8" })
    .filter((name) => !/^(dist|node_modules)/.test(name) && fs.statSync(join(root, name)).isFile());
  return Object.fromEntries(
    names.map((name) => [prefix + name, fs.readFileSync(join(root, name), "utf8")]),
  );
}
