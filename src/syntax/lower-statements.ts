import type { FileContext } from './file-context.js';
import { lowerExpression } from './lower-expressions.js';
import { lowerCall, lowerToken } from './lower-primaries.js';
import { lowerSwitch } from './lower-switch.js';
import { lowerOneVariable, lowerVariables } from './lower-variables.js';
import { child, childOfRule, itemsOf, type ParseNode } from './parse-node.js';
import { parsePiece } from './parse-piece.js';
import { inside, type Range } from './skip.js';
import { nextRun } from './split.js';
import type { Block, Expression, Loop, Statement, StatementOf, Try } from './tree.js';

export function lowerBlock(file: FileContext, open: number): Block {
  const { tokens } = file;
  const statements = lowerStatements(file, inside(tokens, open));
  return { kind: 'block', start: tokens.start(open), end: tokens.end(tokens.partner(open)), statements };
}

/** An `else if` chain is parsed link by link and joined from its end, so that its length costs no stack. */
export function lowerStatements(file: FileContext, { from, to }: Range): Statement[] {
  const { tokens } = file;
  const statements: Statement[] = [];
  const links: StatementOf<'if'>[] = [];
  for (let token = from; token < to;) {
    const run = nextRun(tokens, token, to);
    if (run.isChainLink) {
      links.push(lowerIf(file, parsePiece(tokens, 'ifStatement', run)));
      token = run.to + 1;
      continue;
    }
    const rule = tokens.kind(token) === '<' ? 'unqualifiedExplicitConstructorInvocation' : 'blockStatements';
    for (const node of itemsOf(parsePiece(tokens, rule, run), 'blockStatements')) {
      let statement = lowerStatement(file, node);
      for (let link = links.pop(); link; link = links.pop()) {
        statement = { ...link, end: statement.end, whenFalse: statement };
      }
      statements.push(statement);
    }
    token = run.to;
  }
  return statements;
}

export function lowerStatement(file: FileContext, node: ParseNode): Statement {
  const { tokens } = file;
  const start = tokens.start(node.first);
  const end = tokens.end(node.last);
  switch (node.rule) {
    case 'expressionStatement':
      return { kind: 'expression', start, end, expression: expressionAt(file, node, 0) };
    case 'localVariableDeclarationStatement':
      return { kind: 'declaration', start, end, variables: lowerVariables(file, child(node, 0)) };
    case 'ifStatement':
      return lowerIf(file, node);
    case 'block':
      return lowerBlock(file, node.first);
    case 'returnStatement':
      return { kind: 'return', start, end, value: optionalExpression(file, node.children[0]) };
    case 'throwStatement': {
      const kind = tokens.kind(node.first) === 'throw' ? 'throw' : 'yield';
      return { kind, start, end, value: expressionAt(file, node, 0) };
    }
    case 'breakStatement':
    case 'continueStatement': {
      const label = node.children.length > 0 ? tokens.text(node.first + 1) : undefined;
      return { kind: node.rule === 'breakStatement' ? 'break' : 'continue', start, end, label };
    }
    case 'whileStatement':
    case 'doStatement':
      return lowerWhile(file, node);
    case 'basicForStatement':
      return lowerFor(file, node);
    case 'enhancedForStatement': {
      const variable = lowerOneVariable(file, child(node, 0));
      const iterable = expressionAt(file, node, 1);
      return { kind: 'for-each', start, end, variable, iterable, body: lowerStatement(file, child(node, 2)) };
    }
    case 'switchStatement':
      return lowerSwitch(file, node);
    case 'tryStatement':
    case 'tryWithResourcesStatement':
      return lowerTry(file, node);
    case 'synchronizedStatement': {
      const lock = expressionAt(file, node, 0);
      return { kind: 'synchronized', start, end, lock, body: lowerBlock(file, child(node, 1).first) };
    }
    case 'assertStatement': {
      const test = expressionAt(file, node, 0);
      return { kind: 'assert', start, end, test, detail: optionalExpression(file, node.children[1]) };
    }
    case 'labeledStatement':
      return {
        kind: 'labeled',
        start,
        end,
        label: tokens.text(node.first),
        body: lowerStatement(file, child(node, 1)),
      };
    case 'unqualifiedExplicitConstructorInvocation': {
      const open = tokens.partner(node.last - 1);
      return { kind: 'expression', start, end, expression: lowerCall(file, lowerToken(file, open - 1), start, open) };
    }
    case 'token':
      return { kind: 'block', start, end, statements: [] };
    default:
      return { kind: 'local-type', start, end, declaration: file.localType(node.first) };
  }
}

function expressionAt(file: FileContext, node: ParseNode, index: number): Expression {
  return lowerExpression(file, child(node, index));
}

function optionalExpression(file: FileContext, node: ParseNode | undefined): Expression | undefined {
  return node && lowerExpression(file, node);
}

function lowerIf(file: FileContext, node: ParseNode): StatementOf<'if'> {
  const { start, end } = file.tokens.span(node.first, node.last);
  const test = expressionAt(file, node, 0);
  const whenTrue = lowerStatement(file, child(node, 1));
  const otherwise = node.children[2];
  return { kind: 'if', start, end, test, whenTrue, whenFalse: otherwise && lowerStatement(file, otherwise) };
}

function lowerWhile(file: FileContext, node: ParseNode): Loop {
  const { start, end } = file.tokens.span(node.first, node.last);
  const testsFirst = node.rule === 'whileStatement';
  const test = expressionAt(file, node, testsFirst ? 0 : 1);
  const body = lowerStatement(file, child(node, testsFirst ? 1 : 0));
  return { kind: 'loop', start, end, setup: [], test, testsFirst, updates: [], body };
}

function lowerFor(file: FileContext, node: ParseNode): Loop {
  const { tokens } = file;
  const { start, end } = tokens.span(node.first, node.last);
  const header = node.children.slice(0, -1);
  const setupNode = header.find(({ first }) => first === node.first + 2);
  const testNode = header.find((part) => part !== setupNode && tokens.kind(part.last + 1) === ';');
  const updateNode = header.find(({ last }) => tokens.kind(last + 1) === ')');
  const setup = itemsOf(setupNode, 'statementExpressionList').map((each) => lowerHeaderItem(file, each));
  const test = optionalExpression(file, testNode);
  const updates = itemsOf(updateNode, 'statementExpressionList').map((each) => lowerExpression(file, each));
  const body = lowerStatement(file, child(node, -1));
  return { kind: 'loop', start, end, setup, test, testsFirst: true, updates, body };
}

/** A resource, or a part of a `for` loop's setup. */
function lowerHeaderItem(file: FileContext, node: ParseNode): Statement {
  const { start, end } = file.tokens.span(node.first, node.last);
  return node.rule === 'localVariableDeclaration'
    ? { kind: 'declaration', start, end, variables: lowerVariables(file, node) }
    : { kind: 'expression', start, end, expression: lowerExpression(file, node) };
}

function lowerTry(file: FileContext, node: ParseNode): Try {
  const { start, end } = file.tokens.span(node.first, node.last);
  const specification = childOfRule(node, 'resourceSpecification');
  const resources = itemsOf(specification?.children[0], 'resourceList').map((each) => lowerHeaderItem(file, each));
  const body = lowerBlock(file, child(node, specification ? 1 : 0).first);
  const clauses = itemsOf(childOfRule(node, 'catches') ?? childOfRule(node, 'catchClause'), 'catches');
  const catches = clauses.map((clause) => ({
    parameter: lowerOneVariable(file, child(clause, 0)),
    body: lowerBlock(file, child(clause, 1).first),
  }));
  const last = childOfRule(node, 'finally');
  return { kind: 'try', start, end, resources, body, catches, finalizer: last && lowerBlock(file, last.first + 1) };
}
