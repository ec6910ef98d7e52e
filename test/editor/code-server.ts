// Real VS Code, served by code-server on the loopback address and driven in Chromium.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { expect, onTestFinished } from "vitest";
import { createProject, execute, REPOSITORY, type TestProject } from "../support/project.ts";

/** The conda environment that has code-server. */
export const CODE_SERVER = process.env.CODE_SERVER;

const SCREENSHOTS = join(REPOSITORY, "editors/vscode/screenshots");
/** Starting takes two minutes on a busy machine. */
export const PATIENT = { timeout: 300_000, interval: 500 };

/** None is about macros. They keep VS Code off the network, and its dialogs out of the way. */
const USER_SETTINGS = {
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "extensions.ignoreRecommendations": true,
  "js/ts.tsserver.automaticTypeAcquisition.enabled": false,
  "typescript.disableAutomaticTypeAcquisition": true,
  "json.schemaDownload.enable": false,
  "npm.fetchOnlinePackageInfo": false,
  "remote.autoForwardPorts": false,
  "workbench.enableExperiments": false,
  "chat.disableAIFeatures": true,
  "git.enabled": false,
  "files.autoSave": "off",
  "editor.minimap.enabled": false,
  "editor.scrollBeyondLastLine": false,
  "security.workspace.trust.startupPrompt": "never",
  "window.commandCenter": false,
  "window.title": "${activeEditorShort}",
  "workbench.startupEditor": "none",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
};

/** Installs the packed extension into a new profile, and gives the server's address. */
export async function startCodeServer(): Promise<string> {
  const home = createProject({ "data/User/settings.json": USER_SETTINGS });
  const node = join(CODE_SERVER, "bin/node");
  const env = {
    EXTENSIONS_GALLERY: "{}",
    HOME: home.root,
    XDG_CONFIG_HOME: home.root,
    XDG_DATA_HOME: home.root,
  };
  // conda's wrapper would split the arguments again.
  const args = [
    join(CODE_SERVER, "share/code-server/out/node/entry.js"),
    `--user-data-dir=${home.path("data")}`,
    `--extensions-dir=${home.path("extensions")}`,
    "--disable-telemetry",
    "--disable-update-check",
  ];
  const vsix = join(REPOSITORY, "macro-rules.vsix");
  const installed = await execute(node, [...args, "--install-extension", vsix], home.root, env);
  expect(installed.stdout + installed.stderr).toContain("successfully installed");

  const server = spawn(
    node,
    [...args, "--auth=none", "--bind-addr=127.0.0.1:0", "--disable-proxy"],
    {
      env: { PATH: process.env.PATH, ...env },
      stdio: ["ignore", "pipe", "ignore"],
      detached: true,
    },
  );
  onTestFinished(async () => {
    process.kill(-server.pid, "SIGKILL");
    await once(server, "exit");
  });
  let log = "";
  server.stdout.on("data", (chunk) => (log += chunk));
  const address = () => /http:\/\/127\.0\.0\.1:\d+/.exec(log)?.[0];
  await expect.poll(address, PATIENT).toBeDefined();
  return address();
}

export class Workbench {
  readonly page: Page;
  readonly #address: string;

  constructor(page: Page, address: string) {
    this.page = page;
    this.#address = address;
    page.setDefaultTimeout(PATIENT.timeout);
  }

  async open(project: TestProject, file: string) {
    const { page } = this;
    await page.route(
      (url) => url.origin !== this.#address,
      (route) => route.abort(),
    );
    const uri = `vscode-remote://${new URL(this.#address).host}${project.path(file)}`;
    const query = new URLSearchParams({
      folder: project.root,
      payload: JSON.stringify([["openFile", uri]]),
    });
    await page.goto(`${this.#address}/?${query}`);
    await page.locator(".editor-instance .view-line").first().waitFor();
  }

  /** Makes a file the only one that is open. The Explorer's rows may move under a click, which is then made again. */
  async switchTo(file: string) {
    const { page } = this;
    await expect
      .poll(async () => {
        await this.command("View: Close All Editors");
        await page.getByRole("treeitem", { name: file }).dblclick();
        const editor = page.locator(`.monaco-editor[data-uri$="/${file}"]`);
        return editor.waitFor({ timeout: 10_000 }).then(() => true);
      }, PATIENT)
      .toBe(true);
  }

  /** Runs a command of the palette by its whole title. */
  async command(title: string) {
    const row = this.page
      .locator(".quick-input-list .label-name")
      .getByText(title, { exact: true });
    // The palette does not notice a command that arrives while it is open.
    await expect
      .poll(async () => {
        await this.#quickInput(`>${title}`);
        return row
          .first()
          .click({ timeout: 5000 })
          .then(() => true);
      }, PATIENT)
      .toBe(true);
  }

  /** Puts the cursor at the `|` of `marked`, which is a piece of `text`. */
  async goTo(text: string, marked: string) {
    const at = text.indexOf(marked.replace("|", "")) + marked.indexOf("|");
    const lines = text.slice(0, at).split("\n");
    const place = [lines.length, lines.at(-1).length + 1];
    await this.#quickInput(`:${place.join(":")}`);
    await this.page.locator(".quick-input-list").getByText(`line ${place[0]}`).waitFor();
    await this.page.keyboard.press("Enter");
    await this.shows(".statusbar", `Ln ${place[0]}, Col ${place[1]}`);
  }

  async textOf(selector: string) {
    const texts = await this.page.locator(selector).filter({ visible: true }).allInnerTexts();
    return texts.join("\n").replaceAll("\u00A0", " ");
  }

  shows(selector: string, text: string) {
    return expect.poll(() => this.textOf(selector), PATIENT).toContain(text);
  }

  async trust() {
    await this.command("Workspaces: Manage Workspace Trust");
    await this.page
      .getByRole("button", { name: /^Trust\b/ })
      .first()
      .click();
    await expect.poll(() => this.textOf(".statusbar"), PATIENT).not.toContain("Restricted Mode");
    await this.page.keyboard.press("Escape");
  }

  hasErrors(count: number) {
    const counts = async () => (await this.textOf("#status\\.problems")).match(/\d+/g)?.join();
    return expect.poll(counts, PATIENT).toBe(`${count},0`);
  }

  async screenshot(name: string) {
    mkdirSync(SCREENSHOTS, { recursive: true });
    await this.page.screenshot({ path: join(SCREENSHOTS, `${name}.png`) });
  }

  async #quickInput(text: string) {
    await this.page.keyboard.press("Escape");
    await this.page.keyboard.press("F1");
    await this.page.locator(".quick-input-box input").fill(text, { timeout: 30_000 });
  }
}
