// In these programs each word says where it must map to: `own7` is written once by the author, and
// `made7` comes from the templates behind the call of `m7`.

import fc from "fast-check";
import { SourceMapConsumer } from "source-map-js";
import { expect, test } from "vitest";
import { expandSync } from "../../src/index.ts";
import { createProject } from "../support/project.ts";
import { Random, SCALE } from "./support/random.ts";

const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/;

/** `M` is the macro's own word, and `inner` a macro that only its template calls. */
const TEMPLATES = [
  "$a + $b * M",
  "[$b, M,\n  $a, $b]",
  "inner!($a, M($b))",
  "`😀 ${$a}\n${M}` + $b",
  "{ const local = M($a);\n local ?? $b }",
  "{ if (M($a)) return M;\n\t$b }",
  "{ try { $a } catch { M; $b } }",
  "<M.x y={$a}>😀\n{$b}</M.x>",
];

class Writer {
  readonly definitions: string[] = [];
  #count = 0;

  constructor(readonly random: Random) {}

  gap() {
    return this.random.pick([
      "",
      " ",
      " ",
      "\t",
      "\n",
      "\n\n\t",
      " /* 😀 */ ",
      " // é\n",
      "/*\u2028*/",
    ]);
  }

  expression(depth: number): string {
    const id = ++this.#count;
    const part = () => this.gap() + this.expression(depth - 1);
    if (depth === 0) return this.random.pick([`own${id}`, `"😀".own${id}`, `𐐀.own${id}`]);
    if (this.random.oneIn(3))
      return this.random.pick([
        () => `own${id}(${part()},${part()})`,
        () => `${part()} &&${part()}`,
      ])();
    const template = this.random
      .pick(TEMPLATES)
      .replaceAll("M", `made${id}`)
      .replace("inner", `inner${id}`);
    this.definitions.push(
      `macro_rules! m${id} { ($a:expr, $($t:tt)*) => { second${id}!($a, $($t)*) } }`,
      `macro_rules! second${id} { ($a:expr, $b:expr) => { ${template} } }`,
      `macro_rules! inner${id} { ($a:expr, $b:expr) => { $b - made${id} - $a } }`,
    );
    return `m${id}!(${part()},${part()}${this.gap()})`;
  }

  program(depth: number) {
    const statements = [1, 2].map(() => `${this.gap()}void [${this.expression(depth)}];`);
    const pieces = [`function own0() {${statements.join("")}}`, this.definitions.join("\n")];
    return (this.random.oneIn(2) ? pieces : pieces.toReversed()).join(this.gap());
  }
}

function* wordsIn(text: string, pattern: RegExp) {
  for (const [index, line] of text.split(LINE_BREAK).entries())
    for (const match of line.matchAll(pattern))
      yield { word: match[0], line: index + 1, column: match.index };
}

function mapped(source: string, filename: string) {
  const { code, map } = expandSync(source, { filename });
  const consumer = new SourceMapConsumer(map as never);
  const lookUp = (place: { line: number; column: number }) => {
    const { line, column } = consumer.originalPositionFor(place);
    return { line, column };
  };
  return { code, map, lookUp };
}

test.each([
  ["line feeds", (text: string) => text],
  ["CRLF", (text: string) => text.replaceAll("\n", "\r\n")],
  ["a byte order mark", (text: string) => `\uFEFF${text}`],
])(
  "the author's words map to themselves and a template's to its source call: %s",
  (_title, encode) => {
    const property = fc.property(fc.integer({ min: 1, max: 3 }), fc.nat(), (depth, seed) => {
      const source = encode(new Writer(new Random(seed)).program(depth));
      fc.pre(source.includes("macro_rules"));
      const places = new Map<string, object>();
      for (const { word, ...place } of wordsIn(
        source.replace("\uFEFF", ""),
        /\bown\d+|\bm\d+(?=!)/g,
      ))
        places.set(word.replace(/^m/, "made"), place);
      const { code, lookUp } = mapped(source, "main.tsmx");
      const words = [...wordsIn(code.replace("\uFEFF", ""), /\b(own|made)\d+\b/g)];
      expect(words.length).toBeGreaterThan(2);
      expect(
        words.map((word) => [word.word, lookUp(word)]),
        `${source}\n${code}`,
      ).toEqual(words.map(({ word }) => [word, places.get(word)]));
    });
    fc.assert(property, { seed: 1, numRuns: 80 * SCALE });
  },
);

test("with `mapTemplates`, every word maps to where it was written, in either file", () => {
  const project = createProject({});
  let files = 0;
  const property = fc.property(fc.integer({ min: 1, max: 3 }), fc.nat(), (depth, seed) => {
    const writer = new Writer(new Random(seed));
    const body = `function own0() { void [${writer.expression(depth)}]; }`;
    const { definitions } = writer;
    // The three definitions behind a call stay together, and every other three move out.
    const isMoved = (_, index) => index % 6 < 3;
    const moved = definitions.filter(isMoved);
    fc.pre(moved.length > 0);
    const library = `macros${++files}.tsmx`;
    const names = moved.map((definition) => definition.split(" ")[1]);
    const exported = moved.map((definition) => `export ${definition}`).join("\n");
    project.write({ [library]: `\uFEFF${exported.replaceAll("\n", "\r\n")}` });
    const kept = definitions.filter((...each) => !isMoved(...each));
    const source = [`import { ${names} } from "./${library}";`, body, ...kept].join("\n");

    const options = { root: project.root, filename: "main.tsmx" };
    const { code, map } = expandSync(source, { ...options, mapTemplates: true });
    expect(code).toBe(expandSync(source, options).code);
    expect(map.sources).toEqual([project.path("main.tsmx"), project.path(library)]);
    const consumer = new SourceMapConsumer(map as never);
    const words = [...wordsIn(code, /\b(own|made)\d+\b/g)];
    const written = words.map((word) => {
      const { source: file, line, column } = consumer.originalPositionFor(word);
      const lines = consumer.sourceContentFor(file).split(LINE_BREAK);
      return /^\w*/.exec(lines[line - 1].slice(column))[0];
    });
    expect(written, `${source}\n${code}`).toEqual(words.map(({ word }) => word));
  });
  fc.assert(property, { seed: 1, numRuns: 40 * SCALE });
});

test("a callee that is saved before a block is still called from its own place", () => {
  const source = "macro_rules! m { () => {{ if (a) return; 1 }} }\n() => check(\nm!());";
  const { code, lookUp } = mapped(source, "main.tsm");
  const [callee] = wordsIn(code, /check\w*(?=\()/g);
  expect(lookUp(callee)).toEqual({ line: 2, column: 6 });
});

test("punctuation, keywords, literals and renamed names map like words", () => {
  const source = [
    "macro_rules! m { ($x:expr) => { const t = [$x, 0]; } }",
    "let t;  m!(f(t, 'a').g /* b */ >>= 1 ? {} : [`${t}`]);",
  ].join("\n");
  const { code, map, lookUp } = mapped(source, "main.tsm");
  const tokens = wordsIn(code.replace("/* b */", "       "), /\w+|'a'|>>=|\$\{|\S/g);
  expect(
    [...tokens].map((token) => `${token.word}@${lookUp(token).column}`).join(" "),
  ).toMatchInlineSnapshot(
    `"let@0 t@4 ;@5 const@8 t_1@8 =@8 [@8 f@11 (@12 t@13 ,@14 'a'@16 )@19 .@20 g@21 >>=@31 1@35 ?@37 {@39 }@40 :@42 [@44 \`@45 \${@46 t@48 }@49 \`@50 ]@51 ,@8 0@8 ]@8 ;@8"`,
  );
  expect(map).toMatchObject({
    sources: [expect.stringMatching(/main\.tsm$/)],
    sourcesContent: [source],
  });
});
