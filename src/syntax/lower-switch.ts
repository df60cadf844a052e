import type { FileContext } from './file-context.js';
import { lowerExpression } from './lower-expressions.js';
import { lowerStatement, lowerStatements } from './lower-statements.js';
import { isPattern, lowerBindings } from './lower-variables.js';
import { child, childOfRule, tokenNode, type ParseNode } from './parse-node.js';
import { parsePiece } from './parse-piece.js';
import { inside, type Range } from './skip.js';
import { splitCases, type CaseParts } from './split.js';
import type { Statement, Switch, SwitchCase } from './tree.js';

const LABEL_KEYWORDS = new Set(['when']);

export function lowerSwitch(file: FileContext, node: ParseNode): Switch {
  const { tokens } = file;
  const { start, end } = tokens.span(node.first, node.last);
  const selector = lowerExpression(file, child(node, 0));
  const cases = splitCases(tokens, inside(tokens, child(node, 1).first)).map((parts) => lowerCase(file, parts));
  return { kind: 'switch', start, end, selector, cases };
}

/** The label is parsed without its arrow, or java-parser would take the end of a guard for a lambda. */
function lowerCase(file: FileContext, { label, body }: CaseParts): SwitchCase {
  const { tokens } = file;
  const node = parsePiece(tokens, 'switchLabel', { from: label.from, to: label.to, keywords: LABEL_KEYWORDS });
  const guard = childOfRule(node, 'guard');
  const isDefault = tokens.kind(node.last) === 'default';
  const isArrow = tokens.kind(label.to) === '->';
  const isNullOrDefault = isDefault && node.last > node.first;
  const items = isNullOrDefault ? [tokenNode(node.first + 1)] : node.children.filter((each) => each !== guard);
  return {
    start: tokens.start(label.from),
    end: tokens.end(body.to - 1),
    constants: items.filter((each) => !isPattern(each)).map((each) => lowerExpression(file, each)),
    bindings: items.filter(isPattern).flatMap((each) => lowerBindings(file, each)),
    guard: guard && lowerExpression(file, child(guard, 0)),
    isDefault,
    isArrow,
    body: isArrow ? [lowerArrowBody(file, body)] : lowerStatements(file, body),
  };
}

function lowerArrowBody(file: FileContext, body: Range): Statement {
  const first = file.tokens.kind(body.from);
  const rule = first === '{' || first === 'throw' ? 'statement' : 'expressionStatement';
  return lowerStatement(file, parsePiece(file.tokens, rule, body));
}
