import { describe, expect, it } from 'vitest';
import {
  MAX_BRACKET_DEPTH,
  MAX_CASTS_IN_A_ROW,
  MAX_TYPE_ARGUMENT_DEPTH,
  MAX_UNBRACKETED_DEPTH,
} from '../../src/syntax/limits.js';
import { errorOf, nodesIn, statementsOf } from './support.js';

function count(kind: string, code: string): number {
  return nodesIn(statementsOf(code)).filter(({ node }) => node.kind === kind).length;
}

describe('long generated code', () => {
  it.each([
    ['if', `if (a) {}${' else if (a == 1) { f(); }'.repeat(4999)} else {}`],
    ['if', `if (a) f();${' else if (a) f();'.repeat(4999)}`],
    ['binary', `s = a${' + f(b)'.repeat(5000)};`],
    ['binary', `s = a${' || a < b'.repeat(2500)};`],
    ['binary', `f(${'a < b, '.repeat(5000)}c);`],
    ['call', `a${'.f(b)'.repeat(5000)};`],
    ['literal', `int[] a = {${'-1, '.repeat(5000)}};`],
    ['break', `switch (a) { ${'case A: break; '.repeat(5000)} }`],
    ['cast', `s = a${' + (B) (b)'.repeat(5000)};`],
  ])('has 5,000 nodes of kind %s (%#)', (kind, code) => {
    expect(count(kind, code)).toBe(5000);
  });
});

type Nest = (depth: number) => string;

function nested(open: string, core: string, close = ''): Nest {
  return (depth) => open.repeat(depth) + core + close.repeat(depth);
}

function assigned(nest: Nest): Nest {
  return (depth) => `a = ${nest(depth)};`;
}

describe.each<[string, number, Nest]>([
  ['blocks', MAX_BRACKET_DEPTH, nested('if (a) {', '', '}')],
  ['parentheses', MAX_BRACKET_DEPTH, assigned(nested('(', 'a', ' + 1)'))],
  ['calls', MAX_BRACKET_DEPTH, assigned(nested('f(', 'a', ')'))],
  ['indices', MAX_BRACKET_DEPTH, assigned(nested('a[', 'a', ']'))],
  ['lambda blocks', MAX_BRACKET_DEPTH, nested('a = () -> {', '', '};')],
  ['anonymous classes', MAX_BRACKET_DEPTH / 2, nested('new A() { void f() {', '', '} };')],
  ['type arguments', MAX_TYPE_ARGUMENT_DEPTH, (depth) => `${nested('L<', 'A', '>')(depth)} a;`],
  ['conditionals', MAX_UNBRACKETED_DEPTH, assigned(nested('a ? b : ', 'c'))],
  ['lambdas', MAX_UNBRACKETED_DEPTH, assigned(nested('a -> ', 'a'))],
  ['casts', MAX_CASTS_IN_A_ROW, assigned(nested('(A) ', 'a'))],
  ['annotations', MAX_BRACKET_DEPTH, (depth) => `${nested('@A(', '', ')')(depth)} int a;`],
  ['assignments', MAX_UNBRACKETED_DEPTH, nested('a = ', 'b;')],
  ['statements', MAX_UNBRACKETED_DEPTH, nested('while (a) ', ';')],
])('nested %s', (_, limit, nest) => {
  it('parse up to the limit', () => {
    expect(statementsOf(nest(limit - 4))).toHaveLength(1);
  });

  it('are refused past it', () => {
    expect(errorOf(() => statementsOf(nest(limit + 1)))).toMatch(/nested past the limit of \d+ levels/);
  });
});

it('reports a stack overflow as a syntax error, and goes on working', () => {
  const labels = nested('a: ', ';');
  expect(errorOf(() => statementsOf(labels(20_000)))).toBe(
    "1:11 the code is nested past the limit of the parser's stack",
  );
  expect(statementsOf(labels(3))).toHaveLength(1);
});
