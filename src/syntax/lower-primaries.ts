/** Names, and chains of field accesses, calls, array accesses and the like. */
import type { FileContext } from './file-context.js';
import { literalType } from './literals.js';
import { lowerArguments, lowerExpression, lowerNew, parseExpression } from './lower-expressions.js';
import { simpleType } from './lower-types.js';
import { child, childOfRule, type ParseNode } from './parse-node.js';
import { countDimensions, inside } from './skip.js';
import type { Tokens } from './tokens.js';
import type { Expression } from './tree.js';

/** A bracket stands for the expression in it, which was left out of the shape. */
export function lowerToken(file: FileContext, token: number): Expression {
  const { tokens } = file;
  const kind = tokens.kind(token);
  if (kind === '(' || kind === '[') return parseExpression(file, 'expression', inside(tokens, token));
  const start = tokens.start(token);
  const end = tokens.end(token);
  if (kind === 'this' || kind === 'super') return { kind, start, end, qualifier: undefined };
  if (kind !== 'literal') return { kind: 'name', start, end, name: tokens.text(token) };
  return { kind, start, end, type: literalType(tokens.text(token)), text: tokens.sourceText(token) };
}

/** A dotted name. Annotations, type arguments and dimensions in it are dropped. */
export function lowerName(file: FileContext, node: ParseNode): Expression {
  const [first = node.first, ...rest] = nameTokens(node);
  const start = file.tokens.start(first);
  return rest.reduce((target, token) => select(file.tokens, target, start, token), lowerToken(file, first));
}

function nameTokens(node: ParseNode, found: number[] = []): number[] {
  if (node.rule === 'token') found.push(node.first);
  else if (node.rule !== 'annotation' && node.rule !== 'typeArguments') {
    for (const part of node.children) nameTokens(part, found);
  }
  return found;
}

export function lowerPrimary(file: FileContext, node: ParseNode): Expression {
  const prefix = child(node, 0);
  let value = lowerExpression(file, prefix);
  for (const suffix of node.children) if (suffix !== prefix) value = applySuffix(file, value, node.first, suffix);
  return value;
}

function applySuffix(file: FileContext, target: Expression, first: number, suffix: ParseNode): Expression {
  const { tokens } = file;
  const start = tokens.start(first);
  const end = tokens.end(suffix.last);
  switch (suffix.rule) {
    case 'methodInvocationSuffix':
      return lowerCall(file, target, start, suffix.first);
    case 'arrayAccessSuffix':
      return { kind: 'element', start, end, array: target, index: lowerExpression(file, child(suffix, 0)) };
    case 'methodReferenceSuffix':
      return { kind: 'method-reference', start, end, target, name: tokens.text(suffix.last) };
    case 'classLiteralSuffix': {
      const type = simpleType(qualifierOf(tokens, target, suffix.last), countDimensions(tokens, first, suffix.last));
      return { kind: 'class-literal', start, end, type };
    }
    default: {
      const creation = childOfRule(suffix, 'unqualifiedClassInstanceCreationExpression');
      return creation ? lowerNew(file, creation, start, target) : select(tokens, target, start, suffix.last);
    }
  }
}

/** `target.token`. The `super` of `outer.super(…)` is a member until its arguments are applied. */
function select(tokens: Tokens, target: Expression, start: number, token: number): Expression {
  const kind = tokens.kind(token);
  const end = tokens.end(token);
  if (kind === 'this' || (kind === 'super' && tokens.kind(token + 1) !== '(')) {
    return { kind, start, end, qualifier: qualifierOf(tokens, target, token) };
  }
  return { kind: 'member', start, end, target, name: tokens.text(token), nameSpan: tokens.span(token) };
}

/** The dotted name before `.this`, `.super` or `.class`. */
function qualifierOf(tokens: Tokens, target: Expression, keyword: number): string {
  if (target.kind === 'name') return target.name;
  if (target.kind === 'member') return `${qualifierOf(tokens, target.target, keyword)}.${target.name}`;
  throw tokens.unexpected(keyword, 'a name');
}

export function lowerCall(file: FileContext, callee: Expression, start: number, open: number): Expression {
  const { tokens } = file;
  const end = tokens.end(tokens.partner(open));
  const target = callee.kind === 'member' ? callee.target : undefined;
  const kind = tokens.kind(open - 1);
  if (kind !== 'name' && kind !== 'this' && kind !== 'super') throw tokens.unexpected(open);
  const args = lowerArguments(file, open);
  return kind === 'name'
    ? { kind: 'call', start, end, target, name: tokens.text(open - 1), nameSpan: tokens.span(open - 1), args }
    : { kind: 'constructor-call', start, end, callee: kind, outer: target, args };
}
