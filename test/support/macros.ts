/** An exported macro that takes nothing and gives `template`. */
export function macro(name: string, template: string) {
  return `export macro_rules! ${name} { () => { ${template} } }\n`;
}

export const DOUBLE = "export macro_rules! double { ($x:expr) => { $x * 2 } }\n";

/** Its only error is `bad-definition`. */
export const BROKEN = "export macro_rules! word { ($x:expression) => { 0 } }\n";

/** It expands, with a warning that suggests `$value`. */
export const MISSPELT = "macro_rules! kind { ($value:expr) => { typeof $vaule } }\n";

/** A module that prints what the macro `word` of another gives. */
export function callerOf(specifier: string) {
  return `import { word } from "${specifier}";\nconsole.log(word!());\n`;
}

/** `word!()` gives "one", from a file that is three imports away from `caller.ts`. */
export const CHAIN = {
  "caller.ts": 'import { outer } from "./barrel";\nexport const value: string = outer!();\n',
  "barrel.ts": 'export { outer } from "./macros/outer.tsm";\n',
  "macros/outer.tsm": `import { word } from "./word";\n${macro("outer", "word!()")}`,
  "macros/word.tsm": macro("word", '"one"'),
};

/** A module that prints, and exports, which of the host's keys hold. */
export const HOST_KEYS = `export const value = [cfg!(debug) && "debug", cfg!(test) && "test", cfg!(ssr) && "ssr"]
  .filter(Boolean).join() || "none";
console.log(value);
`;

/** A module that prints, and exports, what `expression` gives. */
export function printerOf(expression: string) {
  return `export const value = ${expression};\nconsole.log(value);\n`;
}

/** It prints "007 two assertion", with the help of the standard library's code for run time. */
export const STD_USER = `import { assert_eq, format, match } from "macro-rules/std";
  let failure = "none";
  try { assert_eq!([1], [2]); } catch (error) { failure = error.message.slice(0, 9); }
  export const value = format!("{:03} {} {}", 7, match!([2], { [2] => "two", _ => "other" }), failure);
  console.log(value);`;

export function wordIs(word: string, file = "macros/word.tsm") {
  return { [file]: macro("word", JSON.stringify(word)) };
}
