import type { Parser } from "../parser/parser.ts";
import type { Role } from "../tree/kinds.ts";
import type { Node } from "../tree/node.ts";
import { classMembers } from "./classes.ts";
import { key } from "./common.ts";
import { enumMembers } from "./declarations.ts";
import { assignment, expression } from "./expressions.ts";
import { parameter, parameterList } from "./functions.ts";
import { jsxChildren, jsxElement } from "./jsx.ts";
import { specifiers } from "./modules.ts";
import { arrayPatternElements, bindingTarget, objectPatternProperties } from "./patterns.ts";
import {
  argument,
  argumentList,
  arrayElements,
  arrayTargets,
  objectProperties,
  objectTargets,
  target,
  templateParts,
} from "./primaries.ts";
import { caseList, forHead, statementList } from "./statements.ts";
import { indexSignatureInside, typeMembers } from "./type-members.ts";
import { returnType, tupleElements, type, typeList, typeParameterList } from "./types.ts";

const statements = (p: Parser): void => statementList(p);
const oneType = (p: Parser): void => type(p);

/** The rule that reads each role. It may stop early; its caller checks for the end. */
export const RULES: Readonly<Record<Role, (p: Parser, node: Node) => void>> = {
  statements,
  block: statements,
  "function-body": statements,
  "namespace-body": statements,
  cases: caseList,
  condition: expression,
  "for-head": forHead,
  "catch-parameter": parameter,

  expression,
  parenthesized: expression,
  index: expression,
  substitution: expression,
  "computed-key": assignment,
  template: (p) => templateParts(p, "substitution"),
  arguments: argumentList,
  array: arrayElements,
  object: objectProperties,
  key,

  target,
  "array-target": arrayTargets,
  "object-target": objectTargets,
  "binding-target": bindingTarget,
  "array-pattern": arrayPatternElements,
  "object-pattern": objectPatternProperties,
  parameters: parameterList,

  "class-body": classMembers,
  "enum-body": enumMembers,

  "jsx-element": jsxElement,
  "jsx-value": argument,
  "jsx-child": jsxChildren,

  type: returnType,
  "parenthesized-type": oneType,
  "type-substitution": oneType,
  "type-index": (p) => void (p.isAtEnd || type(p)),
  "template-type": (p) => templateParts(p, "type-substitution"),
  "type-members": typeMembers,
  "type-list": (p) => void (p.isAtEnd || typeList(p, "")),
  "type-parameters": (p) => void (p.isAtEnd || typeParameterList(p, "")),
  "index-signature": indexSignatureInside,
  tuple: tupleElements,

  "import-list": (p) => specifiers(p, "binding"),
  "export-list": (p) => specifiers(p, "export-reference"),
  "re-export-list": (p) => specifiers(p, null),
};
