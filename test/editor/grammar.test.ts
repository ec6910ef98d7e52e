// The injection grammar, in VS Code's own tokenizer and beside its grammars for TypeScript.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { expect, test } from "vitest";
import { FRAGMENT_NAMES } from "../../src/syntax/tokens/fragments.ts";
import { filesOf, REPOSITORY } from "../support/project.ts";

const INJECTION = "macro-rules.injection";
const GRAMMARS = {
  "source.ts": "node_modules/tm-grammars/grammars/typescript.json",
  "source.tsx": "node_modules/tm-grammars/grammars/tsx.json",
  [INJECTION]: "editors/vscode/syntaxes/macro-rules.tmLanguage.json",
};

await oniguruma.loadWASM(
  readFileSync(join(REPOSITORY, "node_modules/vscode-oniguruma/release/onig.wasm")),
);

function registryWith(injections: string[]) {
  return new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    getInjections: () => injections,
    loadGrammar: async (scope) =>
      JSON.parse(readFileSync(join(REPOSITORY, GRAMMARS[scope]), "utf8")),
  });
}

const [plain, injected] = [registryWith([]), registryWith([INJECTION])];

/** Each token as its text and its scopes. */
async function tokensOf(code: string, scope = "source.ts", registry = injected) {
  const grammar = await registry.loadGrammar(scope);
  let state = textmate.INITIAL;
  return code.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.map(({ startIndex, endIndex, scopes }) => ({
      text: line.slice(startIndex, endIndex),
      scopes,
    }));
  });
}

/** The texts whose innermost scope starts with `prefix`. */
async function coloured(prefix: string, code: string, scope?: string) {
  const tokens = await tokensOf(code, scope);
  return tokens.filter(({ scopes }) => scopes.at(-1).startsWith(prefix)).map(({ text }) => text);
}

const MACRO = "entity.name.function.macro";

test("a definition has colours for its name, metavariables, fragments and repetitions", async () => {
  const code = `export macro_rules! first {
    ($name:ident $(, $rest:value)* $(,)?) => { const \${concat(get_, $name)} = [$(other!($rest)),+]; };
  }`;
  expect(await coloured("storage.type.macro-rules", code)).toEqual(["macro_rules!", "const"]);
  expect(await coloured(MACRO, code)).toEqual(["first", "other!"]);
  expect((await coloured("variable.other.constant.metavariable", code)).join(" ")).toBe(
    "$name $rest $name $rest",
  );
  expect(await coloured("support.type.fragment", code)).toEqual(["ident", "value"]);
  expect((await coloured("keyword.control.repetition", code)).join(" ")).toBe(
    "$( ) * $( ) ? $( ) +",
  );
  expect(await coloured("support.function.metafunction", code)).toEqual(["concat"]);
});

test("every fragment has its colour", async () => {
  const code = `macro_rules! all { (${FRAGMENT_NAMES.map((name) => `$a:${name} `).join("")}) => {} }`;
  expect(await coloured("support.type.fragment", code)).toEqual(FRAGMENT_NAMES);
});

test.for([
  "const a = name!(1);",
  "const a = name![1, 2];",
  "const a = name![f(1); 2];",
  "const a = name![];",
  "const a = name![\n1];",
  "const a = [...name!(1)];",
  "name! { a => b }",
  "std.name! { a }",
  "const a = name!<User>(value);",
  "const a = name!<Map<string, A>, B>(value);",
  "const a = name!`color: ${red}`;",
  "const a = `text ${name!(1)}`;",
  "function f() { return name!(1) + 2; }",
  "type A = name!(B);",
  "class A { name!(x); }",
  "interface A { name!(x); }",
  "const a = { name!(x) };",
])("%j is a call", async (code) => {
  expect(await coloured(MACRO, code)).toEqual(["name!"]);
});

test("a call in JSX is one in braces, and text outside them", async () => {
  const code = "const a = <p title={one!(1)}>Hello!(really) Hi! {two!(2)} #[no]</p>;";
  expect(await coloured(MACRO, code, "source.tsx")).toEqual(["one!", "two!"]);
});

test("an attribute has colours for its name, its derives and its options", async () => {
  const code = `#[derive(Debug, Clone)]
  interface A {
    #[serde(rename = "b", skip)] #[validate(pattern = /[)\\]]/, range(min = 1))] a: string;
  }`;
  expect((await coloured("entity.name.function.attribute", code)).join()).toBe(
    "derive,serde,validate",
  );
  expect(await coloured("entity.name.type.derive", code)).toEqual(["Debug", "Clone"]);
  expect((await coloured("entity.other.attribute-name", code)).join()).toBe(
    "rename,skip,pattern,range,min",
  );
  expect(await coloured("support.type.primitive.ts", code)).toEqual(["string"]);
});

test.for([
  "const a = list![0], b = list![i + f(1, 2)], c = map!['a,b'], d = rows![0][1];",
  "this.done!(); a.b!(1); a?.b![0]; f()!(1);",
  "if (a!<b) c(); if (a! < b && c > (d)) e(); x = a!==b;",
  "function f() { return!(a); } void!(a); typeof!(a);",
  "class A extends B! { #x = 1; name!: string; m() { return this.#x![0]; } }",
  "const $a = $(b), c = '#[d] e!(f)', g = /#[a]h!(i)/; // j!(k) macro_rules! l {",
  "const a = `b!(c) ${'d!(e)'}`;",
])("%j is left alone", async (code) => {
  expect(await tokensOf(code)).toEqual(await tokensOf(code, "source.ts", plain));
});

test("the code after each of the project's own files is coloured as if it stood alone", async () => {
  const after = "export const after: number = 1;";
  const tricky = "macro_rules! a { ($x:expr) => { <p>don't {$x}</p> }; (/ $y:tt) => { /[(]/ } }";
  const files = { ...filesOf("examples"), ...filesOf("src/std"), "tricky.tsmx": tricky };
  const names = Object.keys(files).filter((name) => /\.tsmx?$/.test(name));
  expect(names.length).toBeGreaterThan(20);
  for (const name of names) {
    const scope = name.endsWith("x") ? "source.tsx" : "source.ts";
    const alone = await tokensOf(after, scope);
    const tokens = await tokensOf(`${files[name]}\n${after}`, scope);
    expect(tokens.slice(-alone.length), name).toEqual(alone);
  }
});
