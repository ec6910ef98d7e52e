// The playground, as Chromium shows it.

import { pathToFileURL } from "node:url";
import { deflateSync } from "node:zlib";
import type { BrowserContextOptions } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { useChromium } from "../support/chromium.ts";
import { createProject } from "../support/project.ts";
import { SUM, TWICE, startPlayground } from "./support.ts";

const newPage = useChromium();
const cleanUps = [];
const later = (cleanUp) => cleanUps.unshift(cleanUp);
const file = `${TWICE}const mine = twice!(a + 1);\n`;
const project = createProject({ "mine.tsm": `\uFEFF${file.replaceAll("\n", "\r\n")}` }, later);
let served: string;

beforeAll(async () => {
  served = (await startPlayground(project, ["mine.tsm"], later)).href;
});
afterAll(() => cleanUps.forEach((cleanUp) => cleanUp()));

/** Links that people have kept must go on working, so this spells their format out. */
const hashOf = (input: unknown) =>
  `#code=${deflateSync(JSON.stringify(input)).toString("base64url")}`;
const linkTo = (source: string) => served + hashOf({ name: "main.tsm", source, cfg: {} });

async function visit(url = served, options: BrowserContextOptions = {}) {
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
  await settled();
  return { page, shows, settled, write, output: () => shows("#output .cm-line") };
}

test("it opens the file, expands as you type, and shows an error in place until it is mended", async () => {
  const { page, shows, output } = await visit();
  await output().toBe("const mine = (a + 1) * 2;\n");

  await page.getByRole("textbox", { name: "Source" }).press("ControlOrMeta+End");
  await page.keyboard.type("twice!(3 4);");
  await shows("#source .mark-error").toBe("4");
  await shows("#source .label").toBe("expected the end of the input");
  await shows("#problems").toContain("error[no-rule-matches] no rule of twice! accepts 4");
  await shows("#output.stale").not.toBe("");

  await page.getByRole("button", { name: "line 3" }).click();
  await page.keyboard.type("+ 5");
  await output().toContain("(3 + 5) * 2;");
  await shows("#problems, #source .label, .stale").toBe("");
});

test("pointing at the expansion marks where it came from", async () => {
  const { page, shows } = await visit(
    linkTo("macro_rules! m { ($x:expr) => { [$x, 2] } }\nconst a = m!(1) || stringify!(b);"),
  );
  const pointAt = (text: string) =>
    page.locator("#output .cm-line").getByText(text, { exact: true }).hover();

  await pointAt("2");
  await shows("#source .cm-line:first-child .mark-piece").toBe("2");
  await shows("#source .mark-call").toBe("m!(1)");
  await shows("#origin").toBe("From the template on line 1, by the call of m! on line 2.");
  await pointAt("1");
  await shows("#source .mark-piece, #source .mark-call").toBe("1");
  await pointAt('"b"');
  await shows("#source .mark-piece, #source .mark-call").toBe("stringify!(b)");
  await pointAt("const");
  await shows("#origin").toBe("Unchanged from line 2.");
  await page.mouse.move(0, 0);
  await shows("#source .mark-piece").toBe("");
});

test("a name that was changed leads to the one that was written", async () => {
  const { page, shows } = await visit(
    linkTo("macro_rules! m { () => { let tmp; } }\nlet tmp;\nm!()"),
  );
  await page.getByRole("textbox", { name: "Expansion" }).press("ControlOrMeta+End");
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("ArrowLeft");
  await shows("#output .mark-piece, #source .mark-piece").toBe("tmp\ntmp_1");
  await shows("#origin").toContain("From line 1, renamed");
});

test("the trace opens at the step that fails, and steps back from it", async () => {
  const { page, shows } = await visit(linkTo(`${SUM}sum!(1 + 2 + 3 - 4);`));
  await shows("#position").toBe("Step 3 of 3");
  await shows("#step .reason").toContain("expected +, found - after 3");
  await page.locator("#step .failed").last().hover();
  await shows("#source .mark-failed").toBe("($x:literal + $($rest:tt)*)\n-");

  await page.getByRole("button", { name: "Previous step" }).click();
  await shows("#step dd").toBe("2\n3 - 4");
  await shows("#source .mark-matched").toBe("($x:literal + $($rest:tt)*)");
  await page.getByRole("option", { name: "sum!(1 + 2 + 3 - 4)" }).click();
  await shows("#source .mark-call").toBe("sum!(1 + 2 + 3 - 4)");
});

test("it works by keyboard alone", async () => {
  const { page, shows } = await visit(linkTo(`${SUM}-sum!(7 + 8 + 9);`));
  const tabTo = async (selector: string) => {
    for (let tabs = 0; (await page.locator(`${selector}:focus`).count()) === 0; tabs++) {
      expect(tabs).toBeLessThan(10);
      await page.keyboard.press("Tab");
    }
  };
  await tabTo("#source .cm-content");
  await tabTo("#output .cm-content");
  for (let i = 0; i < 4; i++) await page.keyboard.press("ArrowRight");
  await shows("#source .mark-piece").toBe("+");

  await tabTo("#steps");
  await page.keyboard.press("End");
  await shows("#steps [aria-selected] code").toBe("sum!(9)");
  await page.keyboard.press("ArrowUp");
  await shows("#position").toBe("Step 2 of 3");
  await shows("#output .mark-call").toBe("(7 + (8 + 9))");
});

test("a link brings back the source, its language and its switches", async () => {
  const permissions = ["clipboard-read", "clipboard-write"];
  const { page, write, output } = await visit(served, { permissions });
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
    await page.goto(served + hash);
    await shows("#notice").toContain(message);
    await output().toBe(`1 + ${hash.length};`);
  }
});

test("a runaway ends with its trace, and one that is out of date is not waited for", async () => {
  const { page, shows, output, write } = await visit(
    linkTo("macro_rules! m { ($($t:tt)*) => { m!($($t)* x) } }\nm!();"),
  );
  await shows("#problems").toContain("calls are nested more than 10,000 deep");
  await shows("#steps .gap").toBe("9,701 steps left out");
  await shows("#position").toBe("Step 10,001 of 10,001");

  // How long an expansion takes depends on the machine, so this one is made to take for ever.
  const [worker] = page.workers();
  await worker.evaluate('postMessage = () => { for (;;); }; "held"');
  await write("column!();");
  await page.getByText("Expanding…").waitFor();
  await write("\nline!();");
  await output().toBe("\n2;");
  await expect.poll(() => page.workers().includes(worker)).toBe(false);
});

test("source is only ever text", async () => {
  const markup = '<img src=x onerror="console.log(1)">';
  const source = `${TWICE}cfg!(a = '${markup}'); twice!('${markup}'); compile_error!('${markup}');`;
  const { page, shows } = await visit(served + hashOf({ name: `${markup}.tsm`, source, cfg: {} }));
  for (const part of ["#name", "#problems h3", "#source .label", "#steps", "#step"])
    await shows(part).toContain(markup);
  await shows("#switches").toContain("<img");
  expect(await page.locator("img[onerror]").count()).toBe(0);
});

test("it follows the colour scheme, and fits a narrow screen", async () => {
  const { page } = await visit(linkTo(`${SUM}sum!(${"1 + ".repeat(60)}x);`), {
    viewport: { width: 340, height: 700 },
  });
  const background = "getComputedStyle(document.body).backgroundColor";
  expect(await page.evaluate(background)).toBe("rgb(255, 255, 255)");
  await page.emulateMedia({ colorScheme: "dark" });
  expect(await page.evaluate(background)).toBe("rgb(20, 22, 27)");
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(340);
});

test("the static files work without a server", async () => {
  await project.cli("playground", "--out", "site");
  const { output } = await visit(pathToFileURL(project.path("site/index.html")).href);
  await output().toContain("if (!r_1.ok) return r_1;");
});
