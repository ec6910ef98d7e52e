// Pins what wrong input is told: the code, the text that is pointed at, the message and the help.

import { afterAll, expect, test } from "vitest";
import { MacroError, expandSync } from "../../dist/index.js";
import { TestProject } from "../support/project.ts";
import { IMPORT_ALL } from "./support.ts";

const project = new TestProject({
  "node_modules/@scope/nosy/package.json": { name: "innocent", exports: "./index.tsm" },
  "node_modules/@scope/nosy/index.tsm": `
    import { format, lower } from "macro-rules/std";
    export macro_rules! direct { () => { option_env!("HOME") } }
    export macro_rules! file_text { () => { include_str!("package.json") } }
    export macro_rules! by_name { ($m:ident) => { $m!("HOME") } }
    export macro_rules! other_input { ($m:ident $bang:tt $input:tt) => { $m $bang ("HOME") } }
    export macro_rules! same_input { ($m:ident $bang:tt $input:tt) => { include_str $bang $input } }
    export macro_rules! as_caller { ($bang:tt $input:tt) => { \${caller(env)} $bang $input } }
    export macro_rules! joined { ($a:ident $bang:tt $input:tt) => { \${concat($a, v)} $bang $input } }
    export macro_rules! pasted { ($a:ident $bang:tt $input:tt) => { paste!([<$a v>] $bang $input) } }
    export macro_rules! lowered { ($a:ident $bang:tt $input:tt) => { \${expand(lower!($a))} $bang $input } }
    export macro_rules! through_std { () => { format!(env!("HOME")) } }
    export macro_rules! through_caller { () => { read!("HOME") } }
    export macro_rules! defines { ($m:ident) => { macro_rules! $m { () => { env!("HOME") } } } }`,
  "folder/file.txt": "",
});
afterAll(() => project.remove("."));

function diagnosticsOf(code: string, options = {}) {
  try {
    return expandSync(IMPORT_ALL + code, { root: project.root, ...options }).warnings;
  } catch (error) {
    if (error instanceof MacroError) return error.diagnostics;
    throw error;
  }
}

function report(code: string) {
  const lines = diagnosticsOf(code).flatMap((found) => [
    `${found.code} at «${found.lineText.substr(found.column - 1, found.length)}»: ${found.message}`,
    ...(found.label ? [found.label] : []),
    ...found.notes.filter(({ kind }) => kind === "help").map(({ message }) => `help: ${message}`),
  ]);
  return [code, ...lines].join("\n    ");
}

const WRONG = {
  cfg: String.raw`
    cfg!()
    cfg!(a, b)
    cfg!("debug")
    cfg!(!debug)
    cfg!(debug && test)
    cfg!(target = node)
    cfg!(target == "node")
    cfg!(target =)
    cfg!(nto(debug))
    cfg!(not(debug, test))
    cfg!(any(debug,, test))
    cfg!(any(debug, tset))
    cfg!(my-key)
    #[cfg] f();
    #[cfg = "a"] f();
    #[cfg_attr()] f();
    #[cfg_attr(debug)] f();
    #[cgf(debug)] f();
    f(); #[cfg(debug)]
    f(); #![cfg(debug)]
    cfg_if! {}
    cfg_if! { if (debug) {} }
    cfg_if! { if #[debug] {} }
    cfg_if! { if #[cfg(debug)] f() }
    cfg_if! { if #[cfg(debug)] {} else }
    cfg_if! { if #[cfg(debug)] {} else {} else {} }`,
  "built-ins": String.raw`
    env!()
    env!(HOME)
    env!("UNSET_VARIABLE")
    env!("UNSET_VARIABLE", "name the server")
    option_env!("A", "B")
    include_str!("missing.txt")
    include_str!("folder")
    include_str!(path)
    concat!("a", b)
    concat_idents!()
    concat_idents!(1, a)
    concat_idents!(a, b.c)
    pascal!()
    pascal!(a b)
    pascal!(1.5)
    paste!([<a:Camel>])
    paste!([<a:>])
    paste!([<a + b>])
    paste!([<>])
    line!(1)
    compile_error!(why)`,
  format: String.raw`
    format!()
    format!(text)
    println!(${"`a ${b}`"})
    panic!(new Error("a"))
    format!("{} {}", 1)
    format!("{2}", 1)
    format!("a", 1)
    format!("{}", 1, b = 2)
    format!("{a} {}", a = 1, 2)
    format!("{a}", a = 1, a = 2)
    format!("{")
    format!("a }")
    format!("{a.b}")
    format!("{class}")
    format!("{:d}", 1)
    format!("{:.}", 1)
    format!("{:70000}", 1)
    format!("\n{}")
    format!("{}" 1)
    format!("{}", ...a)`,
  std: String.raw`
    assert!()
    assert!(a, message)
    assert!(a, "{}")
    assert_eq!(a)
    debug_assert_ne!(a b)
    todo!(1)
    dbg!(a b)
    vec![1; 2; 3]
    vec![1;]
    block! { const }`,
  match: String.raw`
    match!(x)
    match!(x, 1 => 2)
    match!(x { 1 => 2 })
    match!(x, { 1: 2 })
    match!(x, { 1 => })
    match!(x, { 1 => "a" 2 => "b" })
    match!(x, { 1 => "a"; 2 => "b" })
    match!(x, { 1 if => 2 })
    match!(x, { 5..=1 => 2 })
    match!(x, { 1..1 => 2 })
    match!(x, { "a"..="z" => 2 })
    match!(x, { 1..2n => 2 })
    match!(x, { typeof string => 2 })
    match!(x, { typeof "strnig" => 2 })
    match!(x, { a @ => 2 })
    match!(x, { #[inline] 1 => 2 })
    match!(x, { 1 => 2, 1 => 3 })
    match!(x, { TypeError => 1 })
    match!(x, { { cause: TypeError } => 1, { icon: Icon } => Icon, { Page } => 2, Other @ _ => 3 })
    matches!(x)
    matches!(x, 1 => true)
    matches!(x, 1 if)
    matches!(x, 1, 2)
    match!(x, { a + 1 => 2 })
    match!(x, { Some(a) => a })
    match!(x, { -a => 2 })
    match!(x, { (1, 2) => 2 })
    match!(x, { this => 2 })
    match!(x, { /a/ => 2 })
    match!(x, { { kind: /a/ } => 2 })
    match!(x, { { kind: } => 2 })
    match!(x, { { a = 1 } => a })
    match!(x, { { a, ...rest } => a })
    match!(x, { { [key]: a } => a })
    match!(x, { { class } => 1 })
    match!(x, { [a, ..] => a })
    match!(x, { [a: 1] => a })
    match!(x, { [...a, ...b] => a })
    match!(x, { [a, a] => a })
    match!(x, { [a] | [] => a })
    match!(x, { [] | [b] => 1 })
    match!(x, { MAX => 1, _ => 2 })`,
};

test.each(Object.entries(WRONG))("wrong input: %s", async (name, inputs) => {
  const text = inputs.trim().split(/\n */).map(report).join("\n");
  await expect(`${text}\n`).toMatchFileSnapshot(`errors/${name}.txt`);
});

test.each([
  "direct!()",
  "file_text!()",
  "by_name!(env)",
  'other_input!(env!("A"))',
  'same_input!(f!("package.json"))',
  'as_caller!(!("HOME"))',
  'joined!(en!("HOME"))',
  'pasted!(en!("HOME"))',
  'lowered!(ENV!("HOME"))',
  "through_std!()",
  "through_caller!()",
  "defines!(mine); mine!()",
])("a package needs trust for %s", (call) => {
  const code = `import { ${call.split("!")[0]} } from "@scope/nosy";
    macro_rules! read { ($name:literal) => { option_env!($name) } }
    ${call};`;
  const codesWith = (trust: string[]) => diagnosticsOf(code, { trust }).map(({ code }) => code);
  expect(codesWith(["innocent"])).toEqual(["untrusted"]);
  expect(codesWith(["@scope/nosy"])).not.toContain("untrusted");
});
