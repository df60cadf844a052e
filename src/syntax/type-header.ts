/** The part of a type declaration from its keyword to its body. */
import { lowerType } from './lower-types.js';
import { childOfRule, itemsOf, type ParseNode } from './parse-node.js';
import { parsePiece } from './parse-piece.js';
import { skipAngles, skipTypeList } from './skip.js';
import type { Tokens } from './tokens.js';
import type { TypeDeclaration, TypeReference } from './tree.js';

export type TypeHeader = Pick<TypeDeclaration, 'typeParameters' | 'superclass' | 'interfaces'>;

export const EMPTY_HEADER: TypeHeader = { typeParameters: [], superclass: undefined, interfaces: [] };

const HEADER_KEYWORDS = new Set(['sealed', 'permits']);

/** The `{` of the type with this name. */
export function findTypeBody(tokens: Tokens, name: number, isRecord: boolean): number {
  let token = skipAngles(tokens, tokens.expect(name, 'name'));
  if (isRecord) token = tokens.after(tokens.expect(token, '(') - 1);
  for (const clause of ['extends', 'implements', 'permits']) {
    if (tokens.is(token, clause)) token = skipTypeList(tokens, token + 1);
  }
  tokens.expect(token, '{');
  return token;
}

/** Parses a type declaration from `first`, which is its keyword or the start of its prefix, without its members. */
export function parseTypeHeader(tokens: Tokens, first: number, body: number): ParseNode {
  const piece = { from: first, to: tokens.after(body), wholeUntil: body, keywords: HEADER_KEYWORDS };
  return parsePiece(tokens, 'typeDeclaration', piece);
}

export function lowerTypeHeader(tokens: Tokens, node: ParseNode): TypeHeader {
  const typesIn = (clause: string): TypeReference[] =>
    itemsOf(childOfRule(node, clause)?.children[0], 'interfaceTypeList').map((type) => lowerType(tokens, type));
  const parameters = itemsOf(childOfRule(node, 'typeParameters')?.children[0], 'typeParameterList');
  return {
    typeParameters: parameters.map((parameter) => tokens.text((childOfRule(parameter, 'token') ?? parameter).first)),
    superclass: typesIn('classExtends')[0],
    interfaces: [...typesIn('classImplements'), ...typesIn('interfaceExtends')],
  };
}
