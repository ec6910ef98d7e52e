// What the playground keeps in its address and in the history, in Chromium.

import { readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { hashOf, usePlayground } from "./browser.ts";

const FILE = "const mine = cfg!(debug);";
const { project, visit, linkTo } = usePlayground(FILE);

/** Stops the page's clock, so that no pause in typing ever comes. */
async function neverPause(page) {
  await page.evaluate("setTimeout = () => 0, 0");
}

test("a link brings back the source, its language and its switches", async () => {
  const permissions = ["clipboard-read", "clipboard-write"];
  const { page, write, output } = await visit("", { permissions });
  await write('<b>é😀{cfg!(debug)}{cfg!(feature = "a")}{cfg!(feature = "b")}</b>;');
  await page.getByLabel("Language").selectOption("TSX");
  await output().toBe("<b>é😀{true}{false}{false}</b>;");
  await page.getByLabel("debug").uncheck();
  await page.getByLabel('feature = "a"').check();
  await page.getByLabel('feature = "b"').check();
  await page.getByRole("button", { name: "Copy link" }).click();
  await page.getByText("The link is copied").waitFor();

  const other = await visit(await page.evaluate("navigator.clipboard.readText()"));
  await other.output().toBe("<b>é😀{false}{true}{true}</b>;");
  await other.page.getByLabel('feature = "a"').uncheck();
  await other.output().toBe("<b>é😀{false}{false}{true}</b>;");
});

test("edits outlast a visit to an example, and a reload", async () => {
  const { page, write, output } = await visit();
  await write("line!() + edited;");
  await page.getByLabel("Examples").selectOption("The standard library");
  await output().toContain("assertion failed");
  await expect.poll(() => page.evaluate("history.length")).toBe(3);
  await page.goBack();
  await output().toBe("1 + edited;");
  await page.reload();
  await output().toBe("1 + edited;");
  await page.getByLabel("Examples").selectOption("mine.tsm");
  await output().toContain("const mine");
});

test("a link that is broken or huge gets a message, and the page goes on", async () => {
  const { page, shows, output, write } = await visit(linkTo("let cutShort;").slice(0, -6));
  await shows("#notice").toContain("This link is broken");
  for (const [hash, message] of [
    [hashOf({ name: "a.tsm", source: "a".repeat(50_000_000), cfg: {} }), "holds more than"],
    ["#code=%%%", "is broken"],
    [hashOf({ name: "a.tsm", source: 1, cfg: {} }), "is broken"],
    [hashOf(null), "is broken"],
  ]) {
    await write(`line!() + ${hash.length};`);
    await shows("#notice").toBe("");
    await page.goto(new URL(hash, page.url()).href);
    await shows("#notice").toContain(message);
    await output().toBe(`1 + ${hash.length};`);
  }
});

test("the links that version 0.1.0 made still open", async () => {
  for (const link of JSON.parse(readFileSync("fixtures/playground-links.json", "utf8"))) {
    const { shows, source, output } = await visit(link.hash);
    await source().toBe(link.source);
    await output().toBe(link.output);
    await shows("#name").toBe(link.name);
  }
});

test("a reload right after an edit keeps it, and a switch that was just flipped", async () => {
  const { page, write, output } = await visit();
  await neverPause(page);
  await write("[cfg!(debug), typed];");
  await page.getByLabel("debug").uncheck();
  await page.reload();
  await output().toBe("[false, typed];");

  // The address catches up, so it can be given to another.
  await page.waitForURL(/#code=/);
  await (await visit(page.url())).output().toBe("[false, typed];");
});

test("going back right after an edit keeps it, in the entry that it was made in", async () => {
  const { page, write, source } = await visit(linkTo("first;"));
  await neverPause(page);
  await write("first + edited;");
  await page.getByLabel("Examples").selectOption("Hygiene");
  await write("second;");
  await page.goBack();
  await source().toBe("first + edited;");
  await page.goForward();
  await source().toBe("second;");

  await write("third;");
  await page.goto("about:blank");
  await page.goBack();
  await source().toBe("third;");
});

test("a reload keeps the switches, and reads a file that was not edited anew", async () => {
  onTestFinished(() => project.write({ "mine.tsm": FILE }));
  const permissions = ["clipboard-read", "clipboard-write"];
  const { page, shows, output, write } = await visit("", { permissions });
  await page.getByLabel("debug").uncheck();
  await page.waitForURL(/#/);
  await page.getByRole("button", { name: "Copy link" }).click();
  await page.getByText("The link is copied").waitFor();
  const link = await page.evaluate("navigator.clipboard.readText()");
  project.write({ "mine.tsm": "const changed = cfg!(debug);" });
  await page.reload();
  await output().toBe("const changed = false;");
  await shows("#name").toBe("mine.tsm");

  await write("other;");
  await shows("#name").toBe("mine.tsm (differs from the file)");
  await page.goto(link);
  await output().toBe("const mine = false;");
  await shows("#name").toBe("mine.tsm (differs from the file)");
});

test("the address of another file does not open this one", async () => {
  const { shows } = await visit(hashOf({ name: "yours.tsm", cfg: {} }).replace("code", "file"));
  await shows("#notice").toContain("This address is for yours.tsm");
});

test("a source that is too long for the address says so, and outlasts a reload", async () => {
  const { page, shows, write } = await visit(linkTo("short;"));
  await page.getByRole("textbox", { name: "Source" }).evaluate((editor) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", `long;\n${`// ${"é".repeat(500)}\n`.repeat(1100)}`);
    editor.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
  });
  await shows("#notice").toContain("over 1 MB");
  expect(new URL(page.url()).hash).toBe("");
  await page.reload();
  await shows("#source .cm-line:first-child").toBe("long;");
  await shows("#notice").toContain("over 1 MB");

  await write("short();");
  await page.waitForURL(/#code=/);
  await shows("#notice").toBe("");
});

test("it works where the browser lets it store nothing", async () => {
  const { page, write, output } = await visit();
  await page.addInitScript(`Object.defineProperty(window, "sessionStorage", {
    get() { throw new DOMException("denied", "SecurityError"); },
  })`);
  await page.reload();
  await write("line!();");
  await page.waitForURL(/#code=/);
  await page.reload();
  await output().toBe("1;");
});
