// Holds the core to other people's code, with oxc-parser as the judge. Each trial gives a problem,
// or `undefined`.

import { analyze } from "@typescript-eslint/scope-manager";
import MagicString from "magic-string";
import { MacroError } from "../../../src/index.ts";
import { Budget, DEFAULT_LIMITS } from "../../../src/syntax/limits.ts";
import { Node } from "../../../src/syntax/tree/node.ts";
import { read } from "../../../src/syntax/lexer/reader.ts";
import { Source } from "../../../src/syntax/source.ts";
import { ParserDriver } from "../../../src/syntax/parser/driver.ts";
import type { TokenStream } from "../../../src/syntax/tokens/token-stream.ts";
import { attempt, nodesOf, parse, shapeOf } from "./expansion.ts";

const IDENTITIES = `
;macro_rules! keep_expr { ($e:expr) => { $e } }
macro_rules! keep_type { ($t:ty) => { $t } }
macro_rules! keep_stmts { ($($s:stmt)*) => { $($s)* } }
macro_rules! keep_members { ($($m:member)*) => { $($m)* } }
macro_rules! keep_tokens { ($($t:tt)*) => { $($t)* } }
`;

const WHOLE_TOKENS = ["Literal", "TemplateLiteral", "TSTemplateLiteralType", "JSXElement"];
const NO_FRAGMENTS = ["SequenceExpression", "SpreadElement", "TSTypePredicate"];
const NO_CLASS_NAME =
  /^(arguments|eval|this|const|undefined|any|unknown|never|object|string|number|bigint|boolean|symbol)$/;
const NAMESPACE_DEFINITIONS = ["ImportBinding", "TSModuleName", "TSEnumName"];
const PROBE = "probe_of_the_caller";

export class Sample {
  readonly filename: string;
  readonly text: string;
  readonly program;
  readonly nodes;
  readonly shape: string;

  constructor(filename: string, text: string) {
    const { program, errors } = parse(text, filename, { range: true });
    if (errors.length > 0) throw new Error(`${filename}: ${errors[0].codeframe}`);
    this.filename = filename;
    this.text = text;
    this.program = program;
    this.nodes = nodesOf(program);
    this.shape = shapeOf(program);
  }

  read() {
    return read(new Source(this.filename, this.filename, this.text), DEFAULT_LIMITS).trees;
  }

  /** Expands `input`, and compares what `describe` says of the result, less `suffix`, with `expected`. */
  compare(input: string, expected = this.shape, describe = shapeOf, suffix = "") {
    const result = attempt(input, { filename: this.filename });
    if (result instanceof MacroError) return result.message.slice(0, 600);
    const code = result.code.slice(0, result.code.length - suffix.length);
    const { program, errors } = parse(code, this.filename, { range: true });
    if (errors.length > 0) return errors[0].codeframe!.slice(0, 600);
    return difference(describe(program), expected);
  }
}

function difference(actual: string, expected: string) {
  if (actual === expected) return undefined;
  let at = 0;
  while (actual[at] === expected[at]) at++;
  const around = (text: string) => text.slice(Math.max(0, at - 150), at + 150);
  return `got ${around(actual)}\nnot ${around(expected)}`;
}

function addEnds(trees: TokenStream, ends = new Map<number, number>()) {
  for (const token of trees.toArray()) {
    ends.set(token.start, token.end);
    if (token.trees !== null) addEnds(token.trees, ends);
  }
  return ends;
}

function partsToWrap(node) {
  switch (node.type) {
    case "VariableDeclarator":
      return [["keep_expr", node.init]];
    case "ReturnStatement":
    case "AwaitExpression":
      return [["keep_expr", node.argument]];
    case "BinaryExpression":
    case "LogicalExpression":
    case "AssignmentExpression":
      return [["keep_expr", node.right]];
    case "ConditionalExpression":
      return [node.test, node.consequent, node.alternate].map((part) => ["keep_expr", part]);
    case "CallExpression":
      return node.arguments.map((argument) => ["keep_expr", argument]);
    case "TSUnionType":
      return node.types.map((type) => ["keep_type", type]);
    case "TSTypeAnnotation":
    case "TSTypeAliasDeclaration":
      return [["keep_type", node.typeAnnotation]];
    default:
      return [];
  }
}

/** The expressions in whose place a block may return: those of `partsToWrap` in a function's statements. */
function* placesToReturnFrom(node, mayReturn = false) {
  if (typeof node !== "object" || node === null) return;
  if (/Pattern$|^(Decorator|ClassBody|TSEnumBody)$/.test(node.type)) mayReturn = false;
  for (const [macro, part] of mayReturn ? partsToWrap(node) : [])
    if (macro === "keep_expr" && part && !NO_FRAGMENTS.includes(part.type)) yield part;
  for (const key in node) {
    const isBody = key === "body" && /Function/.test(node.type);
    const isHead = key === "superClass" || (key === "test" && node.type === "SwitchCase");
    yield* placesToReturnFrom(node[key], isBody || (mayReturn && !isHead));
  }
}

/** The scope manager's variables, mended where it differs from TypeScript. */
function variablesOf(program) {
  const { scopes } = analyze(program, { sourceType: "module", lib: [], jsxPragma: null });
  const qualifiers = new Set(nodesOf(program).flatMap(qualifiersIn));
  const declared = new Map(scopes.map((scope) => [scope, scope.variables.flatMap(splitImport)]));
  for (const { identifier, resolved, isValueReference } of scopes.flatMap((s) => s.references)) {
    const fits = ({ type, node, isVariableDefinition, isTypeDefinition }) => {
      if (qualifiers.has(identifier)) return NAMESPACE_DEFINITIONS.includes(type);
      if (isValueReference) return isVariableDefinition;
      return (
        isTypeDefinition && type !== "TSModuleName" && node.type !== "ImportNamespaceSpecifier"
      );
    };
    let found;
    for (let scope = resolved?.scope; scope && !found; scope = scope.upper)
      found = declared
        .get(scope)!
        .find(({ name, defs }) => name === resolved.name && defs.some(fits));
    found?.uses.push(identifier);
  }
  return [...declared.values()].flat();
}

/** The names before the last dot of a type's name. */
function qualifiersIn({ type, typeName, expression }) {
  const isHeritage = type === "TSInterfaceHeritage" || type === "TSClassImplements";
  const name = type === "TSTypeReference" ? typeName : isHeritage ? expression : undefined;
  const head = name?.left ?? name?.object;
  return head === undefined ? [] : nodesOf(head);
}

/** A constant may have the name of an imported type, and is then another variable. */
function splitImport({ name, defs, scope }) {
  const isImport = ({ type }) => type === "ImportBinding";
  return [defs.filter((def) => !isImport(def)), defs.filter(isImport)]
    .filter((own) => own.length > 0)
    .map((own) => ({ name, scope, defs: own, declarations: own.map((def) => def.name), uses: [] }));
}

/** The tree's shape, with a number in place of each variable's name, and without the probes' names. */
function bindingsOf(program) {
  const nodes = nodesOf(program);
  const probes = nodes.filter(({ callee }) => callee?.name === PROBE);
  const probed = new Set(probes.flatMap(nodesOf));
  const numbers = new Map(nodes.map((node, index) => [node, index]));
  for (const { declarations, uses, scope } of variablesOf(program)) {
    // What a template exports is the caller's, but a probe must find nothing else.
    if (scope.type !== "module" && uses.some((use) => probed.has(use)))
      return `the caller sees ${uses[0].name}`;
    for (const name of [...declarations, ...uses])
      name.name = `variable ${numbers.get(declarations[0])}`;
  }
  for (const { type, parameters } of nodes)
    if (type === "TSIndexSignature") parameters[0].name = "key";
  numberLabelsAndPrivateNames(program);
  for (const probe of probes) probe.arguments = probe.typeArguments = null;
  return shapeOf(program).replaceAll('"shorthand":true', '"shorthand":false');
}

/** Puts the number of its declaration in place of each label and `#name`. */
function numberLabelsAndPrivateNames(program) {
  let count = 0;
  const visit = (node, numbers: Record<string, number>) => {
    if (typeof node !== "object" || node === null) return;
    const keys = node.type === "ClassBody" ? node.body.map(({ key }) => key) : [];
    for (const key of keys)
      if (key?.type === "PrivateIdentifier") numbers = { ...numbers, [`#${key.name}`]: count++ };
    if (node.type === "LabeledStatement")
      numbers = { ...numbers, [`:${node.label.name}`]: count++ };
    if (node.type === "PrivateIdentifier") node.name = numbers[`#${node.name}`];
    if (/^(Labeled|Break|Continue)Statement$/.test(node.type) && node.label)
      node.label.name = numbers[`:${node.label.name}`];
    for (const key in node) visit(node[key], numbers);
  };
  visit(program, {});
}

/** The names that a template could keep to itself: all but exports, members and what exists elsewhere. */
function privateNamesOf(program) {
  const { scopes } = analyze(program, { sourceType: "module", lib: [], jsxPragma: null });
  const nodes = nodesOf(program);
  const exported = new Set(
    nodes.flatMap(({ type, local, declaration }) =>
      type.startsWith("Export")
        ? [local?.name, declaration?.name, ...(declaration?.declarations ?? [declaration])]
        : [],
    ),
  );
  const fixed = new Set(
    nodes
      .filter(
        ({ type, declare }) => declare || type === "TSParameterProperty" || type === "TSEnumMember",
      )
      .flatMap(nodesOf),
  );
  const variables = scopes
    .flatMap((scope) => scope.variables)
    .filter(({ name, defs }) => defs.length > 0 && name !== "this" && !exported.has(name))
    .filter(({ defs }) =>
      defs.every(
        ({ type, name, node }) => !fixed.has(name) && (type === "Parameter" || !exported.has(node)),
      ),
    );
  const others = nodes.flatMap((node) =>
    node.type === "LabeledStatement" ? node.label : node.type === "PrivateIdentifier" ? node : [],
  );
  return [...variables, ...others].map(({ name }) => name);
}

/** Statements that use, as the caller, each name that is declared since the enclosing block. */
function probesFor({ program, filename }: Sample) {
  const { scopes } = analyze(program, { sourceType: "module", lib: [] });
  const namesAt = new Map<number, { values: Set<string>; types: Set<string> }>();
  const members = new Set(
    nodesOf(program)
      .filter(({ type }) => type === "TSParameterProperty")
      .map(({ parameter }) => (parameter.left ?? parameter).name),
  );
  for (const { block, variables } of scopes) {
    const body = [block, block.body].find((node) => node?.type === "BlockStatement");
    if (body === undefined && block !== program) continue;
    const place = body === undefined ? program.end : body.end - 1;
    if (!namesAt.has(place)) namesAt.set(place, { values: new Set(), types: new Set() });
    for (const { name, defs, isValueVariable } of variables) {
      if (defs.length === 0 || name === "this" || members.has(name)) continue;
      namesAt.get(place)![isValueVariable ? "values" : "types"].add(`\${caller(${name})}`);
    }
  }
  return [...namesAt].map(([place, { values, types }]) => {
    const typeArguments = types.size > 0 && /\.tsx?$/.test(filename) ? `<${[...types]}>` : "";
    return { place, probe: `\n;${PROBE}${typeArguments}(${[...values]});` };
  });
}

export const TRIALS: Record<string, (sample: Sample) => string | undefined> = {
  "comes back byte for byte, also beside a macro"({ text, filename }) {
    const alone = attempt(text, { filename });
    if (alone instanceof MacroError) return alone.message;
    const beside = attempt(text + IDENTITIES, { filename });
    if (beside instanceof MacroError) return beside.message;
    return difference(alone.code, text) ?? difference(beside.code.slice(0, text.length), text);
  },

  "has its literals end where they do for oxc"(sample) {
    const ends = addEnds(sample.read());
    const inJsx = new Set(
      sample.nodes.flatMap(({ type, value, children }) =>
        type === "JSXAttribute" ? [value] : (children ?? []),
      ),
    );
    // `1..a` is read as Rust's range.
    const wrong = sample.nodes
      .filter((node) => WHOLE_TOKENS.includes(node.type) && !inJsx.has(node))
      .find(({ start, end }) => ends.get(start) !== end && !sample.text.startsWith("..", end - 1));
    return wrong && `${sample.text.slice(wrong.start, wrong.end)} is not one token`;
  },

  "is all known to the grammar"(sample) {
    const syntax = new ParserDriver(new Budget(DEFAULT_LIMITS));
    const root = new Node("statements", []);
    const failure =
      syntax.parse(root, sample.read(), "statements") ?? syntax.check(root.parts)?.failure;
    if (!failure) return undefined;
    const { expected, token } = failure;
    return `expected ${expected} at ${sample.text.slice(token.start, token.start + 60)}`;
  },

  "keeps its tree as captured statements": (sample) =>
    sample.compare(`keep_stmts! {\n${sample.text}\n}${IDENTITIES}`),

  "keeps its tree as captured tokens": (sample) =>
    sample.compare(`keep_tokens! {\n${sample.text}\n}${IDENTITIES}`),

  "keeps its tree as captured expressions, types and members"(sample) {
    const input = new MagicString(sample.text);
    for (const node of sample.nodes) {
      if (["ClassBody", "TSInterfaceBody", "TSTypeLiteral"].includes(node.type))
        input.appendLeft(node.start + 1, "keep_members! {").prependRight(node.end - 1, "}");
      for (const [macro, part] of partsToWrap(node)) {
        if (!part || NO_FRAGMENTS.includes(part.type)) continue;
        input.appendRight(part.start, ` ${macro}!(`).prependLeft(part.end, ")");
      }
    }
    return sample.compare(input.toString() + IDENTITIES);
  },

  "still parses with a block that returns in each of its expressions"(sample) {
    const input = new MagicString(sample.text);
    for (const { start, end } of placesToReturnFrom(sample.program))
      input.appendRight(start, " leaving!(").prependLeft(end, ")");
    const macro = "macro_rules! leaving { ($e:expr) => {{ if (never) return; $e }} }";
    return sample.compare(`${input}\n;${macro}`, "", () => "");
  },

  "keeps its bindings as a template whose names all conflict with the caller's"(sample) {
    const template = new MagicString(sample.text);
    for (const { place, probe } of probesFor(sample)) template.appendLeft(place, probe);
    const byHand = template.toString().replaceAll(/\$\{caller\((.+?)\)\}/g, "probed");
    const expected = bindingsOf(parse(byHand, sample.filename, { range: true }).program);
    const input = `macro_rules! whole_file { () => {\n${template}\n} }\nwhole_file!();`;
    return sample.compare(input, expected, bindingsOf);
  },

  "keeps its bindings as a template whose every private name is changed"(sample) {
    const names = new Set(privateNamesOf(sample.program));
    // Code that the grammar does not know might use any name in it, so a template's must give way.
    const unknown = `\n; = ${[...names].join(" ")}`;
    const input = `macro_rules! whole_file { () => {\n${sample.text}\n} }\nwhole_file!();${unknown}`;
    const expected = bindingsOf(parse(sample.text, sample.filename, { range: true }).program);
    return sample.compare(
      input,
      expected,
      (program) => {
        const kept = privateNamesOf(program).find((name) => names.has(name));
        return kept === undefined ? bindingsOf(program) : `${kept} has kept its name`;
      },
      unknown,
    );
  },

  "keeps its bindings beside a template that declares all the names that it uses"(sample) {
    const { scopes } = analyze(sample.program, { sourceType: "module", lib: [] });
    const used = scopes.flatMap(({ references }) =>
      references.map(({ identifier }) => identifier.name),
    );
    const names = [...new Set(["unused", ...used])].filter((name) => !NO_CLASS_NAME.test(name));
    const classes = (suffix: string) => names.map((name) => `class ${name}${suffix} {}`).join("\n");
    const byHand = `${sample.text}\n;${classes("_of_the_template")}`;
    const expected = bindingsOf(parse(byHand, sample.filename, { range: true }).program);
    const input = `${sample.text}\n;macro_rules! all_names { () => { ${classes("")} } } all_names!();`;
    return sample.compare(input, expected, bindingsOf);
  },
};
