// Finds the literals in which a config states its settings, past the usual ways of wrapping them:
//
//   const plugins = [react()];
//   export default defineConfig(({ mode }) => ({ plugins }) satisfies UserConfig);
//
// Whatever could be decided elsewhere, or only by running the file, is `Uneditable`.

import type * as oxc from "oxc-parser";
import { isString, nodesIn } from "./script.ts";

/** Its message says why, as a clause: "its `plugins` is not a list". */
export class Uneditable extends Error {}

/** These give back their last argument, or one in which its lists go on. */
const WRAPPERS = /^(?:define\w*(?:Config|Project)|merge(?:\w*Config)?)$/;
/** These keep the items of the list on which they are called. */
const LIST_METHODS = new Set(["concat", "filter", "flat"]);

export function isFunction(node: oxc.Node): node is oxc.Function | oxc.ArrowFunctionExpression {
  return /^(?:Arrow)?Function(?:Expression|Declaration)$/.test(node.type);
}

/** The last name in `a` or `a.b`. */
export function nameOf(node: oxc.Node): string | undefined {
  if (node.type === "MemberExpression") return node.computed ? undefined : nameOf(node.property);
  return node.type === "Identifier" ? node.name : isString(node) ? node.value : undefined;
}

export function exportOf(program: oxc.Program): oxc.Node {
  const exports = program.body.flatMap((node): oxc.Node[] => {
    if (node.type === "ExportDefaultDeclaration") return [node.declaration];
    if (node.type === "TSExportAssignment") return [node.expression];
    if (node.type === "ExportNamedDeclaration" && node.source === null)
      return node.specifiers.flatMap((it) => (nameOf(it.exported) === "default" ? it.local : []));
    if (node.type !== "ExpressionStatement") return [];
    const { expression } = node;
    return expression.type === "AssignmentExpression" && nameOf(expression.left) === "exports"
      ? [expression.right]
      : [];
  });
  if (exports.length !== 1) throw new Uneditable("it has no single default export");
  return exports[0];
}

/** The literals, and the calls of unknown functions, that `node` may evaluate to. */
export function possibleValuesOf(
  node: oxc.Node,
  program: oxc.Program,
  seen: oxc.Node[] = [],
): oxc.Node[] {
  if (seen.includes(node)) throw new Uneditable("it refers to itself");
  const follow = (...nodes: oxc.Node[]): oxc.Node[] =>
    nodes.flatMap((next) => possibleValuesOf(next, program, [...seen, node]));
  if (isFunction(node) && node.body !== null) return follow(...resultsOf(node.body));
  switch (node.type) {
    case "ParenthesizedExpression":
    case "TSAsExpression":
    case "TSSatisfiesExpression":
      return follow(node.expression);
    case "ConditionalExpression":
      return follow(node.consequent, node.alternate);
    case "Identifier":
      return follow(initializerOf(node.name, program));
    case "CallExpression": {
      const { callee } = node;
      const isOnList = callee.type === "MemberExpression" && LIST_METHODS.has(nameOf(callee) ?? "");
      return isOnList ? follow(callee.object) : [node];
    }
    default:
      return [node];
  }
}

/** Each object that a tool gets as a config. Rollup and webpack take a list of them. */
export function objectsOf(node: oxc.Node, program: oxc.Program): oxc.ObjectExpression[] {
  return possibleValuesOf(node, program).flatMap((value) => {
    if (value.type === "ObjectExpression") return value;
    if (value.type === "ArrayExpression")
      return value.elements.flatMap((element) => (element ? objectsOf(element, program) : []));
    const isWrapper = value.type === "CallExpression" && WRAPPERS.test(nameOf(value.callee) ?? "");
    const last = isWrapper ? value.arguments.at(-1) : undefined;
    if (last === undefined) throw new Uneditable("its settings are computed");
    return objectsOf(last, program);
  });
}

/** The property that decides `key`, if the object has one. */
export function propertyOf(
  object: oxc.ObjectExpression,
  key: string,
  program: oxc.Program,
): oxc.ObjectProperty | oxc.ObjectMethodProperty | undefined {
  for (const node of nodesIn(program)) {
    const isAssigned = node.type === "AssignmentExpression" && nameOf(node.left) === key;
    if (isAssigned) throw new Uneditable(`it assigns to \`${key}\``);
  }
  for (const property of object.properties.toReversed()) {
    if (property.type === "SpreadElement" || property.computed)
      throw new Uneditable(`its \`${key}\` may come from another object`);
    if (nameOf(property.key) === key) return property;
  }
  return undefined;
}

function resultsOf(body: oxc.Node): oxc.Node[] {
  if (body.type !== "BlockStatement") return [body];
  const results = nodesIn(body, isFunction).flatMap((node) =>
    node.type === "ReturnStatement" ? (node.argument ?? []) : [],
  );
  if (results.length === 0) throw new Uneditable("its settings are computed");
  return results;
}

/** Without scopes, a name is only sure if the file declares it once and never assigns it. */
function initializerOf(name: string, program: oxc.Program): oxc.Node {
  const values = nodesIn(program).flatMap((node): (oxc.Node | null)[] => {
    if (node.type === "VariableDeclarator") return nameOf(node.id) === name ? [node.init] : [];
    if (node.type === "FunctionDeclaration") return node.id?.name === name ? [node] : [];
    return node.type === "AssignmentExpression" && nameOf(node.left) === name ? [null] : [];
  });
  const [value] = values;
  if (values.length !== 1 || !value)
    throw new Uneditable(`\`${name}\` is not a constant of its own`);
  return value;
}
