import { parseSymbols } from './java-parser.js';
import { tokenNode, type ParseNode } from './parse-node.js';
import { ShapeCache } from './shape-cache.js';
import { shapeOf, type Piece } from './shape.js';
import { kinds, type Kind } from './token-kinds.js';
import type { Tokens } from './tokens.js';

const SIMPLE_OPERANDS = kinds('name', 'literal', 'this');

/** A lone name or literal needs no parser, which then need not even be loaded. */
const LONE_TOKENS = new Map<string, ReadonlySet<Kind>>([
  ['expression', SIMPLE_OPERANDS],
  ['argumentList', SIMPLE_OPERANDS],
  ['variableInitializer', SIMPLE_OPERANDS],
  ['variableInitializerList', SIMPLE_OPERANDS],
  ['elementValue', SIMPLE_OPERANDS],
  ['unannType', kinds('name', 'primitive')],
  ['result', kinds('name', 'primitive', 'void')],
]);

/** Shared by all files. It holds no text of any of them. */
const parsedShapes = new ShapeCache();

/** Parses a piece as one `rule` of java-parser's grammar. Positions in the result are tokens of the file. */
export function parsePiece(tokens: Tokens, rule: string, piece: Piece): ParseNode {
  const { from, to } = piece;
  if (to === from + 1 && LONE_TOKENS.get(rule)?.has(tokens.kind(from))) return tokenNode(from);

  const { symbols, origins } = shapeOf(tokens, piece);
  let parsed = parsedShapes.get(rule, symbols);
  if (!parsed) {
    const outcome = parseSymbols(rule, symbols);
    if ('failedAt' in outcome) throw tokens.unexpected(origins[outcome.failedAt] ?? to, outcome.expected);
    parsed = outcome;
    parsedShapes.add(rule, symbols, parsed);
  }
  return placed(parsed, origins);
}

function placed({ rule, first, last, children }: ParseNode, origins: readonly number[]): ParseNode {
  return {
    rule,
    first: origins[first] ?? 0,
    last: origins[last] ?? 0,
    children: children.length === 0 ? children : children.map((each) => placed(each, origins)),
  };
}
