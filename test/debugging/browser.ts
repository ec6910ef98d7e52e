import { deflateSync } from "node:zlib";
import type { BrowserContextOptions } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { useChromium } from "../support/chromium.ts";
import { createProject } from "../support/project.ts";
import { startPlayground } from "./support.ts";

/** Links that people have kept must go on working, so this spells their format out. */
export const hashOf = (input: unknown) =>
  `#code=${deflateSync(JSON.stringify(input)).toString("base64url")}`;

/** Serves the playground to a file's tests, with `text` as mine.tsm. */
export function usePlayground(text: string) {
  const newPage = useChromium();
  const cleanUps = [];
  const later = (cleanUp) => cleanUps.unshift(cleanUp);
  const project = createProject({ "mine.tsm": text }, later);
  let served: string;

  beforeAll(async () => {
    served = (await startPlayground(project, ["mine.tsm"], later)).href;
  });
  afterAll(() => cleanUps.forEach((cleanUp) => cleanUp()));

  /** The test fails if the page logs, throws or asks another site for anything. */
  async function visit(address = "", options: BrowserContextOptions = {}) {
    const url = new URL(address, served).href;
    const page = await newPage(options);
    const mishaps: string[] = [];
    page.on("pageerror", (error) => mishaps.push(error.message));
    page.on("console", (message) => mishaps.push(message.text()));
    page.on("request", (request) => {
      if (!request.url().replace("blob:", "").startsWith(served) && url.startsWith(served))
        mishaps.push(request.url());
    });
    onTestFinished(() => expect(mishaps).toEqual([]));
    await page.goto(url);
    const texts = (selector: string) => page.locator(selector).allTextContents();
    const shows = (selector: string) => expect.poll(async () => (await texts(selector)).join("\n"));
    const settled = () => page.waitForSelector("#expansion[aria-busy=false]");
    const write = async (source: string) => {
      await page.getByRole("textbox", { name: "Source" }).press("ControlOrMeta+a");
      await page.keyboard.insertText(source);
    };
    const withoutLabels = (lines) =>
      lines.map((line) => {
        const own = [...line.childNodes].filter((node) => !node.matches?.(".label"));
        return own.map((node) => node.textContent).join("");
      });
    const source = () =>
      expect.poll(async () =>
        (await page.locator("#source .cm-line").evaluateAll(withoutLabels)).join("\n"),
      );
    await settled();
    return { page, shows, settled, write, source, output: () => shows("#output .cm-line") };
  }

  const linkTo = (source: string) => hashOf({ name: "main.tsm", source, cfg: {} });
  return { project, visit, linkTo };
}
