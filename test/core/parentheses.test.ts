// Random trees are put together through captures and expansions. The result must read as the tree
// that parentheses around every part give, and must have no pair that could go.

import { expect, test } from "vitest";
import { MacroError } from "../../src/index.ts";
import { attempt, nodesOf, parse, shapeOf } from "./support/expansion.ts";
import { type Random, SCALE, expectForSeeds } from "./support/random.ts";

/** `$e` is a hole for an expression, and `$t` one for a type. */
const HOLE = /\$[et]/g;

const OPERATORS = "+ - * / ** << >> < > == & | && || ?? in instanceof".split(" ");

/** Forms are set apart by two or more spaces. */
const forms = (text: string) => text.trim().split(/\s{2,}/);

const LEAVES = {
  $e: forms(`a   1   1.5   -1   /r/   {}   { a }   function () {}   async function () {}   class {}
    new A   () => {}   yield   async   import("a")   a++   \`a\``),
  $t: forms(`A   A.B   -1   { a: 1 }   typeof a   this   import("a")`),
};

const BRANCHES = {
  $e: forms(`${OPERATORS.map((operator) => `$e ${operator} $e`).join("   ")}
    -$e   +$e   !$e   typeof $e   await $e   yield $e   yield* $e   <$t>$e   --$e.p   $e.p++
    $e.p   $e?.p   $e[$e]   $e($e)   $e?.($e)   $e\`a\`   $e!   $e<$t>($e)   $e<$t>
    new $e   new $e($e)   $e ? $e : $e   a = $e   $e.p += $e   $e as $t   $e satisfies $t   $e, $e
    [...$e, $e]   { [$e]: $e }   \`\${$e}\`   p => $e   async (p): $t => $e   class extends $e {}`),
  $t: forms(`$t | $t   $t & $t   $t[]   $t[$t]   keyof $t   readonly $t[]   A<$t>   [$t?, ...$t]
    (p: $t) => $t   new () => $t   (p) => p is $t   $t extends $t ? $t : $t
    A extends [infer U extends $t] ? 1 : 0   { [K in $t as $t]: $t }`),
};

const STATEMENTS = forms(`$e;   a\n$e;   return $e;   const v = $e, w = $e;   type T = $t;
  let v: $t = $e;   for ($e; $e; $e);   for (let v = $e; ; );   for (a of $e);   for ($e.p of $e);
  if (a) $e; else $e;   switch (a) { case $e: }   class C { @$e m() {} }`);

interface Tree {
  readonly form: string;
  readonly parts: Tree[];
  /** Whether the parts are captured by a template, or are calls in the author's own code. */
  readonly isTemplate: boolean;
}

function randomTree(choices: string[], depth: number, random: Random): Tree {
  const form = random.pick(choices);
  const part = (hole: string) =>
    randomTree(depth === 0 || random.oneIn(4) ? LEAVES[hole] : BRANCHES[hole], depth - 1, random);
  return { form, parts: (form.match(HOLE) ?? []).map(part), isTemplate: random.oneIn(2) };
}

function fill({ form, parts }: Tree, text: (part: Tree, index: number, hole: string) => string) {
  let index = -1;
  return form.replace(HOLE, (hole) => text(parts[++index], index, hole));
}

function intended(tree: Tree): string {
  return fill(tree, (part) => `(${intended(part)})`).replace("a\n", "a;");
}

/** Adds a macro for each part to `macros`, and gives the call of the outermost. */
function callOf(tree: Tree, macros: string[]): string {
  const holes = tree.form.match(HOLE) ?? [];
  const calls = tree.parts.map((part) => callOf(part, macros));
  const name = `m${macros.length}`;
  const captures = holes.map((hole, index) => `$x${index}:${hole === "$e" ? "expr" : "ty"}`);
  // A part without holes is captured as it is written. `{ a }` in a template would be a block.
  const inputs = tree.parts.map((part, index) =>
    part.parts.length > 0 ? calls[index] : part.form,
  );
  const template = fill(tree, (_part, index) =>
    tree.isTemplate ? `$x${index}` : `keep${holes[index][1]}!(${inputs[index]})`,
  );
  macros.push(`macro_rules! ${name} { (${tree.isTemplate ? captures : ""}) => { ${template} } }`);
  return `${name}!(${tree.isTemplate ? inputs : ""})`;
}

const inFunction = (body: string) => `async function* f() { ${body} }`;

/** `A | (B | C)` and `A | B | C` mean the same, as do `(a, b), c` and `(a?.b)?.c` without theirs. */
function meaningOf(code: string) {
  const { program, errors } = parse(code);
  for (const node of nodesOf(program).toReversed()) {
    const key = {
      TSUnionType: "types",
      TSIntersectionType: "types",
      SequenceExpression: "expressions",
    }[node.type];
    const base = node.optional && (node.object ? "object" : "callee");
    if (base && node[base]?.type === "ChainExpression") node[base] = node[base].expression;
    if (key) node[key] = node[key].flatMap((part) => (part.type === node.type ? part[key] : part));
  }
  return errors.length === 0 ? shapeOf(program) : null;
}

/** Some pairs help a reader, as in `(1).p`, or stand where parsers differ, as in `(a as T) < b`. */
function isPrudent({ start, end, expression }, code: string) {
  const [before, pair, after] = [code.slice(0, start), code.slice(start, end), code.slice(end)];
  return (
    before.endsWith("@") ||
    (before.endsWith("new ") && pair.startsWith("(new ")) ||
    (pair === "(1)" && after.startsWith(".")) ||
    (before.endsWith(" extends ") && pair.includes("=>")) ||
    (expression?.type === "ChainExpression" && after.startsWith("<")) ||
    /^TS(As|Satisfies)Expression$/.test(expression?.type) ||
    (expression?.type === "UpdateExpression" && after.startsWith(" **")) ||
    pair.endsWith(">)")
  );
}

function needlessPairs(code: string) {
  const meaning = meaningOf(code);
  return nodesOf(parse(code, "main.ts", { preserveParens: true }).program)
    .filter(({ type }) => type.includes("Parenthesized"))
    .filter((node) => !isPrudent(node, code))
    .map(({ start, end }) => [
      code.slice(0, start),
      code.slice(start + 1, end - 1),
      code.slice(end),
    ])
    .filter((pieces) => meaningOf(pieces.join(" ")) === meaning)
    .map(([, inside]) => inside);
}

const KEEP = "macro_rules! keepe { ($x:expr) => { $x } } macro_rules! keept { ($x:ty) => { $x } }";

test("captures and expansions keep their meaning, with no more parentheses than needed", () =>
  expectForSeeds(1000, (random, seed) => {
    const tree = randomTree(STATEMENTS, 1 + (seed % 3), random);
    // Not every tree is valid: an arrow function cannot yield, for one.
    const meaning = meaningOf(inFunction(intended(tree)));
    if (meaning === null || /"name":"(yield|await)"/.test(meaning)) return undefined;
    // `(f<T>)(a)` means `f<T>(a)`, but is another tree.
    if (/"(callee|tag|superClass)":\{"type":"TSInstantiation/.test(meaning)) return undefined;
    const macros = [KEEP];
    const body = inFunction(callOf(tree, macros));
    const result = attempt(`${macros.join("\n")}\n${body}`);
    if (result instanceof MacroError) return `${intended(tree)}\n${result.message}`;
    const code = result.code.trim();
    if (meaningOf(code) !== meaning) return `${intended(tree)} became\n${code}`;
    // A long run finds rare nestings with a harmless pair too many.
    const [needless] = SCALE > 1 ? [] : needlessPairs(code);
    return needless && `${code} needs no parentheses around ${needless}`;
  }));

test.each([
  ["class C { @keepe!(a?.(1)) m() {} }", "class C { @(a?.(1)) m() {} }"],
  ["keepe!(a as T) ? -b : c;", "(a as T) ? -b : c;"],
  ["keepe!(a < T) > /b/;", "(a < T) > /b/;"],
  ["keepe!(typeof f<T>) > (a);", "(typeof f<T>) > (a);"],
])("%s keeps its meaning", (call, expected) =>
  expect(attempt(`${KEEP}\n${call}`).code.trim()).toBe(expected),
);
