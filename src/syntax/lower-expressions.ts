import type { FileContext } from './file-context.js';
import { lowerBinary, lowerUnary } from './lower-operators.js';
import { lowerName, lowerPrimary, lowerToken } from './lower-primaries.js';
import { lowerBlock } from './lower-statements.js';
import { lowerSwitch } from './lower-switch.js';
import { lowerType } from './lower-types.js';
import { lowerVariables } from './lower-variables.js';
import { child, childOfRule, itemsOf, type ParseNode } from './parse-node.js';
import { parsePiece } from './parse-piece.js';
import { countDimensions, inside, listItems, type Range } from './skip.js';
import type { Expression, Variable } from './tree.js';

export function parseExpression(file: FileContext, rule: string, range: Range): Expression {
  return lowerExpression(file, parsePiece(file.tokens, rule, range));
}

export function lowerExpression(file: FileContext, node: ParseNode): Expression {
  switch (node.rule) {
    case 'token':
      return lowerToken(file, node.first);
    case 'primary':
      return lowerPrimary(file, node);
    case 'binaryExpression':
      return lowerBinary(file, node);
    case 'unaryExpression':
    case 'unaryExpressionNotPlusMinus':
      return lowerUnary(file, node);
    case 'parenthesisExpression':
      return lowerExpression(file, child(node, 0));
    case 'conditionalExpression':
      return lowerConditional(file, node);
    case 'primitiveCastExpression':
    case 'referenceTypeCastExpression':
      return lowerCast(file, node);
    case 'unqualifiedClassInstanceCreationExpression':
      return lowerNew(file, node, file.tokens.start(node.first), undefined);
    case 'arrayCreationExpression':
    case 'arrayInitializer':
      return lowerNewArray(file, node);
    case 'lambdaExpression':
      return lowerLambda(file, node);
    case 'switchStatement':
      return lowerSwitch(file, node);
    default:
      return lowerName(file, node);
  }
}

export function lowerArguments(file: FileContext, open: number): Expression[] {
  return lowerList(file, 'argumentList', inside(file.tokens, open));
}

function lowerList(file: FileContext, rule: string, range: Range): Expression[] {
  const values: Expression[] = [];
  for (const part of listItems(file.tokens, range)) {
    for (const item of itemsOf(parsePiece(file.tokens, rule, part), rule)) values.push(lowerExpression(file, item));
  }
  return values;
}

function lowerConditional(file: FileContext, node: ParseNode): Expression {
  const { start, end } = file.tokens.span(node.first, node.last);
  const part = (index: number): Expression => lowerExpression(file, child(node, index));
  return { kind: 'conditional', start, end, test: part(0), whenTrue: part(1), whenFalse: part(2) };
}

function lowerCast(file: FileContext, node: ParseNode): Expression {
  const { start, end } = file.tokens.span(node.first, node.last);
  const type = lowerType(file.tokens, child(node, 0));
  return { kind: 'cast', start, end, type, operand: lowerExpression(file, child(node, -1)) };
}

export function lowerNew(file: FileContext, node: ParseNode, start: number, outer: Expression | undefined): Expression {
  const { tokens } = file;
  const written = child(node, child(node, 0).rule === 'typeArguments' ? 1 : 0);
  const type = lowerType(tokens, written);
  const args = lowerArguments(file, written.last + 1);
  const classBody = childOfRule(node, 'classBody');
  const name = written.children.findLast(({ rule }) => rule === 'token') ?? written;
  const body = classBody && file.anonymousClass(classBody.first, tokens.span(name.first), type);
  return { kind: 'new', start, end: tokens.end(node.last), type, outer, args, body };
}

function lowerNewArray(file: FileContext, node: ParseNode): Expression {
  const { tokens } = file;
  const { start, end } = tokens.span(node.first, node.last);
  const elements = tokens.kind(node.last) === '}' ? lowerElements(file, tokens.partner(node.last)) : [];
  if (node.rule === 'arrayInitializer') return { kind: 'new-array', start, end, type: undefined, sizes: [], elements };
  const suffix = child(node, 1);
  const type = lowerType(tokens, child(node, 0), countDimensions(tokens, suffix.first, suffix.last));
  return { kind: 'new-array', start, end, type, sizes: lowerSizes(file, suffix), elements };
}

function lowerSizes(file: FileContext, node: ParseNode): Expression[] {
  if (node.rule === 'dimExpr') return [lowerExpression(file, child(node, -1))];
  return node.children.flatMap((part) => lowerSizes(file, part));
}

function lowerElements(file: FileContext, open: number): Expression[] {
  const { from, to } = inside(file.tokens, open);
  const hasFinalComma = file.tokens.kind(to - 1) === ',';
  return lowerList(file, 'variableInitializerList', { from, to: hasFinalComma ? to - 1 : to });
}

function lowerLambda(file: FileContext, node: ParseNode): Expression {
  const { start, end } = file.tokens.span(node.first, node.last);
  const parameters = lowerLambdaParameters(file, child(node, 0));
  const written = child(node, 1);
  const body = written.rule === 'block' ? lowerBlock(file, written.first) : lowerExpression(file, written);
  return { kind: 'lambda', start, end, parameters, body };
}

function lowerLambdaParameters(file: FileContext, node: ParseNode): Variable[] {
  const isList = node.rule === 'lambdaParametersWithBraces' || node.rule.endsWith('LambdaParameterList');
  return isList ? node.children.flatMap((part) => lowerLambdaParameters(file, part)) : lowerVariables(file, node);
}
