import { expect, it, vi } from 'vitest';
import { parseSymbols } from '../../src/syntax/java-parser.js';
import { parse, showType } from './support.js';

vi.mock('../../src/syntax/java-parser.js', { spy: true });

it('runs java-parser only for the parts that are read, and once for each shape', () => {
  const unit = parse(`package a; import b.C;
    @GuardedBy("this") class A { volatile C c = null; void f(int a) { c.g(a); } void h() { other.call(1); } }`);
  const { annotations, fields, methods, superclass } = unit.types[0]!;
  expect([annotations[0]!.values.get('value'), superclass, showType(fields[0]!.type)]).toEqual([
    ['this'],
    undefined,
    'C',
  ]);
  expect(methods[0]!.mentions.called.has('g')).toBe(true);
  expect(parseSymbols).not.toHaveBeenCalled();

  expect(methods.map(({ body }) => body?.statements)).toMatchObject([
    [{ expression: { name: 'g' } }],
    [{ expression: { name: 'call' } }],
  ]);
  expect(parseSymbols).toHaveBeenCalledTimes(1);
});
