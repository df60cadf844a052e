import { child, childOfRule, itemsOf, type ParseNode } from './parse-node.js';
import { countDimensions } from './skip.js';
import type { Tokens } from './tokens.js';
import type { TypeReference } from './tree.js';

const NO_ARGUMENTS: readonly TypeReference[] = [];

export function simpleType(name: string, dimensions = 0): TypeReference {
  return { name, typeArguments: NO_ARGUMENTS, dimensions };
}

/** Lowers any of the grammar's many rules for a type. */
export function lowerType(tokens: Tokens, node: ParseNode, extraDimensions = 0): TypeReference {
  if (node.rule === 'token') return simpleType(tokens.text(node.first), extraDimensions);

  let name = '';
  let typeArguments = NO_ARGUMENTS;
  const gather = (part: ParseNode): void => {
    if (part.rule === 'token') {
      name += name === '' ? tokens.text(part.first) : `.${tokens.text(part.first)}`;
      typeArguments = NO_ARGUMENTS;
    } else if (part.rule === 'typeArguments') {
      typeArguments = itemsOf(child(part, 0), 'typeArgumentList').map((each) => lowerTypeArgument(tokens, each));
    } else if (part.rule !== 'annotation') {
      part.children.forEach(gather);
    }
  };
  gather(node);
  const dimensionsFrom = lastAngleOrFirst(tokens, node);
  return { name, typeArguments, dimensions: countDimensions(tokens, dimensionsFrom, node.last + 1) + extraDimensions };
}

/** The brackets in `List<int[]>` are not the list's own. */
function lastAngleOrFirst(tokens: Tokens, node: ParseNode): number {
  let token = node.last;
  while (token > node.first && tokens.kind(token) !== '>') token = tokens.partner(token) - 1;
  return Math.max(token, node.first);
}

function lowerTypeArgument(tokens: Tokens, node: ParseNode): TypeReference {
  if (node.rule !== 'wildcard' && tokens.kind(node.first) !== '?') return lowerType(tokens, node);
  const bounds = childOfRule(node, 'wildcardBounds');
  return bounds && tokens.kind(bounds.first) === 'extends'
    ? lowerType(tokens, child(bounds, -1))
    : simpleType('Object');
}
