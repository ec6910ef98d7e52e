// The playground, as Chromium shows it.

import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { hashOf, usePlayground } from "./browser.ts";
import { SUM, TWICE } from "./support.ts";

const file = `${TWICE}const mine = twice!(a + 1);\n`;
const { project, visit, linkTo } = usePlayground(`\uFEFF${file.replaceAll("\n", "\r\n")}`);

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

test.each([
  [
    "up to the error's line",
    ["ControlOrMeta+Home", "ArrowDown", "Shift+ArrowDown"],
    "}twice!(3 4);",
  ],
  ["that holds everything", ["ControlOrMeta+a"], "}"],
])("typing over a selection %s leaves the label out of the source", async (_, keys, last) => {
  const { page, shows, source } = await visit(linkTo(`${TWICE}let a;\ntwice!(3 4);`));
  await shows("#source .label").not.toBe("");
  // As on a busy machine: CodeMirror's own remedy gives up 50 ms after the key.
  await page.evaluate(`addEventListener("beforeinput", () => {
    for (const start = Date.now(); Date.now() - start < 60; );
  })`);
  for (const key of [...keys, "}"]) await page.getByRole("textbox", { name: "Source" }).press(key);
  await source().toBe(last === "}" ? last : TWICE + last);
  await page.keyboard.press("ControlOrMeta+z");
  await source().toBe(`${TWICE}let a;\ntwice!(3 4);`);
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

test("a step marks what its captures took, and a capture marks its own", async () => {
  const { page, shows } = await visit(
    linkTo(`macro_rules! inner { ($first:expr; $($others:expr),*) => { [$first, $($others),*] } }
macro_rules! outer { ($($t:tt)*) => { inner!(f(0); $($t)*, [7]) } }
outer!(a + 1, g(b));`),
  );
  await page.getByRole("option", { name: "outer!" }).click();
  await shows("#source .mark-captured").toBe("a + 1, g(b)");
  await page.getByRole("option", { name: "inner!" }).click();
  await shows("#source .mark-captured").toBe("f(0)\n[7]\na + 1\ng(b)");

  await page.locator("#step .capture", { hasText: "$first" }).hover();
  await shows("#source .mark-piece").toBe("f(0)");
  await page.locator("#step .capture", { hasText: "$others" }).click();
  await page.mouse.move(0, 0);
  await shows("#source .mark-captured").toBe("[7]\na + 1\ng(b)");
  await page.keyboard.press("Shift+Tab");
  await shows("#source .mark-captured").toBe("f(0)");
});

test("a step's marks stay when the mouse crosses the expansion, and go with an edit", async () => {
  const { page, shows } = await visit(linkTo(`${SUM}let a = sum!(1 + 2);`));
  await page.getByRole("option", { name: "sum!(2)" }).click();
  await page.locator("#output").getByText("let").hover();
  await shows("#origin").toBe("Unchanged from line 5.");
  await page.mouse.move(0, 0);
  await shows("#source .mark-piece").toBe("");
  await shows("#source .mark-matched").toBe("($x:literal)");
  await shows("#output .mark-call").toBe("1 + 2");

  await page.getByRole("textbox", { name: "Source" }).press("ControlOrMeta+End");
  await page.keyboard.type(";");
  await shows(".mark-matched, .mark-call, .mark-captured").toBe("");
});

test("the source stays at the cursor while the mouse rests on a failed rule", async () => {
  const { page, shows, settled } = await visit(linkTo(`${SUM}${"\n".repeat(80)}sum!(1 - 2);`));
  const scrollTop = () => page.locator("#source .cm-scroller").evaluate((pane) => pane.scrollTop);
  await page.locator("#step .failed").first().hover();
  await shows("#source .mark-failed").toContain("($x:literal)");
  await page.getByRole("textbox", { name: "Source" }).press("ControlOrMeta+End");
  await expect.poll(scrollTop).toBeGreaterThan(500);

  // The browser tells the new row under the mouse that it was entered.
  await page.evaluate(`window.entered = new Promise((resolve) =>
    addEventListener("mouseover", () => setTimeout(resolve, 400))), 0`);
  await page.keyboard.type(";");
  await settled();
  await page.evaluate("entered");
  expect(await scrollTop()).toBeGreaterThan(500);
});

test.each([
  ["far down", "\n".repeat(300)],
  ["at the end of a long line", `/* ${"word ".repeat(900)}*/`],
])("pointing at output brings a template %s into view", async (_, filler) => {
  const { page } = await visit(linkTo(`m!();\nmacro_rules! m { () => { ${filler} 42 } }`));
  await page.locator("#output").getByText("42").hover();
  const isInView = (piece) => {
    const [own, pane] = [piece, piece.closest(".cm-scroller")].map((each) =>
      each.getBoundingClientRect(),
    );
    return pane.top <= own.top && own.bottom <= pane.bottom;
  };
  await expect.poll(() => page.locator("#source .mark-piece").evaluate(isInView)).toBe(true);
});

test("a predicate that is passed through a macro gets a switch", async () => {
  const { page, output } = await visit(
    linkTo(`macro_rules! on { ($p:meta, $f:literal) => { [cfg!($p), cfg!(feature = $f)] } }
on!(not(fast), "cdn");`),
  );
  await output().toBe("[true, false];");
  await page.getByLabel("fast").check();
  await page.getByLabel('feature = "cdn"').check();
  await output().toBe("[false, true];");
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
  const { page, shows } = await visit(hashOf({ name: `${markup}.tsm`, source, cfg: {} }));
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

test.each([380, 800])(
  "at %i px all of the origin can be read, and nothing moves",
  async (width) => {
    const name = "a_macro_with_a_name_that_is_longer_than_most_are";
    const { page, shows } = await visit(
      linkTo(`macro_rules! ${name} { () => { 42 } }\n${name}!();`),
      {
        viewport: { width, height: 700 },
      },
    );
    const piece = page.locator("#output").getByText("42");
    const before = await page.locator("#output").boundingBox();
    await piece.hover();
    await shows("#origin").toContain(`${name}! on line 2.`);
    const isWhole = (origin) =>
      origin.scrollWidth <= origin.clientWidth && origin.scrollHeight <= origin.clientHeight;
    expect(await page.locator("#origin").evaluate(isWhole)).toBe(true);
    expect(await page.locator("#output").boundingBox()).toEqual(before);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(width);
  },
);

test("the static files work without a server", async () => {
  await project.cli("playground", "--out", "site");
  const { output } = await visit(pathToFileURL(project.path("site/index.html")).href);
  await output().toContain("if (!r_1.ok) return r_1;");
});
