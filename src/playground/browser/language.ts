// Colours and indents code with macros. A grammar of TypeScript would take every definition for an
// error, so this goes by tokens alone.

import {
  HighlightStyle,
  StreamLanguage,
  type StringStream,
  syntaxHighlighting,
} from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { highlightCode, Tag } from "@lezer/highlight";
import { type Child, element } from "./dom.ts";

const KEYWORDS =
  `abstract as async await break case catch class const continue declare default delete
  do else enum export extends finally for from function if implements import in instanceof interface
  keyof let new of private protected public readonly return satisfies static switch this throw try
  type typeof var void while yield`.split(/\s+/);

/** The first that fits gives the class `token-…`. */
const TOKENS = {
  remark: /^\/\/.*/,
  text: /^(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')/,
  capture: /^\$(?:\w+(?::[a-z]+\b)?|(?=[({]))/,
  macro: /^(?:[\p{L}_][\p{L}\d_]*!(?=\s*[([{])|macro_rules!|#!?(?=\[)|@\w+)/u,
  constant: /^(?:\d[\w.]*|(?:true|false|null|undefined)\b)/,
  reserved: new RegExp(`^(?:${KEYWORDS.join("|")})(?![\\w$]|\\??:)`),
  typename: /^(?:\p{Lu}[\p{L}\d_]*|(?:string|number|boolean|unknown|never|any|bigint)\b)/u,
  aside: /^[«»⟨⟩…↵]/,
};
type Kind = keyof typeof TOKENS;

const KINDS = Object.keys(TOKENS) as Kind[];
const TAGS = Object.fromEntries(KINDS.map((kind) => [kind, Tag.define()]));

interface State {
  /** The brackets, template literals and comment that are open. */
  open: Open | null;
}

interface Open {
  readonly opener: string;
  /** That of the line on which it opened. */
  readonly indent: number;
  readonly outer: Open | null;
}

function token(stream: StringStream, state: State): Kind | null {
  const enter = (opener: string): void => {
    state.open = { opener, indent: stream.indentation(), outer: state.open };
  };
  const leave = (): void => void (state.open = state.open?.outer ?? null);

  if (state.open?.opener === "/*") {
    if (stream.match(/^.*?\*\//)) leave();
    else stream.skipToEnd();
    return "remark";
  }
  if (state.open?.opener === "`") {
    if (stream.match("${")) enter("${");
    else if (stream.eat("`")) leave();
    else if (!stream.match(/^(?:\\.?|[^\\`$]+)/)) stream.next();
    return "text";
  }
  if (stream.match(/^(?:\/\*|`)/)) {
    enter(stream.current());
    return stream.current() === "`" ? "text" : "remark";
  }
  const kind = KINDS.find((each) => stream.match(TOKENS[each]));
  if (kind !== undefined) return kind;
  // A name after a dot is no keyword.
  if (stream.match(/^(?:\s+|\.\.\.|\.?[\p{L}_][\p{L}\d_]*)/u)) return null;
  const character = stream.next() as string;
  const endsSubstitution = character === "}" && state.open?.opener === "${";
  if ("([{".includes(character)) enter(character);
  if (")]}".includes(character)) leave();
  return endsSubstitution ? "text" : null;
}

const language = StreamLanguage.define<State>({
  startState: () => ({ open: null }),
  token,
  indent: ({ open }, textAfter, { unit }) =>
    open === null ? 0 : open.indent + (/^\s*[)\]}]/.test(textAfter) ? 0 : unit),
  tokenTable: TAGS,
  languageData: { commentTokens: { line: "//" }, indentOnInput: /^\s*[)\]}]$/ },
});

const style = HighlightStyle.define(
  KINDS.map((kind) => ({ tag: TAGS[kind], class: `token-${kind}` })),
);

export const macroLanguage: Extension = [language, syntaxHighlighting(style)];

/** Code outside an editor, in the same colours. */
export function coloured(code: string): HTMLElement {
  const parts: Child[] = [];
  highlightCode(
    code,
    language.parser.parse(code),
    style,
    (text, classes) => parts.push(classes === "" ? text : element("span", classes, text)),
    () => parts.push("\n"),
  );
  return element("code", "excerpt", ...parts);
}
