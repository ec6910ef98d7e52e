import { spawn } from "node:child_process";
import { once } from "node:events";
import { describe, expect, test } from "vitest";
import { CLI, type Files, createProject } from "../support/project.ts";
import { SUM, TWICE } from "./support.ts";

async function traced(files: string | Files, ...flags: string[]) {
  const project = createProject(typeof files === "string" ? { "main.tsm": files } : files);
  return project.cli("expand", "--trace", ...flags, "main.tsm");
}

/** The line that opens each step, with the tree's lines before it. */
const callsIn = (stdout: string) => stdout.split("\n").filter((line) => line.includes("● "));

const ones = (count: number) => Array(count).fill("1").join(" + ");

test("a failing muncher is traced up to its error", async () => {
  const { status, stdout, stderr } = await traced(`${SUM}const n = sum!(1 + 2 - 3);`);
  expect(stdout).toBe(`● sum!(1 + 2 - 3)
│ step 1 at main.tsm:5:11
│ ✗ rule 1  ($x:literal)
│     expected the end of the input, found \`+\` after \`1\`
│ ✓ rule 2  ($x:literal + $($rest:tt)*)
│     $x    = 1
│     $rest = 2 - 3
│ → 1 + sum!(2 - 3)
● sum!(2 - 3)
  step 2 at main.tsm:3:41
  ✗ rule 1  ($x:literal)
      expected the end of the input, found \`-\` after \`2\`
  ✗ rule 2  ($x:literal + $($rest:tt)*)
      expected \`+\`, found \`-\` after \`2\`
  ✗ no rule matches
`);
  expect(stderr).toMatch(/^\nerror\[no-rule-matches\]/);
  expect(status).toBe(1);
});

test("calls branch, and the code that they become in the end follows them", async () => {
  const { status, stdout, stderr } = await traced(
    `${TWICE}macro_rules! pair { ($($x:expr),*) => { [$(twice!($x)),*] } }\npair!(a + 1, "« b »");`,
  );
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout).toBe(`● pair!(a + 1, "« b »")
│ step 1 at main.tsm:3:1
│ ✓ rule 1  ($($x:expr),*)
│     $x = ⟨a + 1⟩ ⟨"« b »"⟩
│ → [twice!(«a + 1»), twice!("« b »")]
├─● twice!(«a + 1»)
│   step 2 at main.tsm:2:44
│   ✓ rule 1  ($x:expr)
│       $x = a + 1
│   → «a + 1» * 2
└─● twice!("« b »")
    step 3 at main.tsm:2:44
    ✓ rule 1  ($x:expr)
        $x = "« b »"
    → "« b »" * 2
= [(a + 1) * 2, "« b »" * 2];
`);
});

test("each rule says where it stopped, and which came furthest", async () => {
  const { stdout } = await traced(`
    macro_rules! inner {
      ($name:ident) => {};
      ($a:tt [$($k:ident),*]) => {};
      ($a:tt [x, $b:expr] (y)) => {};
    }
    macro_rules! outer { ($e:expr) => { inner!($e [x, 1] (z w)) } }
    outer!(name);`);
  expect(stdout).toContain("expected an identifier, found a captured `expr` (`name`)\n");
  expect(stdout).toContain("expected an identifier, found `1` after `x,`\n");
  expect(stdout).toContain("expected `y`, found `z` in `(z w)` (came furthest)\n");
});

test("captures show the rounds of each repetition, and what took nothing", async () => {
  const { stdout } = await traced(
    "macro_rules! m { ($v:vis $($row:ident [$($cell:expr),*])* $(; $last:ty)?) => {} }\nm!(a [1, 2] b []);",
  );
  expect(stdout).toContain(`
      $v    = (nothing)
      $row  = ⟨a⟩ ⟨b⟩
      $cell = ⟨⟨1⟩ ⟨2⟩⟩ ⟨⟩
      $last = (nothing)
  → (nothing)
`);
});

test.each([
  ["a template that does not fit", "macro_rules! m { () => { 1 + } }\nconst a = m!();", "m!()"],
  ["compile_error!", 'macro_rules! m { () => { compile_error!("no") } }\nm!();', "compile_error!"],
  ["an unknown macro", "macro_rules! m { () => { other! {} } }\nm!();", "m!()"],
  [
    "repetitions that disagree",
    "macro_rules! m { ($($a:ident)*; $($b:ident)*) => { $($a $b)* } }\nm!(a; b c);",
    "m!(a; b c)",
  ],
])("the step is marked that fails by %s", async (_, source, call) => {
  const { status, stdout } = await traced(`${TWICE}twice!(1);\n${source}`);
  expect(status).toBe(1);
  expect(callsIn(stdout).at(-1)).toContain(call);
  expect(stdout.match(/✗.*/g)).toEqual(["✗ the error is in this step"]);
  expect(stdout).toMatch(/this step\n$/);
});

test("every kind of macro says where it is from", async () => {
  const { status, stdout } = await traced({
    "macros.tsm": `
      export macro_rules! logged { attr($label:literal) ($item:item) => { $item log($label); } }
      export macro_rules! Name { derive() (class $name:ident $body:tt) => { log(stringify!($name)); } }`,
    "shout.tsm": `import { literal } from "macro-rules/proc";
      #[proc_macro] export function shout(input) { return [literal(input[0].text.toUpperCase())]; }`,
    "main.tsm": `import { logged, Name } from "./macros";
      import { shout as loud } from "./shout";
      import { Clone, comptime, println } from "macro-rules/std";
      #[logged("f")] function f() {}
      #[derive(Name, Clone)] class A {}
      println!("{}", loud!(quiet));
      const n = comptime!(6 * 7);`,
  });
  expect(status).toBe(0);
  expect(callsIn(stdout)).toEqual([
    '● #[logged("f")] function f() {}',
    "● #[derive(Name)] class A {}",
    "└─● stringify!(A)",
    "● #[derive(Clone)] class A {}",
    "└─● derived!()",
    '● println!("{}", loud!(quiet))',
    "└─● loud!(quiet)",
    "● comptime!(6 * 7)",
  ]);
  expect(stdout).toContain("from macros.tsm:2\n  ✓ rule 1  attr($label:literal) ($item:item)\n");
  expect(stdout).toMatch(/built in\n +→ "A"/);
  expect(stdout).toMatch(/from macro-rules\/std\n│ → function cloneA/);
  expect(stdout).toMatch(/from macro-rules\/std, which takes \d+ more steps?\n/);
  expect(stdout).toMatch(/a procedural macro from shout.tsm:2\n +→ "QUIET"/);
  expect(stdout).toMatch(/runs at build time.*\n= 42\n$/);
});

describe("narrowing", () => {
  const source = `${TWICE}macro_rules! all { ($($t:tt)*) => { $($t)* line!(); } }
twice!(3);
all! {
  twice!(5);
  twice!(6);
}`;
  const all = "● all! { twice!(5); twice!(6); }";

  test.each([
    [["--line", "3"], ["● twice!(3)"]],
    [
      ["--line", "6"],
      [all, "├─● twice!(6)", "└─● line!()"],
    ],
    [
      ["--macro", "twice!"],
      ["● twice!(3)", "● twice!(5)", "● twice!(6)"],
    ],
    [
      ["--macro", "all"],
      [all, "├─● twice!(5)", "├─● twice!(6)", "└─● line!()"],
    ],
    [["--macro", "twice", "--line", "5"], ["● twice!(5)"]],
  ])("%j", async (flags, calls) => {
    expect(callsIn((await traced(source, ...flags)).stdout)).toEqual(calls);
  });

  test("an attribute is found by any line of its item, and an import by either name", async () => {
    const files = {
      "keep.tsm": "export macro_rules! keep { attr() ($item:item) => { $item } }",
      "main.tsm": 'import { keep as same } from "./keep";\n#[same]\nclass A {\n}',
    };
    for (const flag of ["--line=4", "--macro=keep", "--macro=same"])
      expect(callsIn((await traced(files, flag)).stdout)).toEqual(["● #[same] class A { }"]);
  });

  test("it says so if nothing is left", async () => {
    expect(await traced(source, "--macro", "thrice", "--line", "3")).toEqual({
      status: 0,
      stdout: "",
      stderr: "No call of `thrice` was expanded on line 3.\n",
    });
  });

  test.each([
    [["--line", "3"], "`--line` works only with `--trace`"],
    [["--trace", "--line", "0"], "`--line` takes a line's number"],
    [["--trace", "--macro"], "`--macro` takes a value"],
  ])("%j is wrong usage", async (flags, message) => {
    const { status, stderr } = await createProject({}).cli("expand", "main.tsm", ...flags);
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining(message) });
  });
});

describe("bounds", () => {
  const longest = (text: string) => Math.max(...text.split("\n").map(({ length }) => length));

  test("a long muncher keeps its first and last steps, and both ends of its input", async () => {
    const { stdout } = await traced(`${SUM}sum!(${ones(3000)} - 7);`);
    expect(callsIn(stdout)).toHaveLength(50);
    expect(stdout).toMatch(/^● sum!\(1 \+ 1 .* … .* 1 - 7\)\n/);
    expect(stdout).toContain("┊ 2,950 steps left out");
    expect(stdout).toContain("step 2,981 (in step 2,980)");
    expect(stdout).toMatch(/● sum!\(1 - 7\)\n {2}step 3,000 [^●]*no rule matches\n$/);
    expect(longest(stdout)).toBeLessThan(250);
  });

  test("a long accumulator leaves room for what follows it", async () => {
    const { stdout } = await traced(
      `macro_rules! m { ($($t:tt)*) => {} }\nm!(@go [${ones(500)}] next "${"x".repeat(9000)}");`,
    );
    expect(callsIn(stdout)[0]).toMatch(/^● m!\(@go \[1 \+ .* … .* 1\] next "x+…\)$/);
    expect(longest(stdout)).toBeLessThan(350);
  });

  test.each([
    ["depth", "($($t:tt)*) => { m!($($t)* x) }"],
    ["depth", "() => { m!(); line!(); }"],
    ["depth", "($($e:expr)?) => { m!($($e)? + 1) }"],
    ["tokens", "($($t:tt)*) => { m!(x $($t)* $($t)*) }"],
  ])("a runaway ends at limits.%s: %s", async (limit, rule) => {
    const { stdout, stderr } = await traced({
      "package.json": { "macro-rules": { limits: { tokens: 200_000 } } },
      "main.tsm": `macro_rules! m { ${rule} }\nm!();`,
    });
    expect(stderr).toContain(`limits.${limit}`);
    expect(stdout).toMatch(/the error is in this step\n$/);
    expect(stdout.split("\n").length).toBeLessThan(300);
    expect(longest(stdout)).toBeLessThan(300);
  });

  test("a tree is indented only so far", async () => {
    const { stdout } = await traced(
      "macro_rules! m { () => {}; (x $($t:tt)*) => { m!($($t)*); line!(); } }\nm!(x x x x x x x x x x x x);",
    );
    expect(Math.max(...callsIn(stdout).map((line) => line.indexOf("●")))).toBe(16);
    expect(stdout).toContain("step 14 (in step 12)");
  });

  test("a file of many calls keeps the one that fails", async () => {
    const { stdout } = await traced(`${TWICE}${"twice!(1);\n".repeat(2000)}twice!(;);`);
    expect(callsIn(stdout)).toHaveLength(520);
    expect(callsIn(stdout).at(-1)).toBe("● twice!(;)");
  });

  test("of many rules, those that came furthest are listed", async () => {
    const rules = Array.from({ length: 40 }, (_, i) => `(k${i} = 1) => {}`).join(";");
    const { stdout } = await traced(`macro_rules! m { ${rules} }\nm!(k33 = 2);`);
    expect(stdout).toContain("✗ rule 34  (k33 = 1)");
    expect(stdout).toContain("✗ 28 more rules, which came no further");
  });

  test("--full leaves nothing out", async () => {
    const { stdout } = await traced(
      `import { vec, println } from "macro-rules/std";\n${SUM}sum!(${ones(100)});\nprintln!("a");`,
      "--full",
    );
    expect(stdout).not.toMatch(/…|left out/);
    expect(callsIn(stdout).filter((call) => call.includes("sum!"))).toHaveLength(100);
    expect(callsIn(stdout)).toContain('└─● format!("a")');
  });

  test("it stops when its reader does", async () => {
    const project = createProject({ "main.tsm": `${SUM}sum!(${ones(9000)});` });
    const args = [CLI, "expand", "--trace", "--full", "main.tsm"];
    const child = spawn(process.execPath, args, { cwd: project.root });
    await once(child.stdout, "data");
    child.stdout.destroy();
    expect(await once(child, "exit")).toEqual([0, null]);
  });
});

test("CRLF and a byte order mark change nothing", async () => {
  const source = `${SUM}${TWICE}twice!(\`a\nb\` +\n\tsum!(1 + 2));\n`;
  const saved = `\uFEFF${source.replaceAll("\n", "\r\n")}`;
  expect(await traced(saved, "--line", "8")).toEqual(await traced(source, "--line", "8"));
});

test("it has colour only where that is wanted, and none from the file", async () => {
  const project = createProject({ "main.tsm": `${TWICE}twice!("\u001B[31m" + 1);` });
  const args = [CLI, "expand", "--trace", "main.tsm"];
  expect((await project.node(args)).stdout).not.toContain("\u001B");
  expect((await project.node(args, { FORCE_COLOR: "1" })).stdout).toContain("\u001B[32m✓ rule 1");
});
