import { describe, expect, it } from 'vitest';
import type { ExpressionOf } from '../../src/syntax/tree.js';
import { expressionOf, parse, show } from './support.js';

function shows(cases: readonly (readonly [string, string])[]): void {
  it.each(cases)('%s', (code, tree) => {
    expect(show(expressionOf(code))).toBe(tree);
  });
}

describe('precedence', () => {
  shows([
    ['a + b * c - d', '((a + (b * c)) - d)'],
    ['a || b && c | d ^ e & f == g < h << i', '(a || (b && (c | (d ^ (e & (f == (g < (h << i))))))))'],
    ['a >> b >>> c > d', '(((a >> b) >>> c) > d)'],
    ['(a + b) * c', '((a + b) * c)'],
    ['a = b += c', '(assignment = a (assignment += b c))'],
    ['a >>>= b ? c : d', '(assignment >>>= a (conditional b c d))'],
    ['a = b = c ? d : e', '(assignment = a (assignment = b (conditional c d e)))'],
    ['a ? b : c ? d : e', '(conditional a b (conditional c d e))'],
    ['(a = b) != null', '((assignment = a b) != null)'],
    ['-a++ + ~--b', '((unary - (increment ++ a false)) + (unary ~ (increment -- b true)))'],
    ['a + b instanceof T == c', '((instanceof (a + b) T []) == c)'],
    ['a instanceof T t && t.b', '((instanceof a T [(t T -)]) && (member t b))'],
    ['a instanceof T ? b : c', '(conditional (instanceof a T []) b c)'],
  ]);
});

describe('casts, comparisons and type arguments', () => {
  shows([
    ['(a) + b', '(a + b)'],
    ['(a) - 1', '(a - 1)'],
    ['(a)++', '(increment ++ a false)'],
    ['(int) - b', '(cast int (unary - b))'],
    ['(long) a + b', '((cast long a) + b)'],
    ['(A) (b + c)', '(cast A (b + c))'],
    ['(A & B) () -> c', '(cast A (lambda [] c))'],
    ['(List<int[]>[]) a.b()', '(cast List<int[]>[] (call a b []))'],
    ['(a < b) ? c : d', '(conditional (a < b) c d)'],
    ['f(a < b, c > d)', '(call - f [(a < b) (c > d)])'],
    ['f(new M<A, B>(), c)', '(call - f [(new M<A,B> - [] -) c])'],
    ['A.<B, C>f(d)', '(call A f [d])'],
  ]);
});

describe('primaries', () => {
  shows([
    ['a.b.c[d].e(f)', '(call (element (member (member a b) c) d) e [f])'],
    ['a.B.this.c', '(member (this a.B) c)'],
    ['super.f(A.super.g())', '(call (super -) f [(call (super A) g [])])'],
    ['a.B[][].class', '(class-literal a.B[][])'],
    ['f(int[].class, void.class)', '(call - f [(class-literal int[]) (class-literal void)])'],
    ['this::f', '(method-reference (this -) f)'],
    ['a.List<B>::<C>new', '(method-reference (member a List) new)'],
    ['int[]::new', '(method-reference int new)'],
    ['a.new <T>B<>(c) {}', '(new B a [c] {class })'],
    ['new @X a.B<? extends C, ? super D, ?>()', '(new a.B<C,Object,Object> - [] -)'],
    ['new int[a][b][]', '(new-array int[][][] [a b] [])'],
    [
      'new A[][] {{a}, {,}, {},}',
      '(new-array A[][] [] [(new-array - [] [a]) (new-array - [] []) (new-array - [] [])])',
    ],
  ]);
});

describe('lambdas and patterns', () => {
  shows([
    ['(a, _) -> b -> {}', '(lambda [(a - -) (_ - -)] (lambda [(b - -)] (block [])))'],
    ['(final var a, int b[], C... d) -> a', '(lambda [(a var -) (b int[] -) (d C[] -)] a)'],
    ['a instanceof int', '(instanceof a int [])'],
    ['a instanceof int[]', '(instanceof a int[] [])'],
    ['a instanceof final byte b', '(instanceof a byte [(b byte -)])'],
    ['a instanceof P(var x, Q(int y, _), _)', '(instanceof a P [(x var -) (y int -)])'],
    ['a instanceof P<T>(M<A, B> x, _)', '(instanceof a P<T> [(x M<A,B> -)])'],
  ]);
});

describe('literals', () => {
  it.each([
    ['null', 'null'],
    ['false', 'boolean'],
    ['0x1F', 'int'],
    ['0_7', 'int'],
    ['0b1_0L', 'long'],
    ['1f', 'float'],
    ['0x1.ffff_fep+127f', 'float'],
    ['09.5', 'double'],
    ['.5e-3', 'double'],
    ['1.', 'double'],
    [String.raw`'\377'`, 'char'],
    [String.raw`'\u005c''`, 'char'],
    [String.raw`"a\"b\\"`, 'String'],
    ['"""\n  a "" \\\n  \\""" b"""', 'String'],
  ])('%s is a %s', (text, type) => {
    expect(expressionOf(text)).toMatchObject({ kind: 'literal', type, text });
  });

  it('does not take the sign after a hexadecimal `e` for an exponent', () => {
    expect(show(expressionOf('0xe+1'))).toBe('(0xe + 1)');
  });
});

it('counts the parentheses of an operand into the span of its parent only', () => {
  const text = 'class A { int f = ((a) + b) * (c).d; }';
  const product = parse(text).types[0]!.fields[0]!.initializer as ExpressionOf<'binary'>;
  const texts = [product, product.left, product.right].map(({ start, end }) => text.slice(start, end));
  expect(texts).toEqual(['((a) + b) * (c).d', '(a) + b', '(c).d']);
});
