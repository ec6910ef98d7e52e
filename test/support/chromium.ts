import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, type BrowserContextOptions, chromium } from "playwright-core";
import { afterAll, beforeEach, onTestFinished } from "vitest";

const executablePath = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser"].map((name) => join(folder, name)))
  .find((path) => existsSync(path));

/**
 * Makes the file's tests need Chromium: without it they are skipped, and in CI they fail. Gives a
 * function that opens a page for the current test.
 */
export function useChromium() {
  if (!executablePath)
    process.stderr.write("There is no chromium on PATH, so the browser tests cannot run.\n");

  let browser: Browser | undefined;

  beforeEach(async ({ skip }) => {
    if (!executablePath && process.env.CI) throw new Error("CI needs chromium on PATH");
    if (!executablePath) skip();
    browser ??= await chromium.launch({
      executablePath,
      args: ["--disable-gpu", "--disable-quic"],
    });
  });

  afterAll(() => browser?.close());

  return async (options?: BrowserContextOptions) => {
    const page = await browser.newPage(options);
    onTestFinished(() => page.close());
    return page;
  };
}
