import { expect, it } from 'vitest';
import { parseSymbols } from '../../src/syntax/java-parser.js';
import { ModifierList } from '../../src/syntax/modifiers.js';
import { tokenNode } from '../../src/syntax/parse-node.js';
import { ShapeCache } from '../../src/syntax/shape-cache.js';

it('tells apart shapes that have one hash', () => {
  const cache = new ShapeCache();
  cache.add('expression', ['name', '+='], tokenNode(1));
  cache.add('statement', ['name', '+='], tokenNode(2));
  cache.add('expression', ['none', '+='], tokenNode(3));
  expect([
    cache.get('expression', ['name', '+='])?.first,
    cache.get('statement', ['name', '+='])?.first,
    cache.get('expression', ['none', '+='])?.first,
    cache.get('statement', ['none', '+=']),
  ]).toEqual([1, 2, 3, undefined]);
});

it('shares equal lists of modifiers, and keeps the order of any list', () => {
  const listOf = (words: string): ModifierList =>
    words.split(' ').reduce((list, word) => list.with(word), ModifierList.EMPTY);
  expect(listOf('static final')).toBe(listOf('static final static'));
  for (const words of ['final static', 'public static final transient volatile native']) {
    expect([...listOf(words).words].join(' ')).toBe(words);
  }
});

it('parses a comparison like any operator, but finds unclosed type arguments where they end', () => {
  expect(parseSymbols('expression', ['name', '<', 'name'])).toEqual(
    parseSymbols('expression', ['name', 'sign', 'name']),
  );
  expect(parseSymbols('typeDeclaration', 'class name < name { }'.split(' '))).toEqual({ failedAt: 4, expected: '`>`' });
});
