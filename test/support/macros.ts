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

export function wordIs(word: string, file = "macros/word.tsm") {
  return { [file]: macro("word", JSON.stringify(word)) };
}
