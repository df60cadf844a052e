import { describe, expect, it } from 'vitest';
import { annotationsAround } from '../../src/syntax/index.js';
import type { ExpressionOf } from '../../src/syntax/tree.js';
import { expressionOf, methodOf, parse, show, showType, typeOf } from './support.js';

describe('a file', () => {
  it('has a package and imports', () => {
    const unit = parse('package a.b; import c.D;; import static c.D.*; import module java.base; import module.E;');
    expect(unit.packageName).toBe('a.b');
    expect(unit.imports).toEqual([
      { name: 'c.D', isStatic: false, isWildcard: false },
      { name: 'c.D', isStatic: true, isWildcard: true },
      { name: 'module.E', isStatic: false, isWildcard: false },
    ]);
  });

  it.each([
    '',
    '// nothing',
    '@A({1, 2}) package a;',
    'import a.B; @B open module a.b { requires static transitive c; exports a to b, c; provides a.B with a.C; }',
  ])('may have no types: %s', (text) => {
    const unit = parse(text);
    unit.parseAll();
    expect(unit.types).toEqual([]);
  });

  it('is one class when it is compact', () => {
    const unit = parse('import a.B; int count; record R() {} void main() {}', 'src/Hello.java');
    unit.parseAll();
    expect(unit.types).toMatchObject([
      { name: 'Hello', fields: [{ name: 'count' }], methods: [{ name: 'main' }], types: [{ name: 'R' }] },
    ]);
  });

  it('lists its comments', () => {
    const text = '/* a */ class A { String s = "// b"; } // c\r/**/';
    expect(parse(text).comments.map(({ start, end }) => text.slice(start, end))).toEqual(['/* a */', '// c', '/**/']);
  });
});

describe('a type', () => {
  it('has a header', () => {
    const type = typeOf('public sealed class A<@X T extends B & C, U> extends b.B<T> implements C, D<U> permits E {}');
    expect([...type.modifiers]).toEqual(['public', 'sealed']);
    expect(type.typeParameters).toEqual(['T', 'U']);
    expect(show([type.superclass, type.interfaces])).toBe('[b.B<T> [C D<U>]]');
  });

  it('is an interface when it is an annotation type', () => {
    const type = typeOf('@interface A { int[] a() default {1, 2}; B b() default @B(c = 1); int C = 1; }');
    expect(type).toMatchObject({
      kind: 'interface',
      methods: [{ hasBody: false }, { name: 'b' }],
      fields: [{ name: 'C' }],
    });
  });

  it('has the supertypes of an interface as interfaces', () => {
    const type = typeOf('non-sealed interface A extends B { default void f() {} }');
    expect([show(type.interfaces), type.superclass, ...type.modifiers]).toEqual(['[B]', undefined, 'non-sealed']);
  });

  it('has record components as fields', () => {
    const type = typeOf('record R<T>(@X Map<T, T> a, int... b) implements I { R {} static int c; }');
    expect(type.fields.map((field) => `${field.kind} ${showType(field.type)} ${field.name}`)).toEqual([
      'record-component Map<T,T> a',
      'record-component int[] b',
      'field int c',
    ]);
    expect(type.methods).toMatchObject([{ kind: 'compact-constructor', name: 'R', arity: 0 }]);
  });

  it('has enum constants as fields', () => {
    const type = typeOf('enum E { A, @X B(1) { void f() {} },; E() {} }');
    expect(type.fields.map((field) => show(field.initializer))).toEqual(['(new E - [] -)', '(new E - [1] {class })']);
    const { body } = type.fields[1]!.initializer as ExpressionOf<'new'>;
    expect(body).toMatchObject({ superclass: { name: 'E' }, nameSpan: type.fields[1]!.nameSpan });
  });

  it('outlines the members of an anonymous class', () => {
    const { body } = expressionOf('new a.B<C>() { int n; { n++; } }') as ExpressionOf<'new'>;
    expect(showType(body!.superclass)).toBe('a.B<C>');
    expect([...body!.methods[0]!.mentions.assigned]).toEqual(['n']);
  });
});

describe('a member', () => {
  it('is one field for each declarator', () => {
    const text = 'class A { private @X M<A, B> a = new M<A, B, C>(), b[], c = d < e, f; int g; }';
    const { fields } = typeOf(text);
    expect(
      fields.map(({ name, hasInitializer, sharesDeclaration }) => [name, hasInitializer, sharesDeclaration]),
    ).toEqual([
      ['a', true, true],
      ['b', false, true],
      ['c', true, true],
      ['f', false, true],
      ['g', false, false],
    ]);
    expect(showType(fields[1]!.type)).toBe('M<A,B>[]');
    expect(fields[1]).toMatchObject({
      start: text.indexOf('private'),
      typeStart: text.indexOf('M<'),
      end: text.indexOf(' int'),
    });
  });

  it('is a method with parameters, of which the receiver is none', () => {
    const method = methodOf('static <T> @X int f(A this, final M<T, T> a, int @Y ... b)[] throws E, F;');
    expect(method).toMatchObject({ kind: 'method', arity: 2, isVarargs: true, hasBody: false, body: undefined });
    expect(show([method.returnType, method.parameters])).toBe('[int[] [(a M<T,T> -) (b int[] -)]]');
    expect(method.annotations.map(({ name }) => name)).toEqual(['X']);
  });

  it('is a constructor or an initializer', () => {
    expect(typeOf('class A { static {} <T> A(T t) {} {} }').methods).toMatchObject([
      { kind: 'initializer', name: '', nameSpan: { start: 10, end: 16 } },
      { kind: 'constructor', name: 'A', arity: 1, returnType: undefined },
      { kind: 'initializer' },
    ]);
  });

  it.each([
    ['/** a */ // b\n @X', '/** a */'],
    ['/** a */ /** b */', '/** b */'],
    ['/// a\n\n  /// b\r\n  /// c\n', '/// b\r\n  /// c'],
    ['/**/ /* a */', undefined],
    ['/** a */ int other;', undefined],
  ])('has the Javadoc of %j', (before, javadoc) => {
    expect(typeOf(`class A { ${before} int f; }`).fields.at(-1)!.javadoc).toBe(javadoc);
  });

  it('gives the same node each time', () => {
    const method = methodOf('void f(int a) {}');
    expect(method.body).toBe(method.body);
    expect(method.parameters).toBe(method.parameters);
  });
});

describe('mentions', () => {
  const mentionsOf = (code: string) => methodOf(`void m(int unused) { ${code} }`).mentions;

  it('has the words of the body alone', () => {
    expect([...mentionsOf('return a.b("c", 1L, d -> e::f); /* g */').words].join(' ')).toBe('return a b d -> e :: f');
  });

  it.each(['x = 1', 'a.x <<= 1', '(x)++', '--a.b().x', '++((A) a).x', '++A.<T>f().x', '++(x)', 'int x[] = {}'])(
    'knows that `%s` assigns x',
    (code) => {
      expect([...mentionsOf(`${code};`).assigned]).toEqual(['x']);
    },
  );

  it('notes a keyword that the parser takes for a variable', () => {
    expect([...mentionsOf('int = 1;').assigned]).toEqual(['int']);
  });

  it('has called names', () => {
    expect([...mentionsOf('a.f(b, C::<T>g);').called]).toEqual(['f', 'g']);
  });

  it.each([
    ['f(this);', true],
    ['f(this::g);', true],
    ['this(this.a);', false],
  ])('tells whether `%s` passes this', (code, passesThis) => {
    expect(mentionsOf(code).passesThis).toBe(passesThis);
  });
});

describe('annotations', () => {
  it.each([
    ['@a.B', {}],
    ['@B()', {}],
    ['@B("a\\tb\\101" + ("\\u0063"))', { value: ['a\tbAc'] }],
    ['@B({"a", C.D, @E(1),})', { value: ['a', 'C.D', '@E(1)'] }],
    ['@B(a = {}, b = 1 + 2, c = "a" + D)', { a: [], b: ['1 + 2'], c: ['"a" + D'] }],
    ['@B("""\r\n    a \r\n     b\\\r\n    c""")', { value: ['a\n bc'] }],
  ])('reads the values of %s', (code, values) => {
    expect(Object.fromEntries(typeOf(`${code} class A {}`).annotations[0]!.values)).toEqual(values);
  });

  it('finds those around an offset', () => {
    const text = `@A class C { @No int f; @B void m(@P int parameter) { @No int before;
      @L Object a = new Object() { @M void g() { @V int v = here, w; } }; } }`;
    const around = (word: string) => annotationsAround(parse(text), text.indexOf(word));
    expect(around('here').map(({ name }) => name)).toEqual(['A', 'B', 'L', 'M', 'V']);
    expect(around('parameter').map(({ name }) => name)).toEqual(['A', 'B', 'P']);
  });
});

describe('text as people save it', () => {
  it('decodes Unicode escapes and keeps positions', () => {
    const text = String.raw`cl\u0061ss A { // \\u000a \u000a vol\uu0061tile int \u00e9t\u00e9\u003b int b; } // C:\users`;
    const { fields } = typeOf(text);
    expect(fields.map(({ name, modifiers }) => [name, ...modifiers])).toEqual([['été', 'volatile'], ['b']]);
    expect(fields.map(({ nameSpan }) => text.slice(nameSpan.start, nameSpan.end))).toEqual([
      String.raw`\u00e9t\u00e9`,
      'b',
    ]);
  });

  it.each(['größe', '变量', '𐐀1', 'a\uFFFD\uFFFDb', '\uFFFD', '$€'])('takes %s for a name', (name) => {
    expect(typeOf(`class A { int ${name} = ${name} + 1; }`).fields[0]!.name).toBe(name);
  });

  it.each([
    ['a final Ctrl-Z', 'class A { int f; }\r\n\x1a'],
    ['lone carriage returns', 'class A { // a\rint f;\r}\r'],
    ['undecodable bytes', 'class A { /* \uFFFD */ int f = "\uFFFD" + \'\uFFFD\uFFFD\'; }'],
    ['a line separator in a string', 'class A { String f = "\u2028"; }'],
    ['a huge comment and string', `class A { /*${'*a'.repeat(2e6)}*/ String f = "${'\\n'.repeat(2e6)}" + 1; }`],
  ])('accepts %s', (_, text) => {
    expect(typeOf(text).fields[0]!.name).toBe('f');
  });
});
