/** java-parser gives operators and their operands as flat lists. Precedence is rebuilt here, without recursion. */
import type { FileContext } from './file-context.js';
import { lowerExpression } from './lower-expressions.js';
import { lowerType } from './lower-types.js';
import { isPattern, lowerBindings, patternType } from './lower-variables.js';
import { child, type ParseNode } from './parse-node.js';
import type { Expression } from './tree.js';

const LOOSEST_FIRST = ['||', '&&', '|', '^', '&', '== !=', '< > <= >= instanceof', '<< >> >>>', '+ -', '* / %'];
const PRECEDENCE = new Map(
  LOOSEST_FIRST.flatMap((level, index) => level.split(' ').map((operator) => [operator, index + 1] as const)),
);
const ASSIGNMENT = 0;

/** A left operand and its operator, waiting for the right operand. */
interface Pending {
  readonly left: Expression;
  /** Includes any parentheses around `left`. */
  readonly start: number;
  readonly operator: string;
  readonly precedence: number;
}

export function lowerBinary(file: FileContext, node: ParseNode): Expression {
  const { tokens } = file;
  const pending: Pending[] = [];
  let previous = child(node, 0);
  let value = lowerExpression(file, previous);
  let start = tokens.start(previous.first);

  const applyDownTo = (loosest: number): void => {
    const end = tokens.end(previous.last);
    for (let top = pending.at(-1); top && top.precedence >= loosest; top = pending.at(-1)) {
      pending.pop();
      const { left, operator } = top;
      start = top.start;
      value =
        top.precedence === ASSIGNMENT
          ? { kind: 'assignment', start, end, operator, target: left, value }
          : { kind: 'binary', start, end, operator, left, right: value };
    }
  };

  for (const right of node.children) {
    if (right === previous || right.rule === 'shiftOperator') continue;
    const width = right.first - previous.last - 1;
    const operator = tokens.text(previous.last + 1).repeat(width);
    const precedence = PRECEDENCE.get(operator) ?? ASSIGNMENT;
    applyDownTo(Math.max(precedence, ASSIGNMENT + 1));
    if (operator === 'instanceof') {
      value = lowerInstanceof(file, value, start, right);
    } else {
      pending.push({ left: value, start, operator, precedence });
      value = lowerExpression(file, right);
      start = tokens.start(right.first);
    }
    previous = right;
  }
  applyDownTo(ASSIGNMENT);
  return value;
}

function lowerInstanceof(file: FileContext, operand: Expression, start: number, tested: ParseNode): Expression {
  const type = lowerType(file.tokens, isPattern(tested) ? patternType(tested) : tested);
  const bindings = isPattern(tested) ? lowerBindings(file, tested) : [];
  return { kind: 'instanceof', start, end: file.tokens.end(tested.last), operand, type, bindings };
}

export function lowerUnary(file: FileContext, node: ParseNode): Expression {
  const { tokens } = file;
  const operand = child(node, 0);
  let value = lowerExpression(file, operand);
  const apply = (token: number, first: number, last: number): void => {
    const [start, end, operator] = [tokens.start(first), tokens.end(last), tokens.text(token)];
    value =
      operator === '++' || operator === '--'
        ? { kind: 'increment', start, end, operator, target: value, isPrefix: token === first }
        : { kind: 'unary', start, end, operator, operand: value };
  };
  for (let token = operand.last + 1; token <= node.last; token++) apply(token, operand.first, token);
  for (let token = operand.first - 1; token >= node.first; token--) apply(token, token, node.last);
  return value;
}
