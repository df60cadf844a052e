import { describe, expect, it } from 'vitest';
import { show, statementsOf } from './support.js';

function shows(cases: readonly (readonly [string, string])[]): void {
  it.each(cases)('%s', (code, tree) => {
    expect(statementsOf(code).map(show).join(' ')).toBe(tree);
  });
}

describe('declarations', () => {
  shows([
    ['final int a = 1, b[] = {};', '(declaration [(a int 1) (b int[] (new-array - [] []))])'],
    ['M<A, L<B>> m; var _ = m;', '(declaration [(m M<A,L<B>> -)]) (declaration [(_ var m)])'],
    ['record R<T>(T t) {} enum E {} ', '(local-type {record R}) (local-type {enum E})'],
    ['@X final class C {} @X interface I {}', '(local-type {class C}) (local-type {interface I})'],
    ['R record = when(to);', '(declaration [(record R (call - when [to]))])'],
  ]);
});

describe('control flow', () => {
  shows([
    ['if (a) if (b) ; else return;', '(if a (if b (block []) (return -)) -)'],
    ['if (a) if (b) {} else if (c) {}', '(if a (if b (block []) (if c (block []) -)) -)'],
    [
      'if (a) {} else if (b) {} else {} ++c;',
      '(if a (block []) (if b (block []) (block []))) (expression (increment ++ c true))',
    ],
    ['if (a) do ; while (b); else if (c) ;', '(if a (loop [] b false [] (block [])) (if c (block []) -))'],
    ['do {} while (a); while (b) {}', '(loop [] a false [] (block [])) (loop [] b true [] (block []))'],
    ['for (;;) break;', '(loop [] - true [] (break -))'],
    ['for (; a;) ;', '(loop [] a true [] (block []))'],
    [
      'for (f(), g();; h(), i()) ;',
      '(loop [(expression (call - f [])) (expression (call - g []))] - true [(call - h []) (call - i [])] (block []))',
    ],
    ['l: for (A a : b) continue l;', '(labeled l (for-each (a A -) b (continue l)))'],
    ['synchronized (this) { throw a; }', '(synchronized (this -) (block [(throw a)]))'],
    ['assert (a) : b;', '(assert a b)'],
    [
      'try (A a = b; this.c;) {} finally {}',
      '(try [(declaration [(a A b)]) (expression (member (this -) c))] (block []) [] (block []))',
    ],
    [
      'try {} catch (final a.A | B e) {} catch (C _) {}',
      '(try [] (block []) [((e a.A -) (block [])) ((_ C -) (block []))] -)',
    ],
  ]);
});

describe('switches', () => {
  shows([
    ['switch (a) {}', '(switch a [])'],
    [
      'switch (a) { case 1, B: default: break; }',
      '(switch a [([1 B] [] - false false []) ([] [] - true false [(break -)])])',
    ],
    ['switch (a) { case B ? 1 : 2: }', '(switch a [([(conditional B 1 2)] [] - false false [])])'],
    ['switch (a) { case B -> c; }', '(switch a [([B] [] - false true [(expression c)])])'],
    ['switch (a) { case null, default -> throw b; }', '(switch a [([null] [] - true true [(throw b)])])'],
    ['switch (a) { case B<?> b when c -> d; }', '(switch a [([] [(b B<Object> -)] c false true [(expression d)])])'],
    ['switch (a) { case B(int b) when (c) -> {} }', '(switch a [([] [(b int -)] c false true [(block [])])])'],
    ['switch (a) { case A _, B _: }', '(switch a [([] [(_ A -) (_ B -)] - false false [])])'],
    ['switch (a) { default -> switch (b) {}; }', '(switch a [([] [] - true true [(expression (switch b []))])])'],
  ]);
});

describe('`yield`', () => {
  shows([
    ['yield a;', '(yield a)'],
    ['yield (a) + 1;', '(yield (a + 1))'],
    ['yield () -> a;', '(yield (lambda [] a))'],
    ['if (a) yield -1; else yield ++b;', '(if a (yield (unary - 1)) (yield (increment ++ b true)))'],
    ['yield(); Thread.yield();', '(expression (call - yield [])) (expression (call Thread yield []))'],
    ['yield++;', '(expression (increment ++ yield false))'],
    ['yield = (int) yield - 1;', '(expression (assignment = yield ((cast int yield) - 1)))'],
  ]);
});

describe('constructor calls', () => {
  shows([
    ['f(); this(a);', '(expression (call - f [])) (expression (constructor-call this - [a]))'],
    ['<T>super(a);', '(expression (constructor-call super - [a]))'],
    ['a.<T>super();', '(expression (constructor-call super a []))'],
    ['A.this.super();', '(expression (constructor-call super (this A) []))'],
    ['(a.b).super(c);', '(expression (constructor-call super (member a b) [c]))'],
  ]);
});
