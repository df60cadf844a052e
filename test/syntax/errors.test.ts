import { describe, expect, it } from 'vitest';
import { errorOf, parse } from './support.js';

const inBody = (code: string): string => `class A { void m() {\n${code}\n} }`;

describe('the scan alone', () => {
  it.each([
    ['class A {\n  void m() {\n    f();\n\n', '3:9 unexpected end of the file: the `{` on line 2 is never closed'],
    ['class A {}\n}', '2:1 `}` has nothing to close'],
    ['class A', '1:8 expected `{` but found the end of the file'],
    ['package a\nclass A {}', '1:10 expected `;` but found `class`'],
    ['class A {} /* a', '1:12 unterminated comment'],
    ['class A {} /*/', '1:12 unterminated comment'],
    ['hello world;', '1:1 expected a class, interface, enum or record'],
    ['package a; void main() {}', '1:12 expected a class, interface, enum or record'],
    ['class A { int a; + int b; }', '1:18 expected a declaration but found `+`'],
    ['class A { int a\n int b; }', '1:16 expected `;` but found `int`'],
    ['class A { void f(int a,) {} }', '1:24 invalid syntax at `)`'],
    ['class A { int a = ; }', '1:19 invalid syntax at `;`'],
    ['enum E { A B }', '1:12 expected `,` but found `B`'],
    ['module a { requires; }', '1:20 expected a name but found `;`'],
    ['class A {}\x1a class B {}', '1:11 unexpected character U+001A'],
    ['\xca\xfe\xba\xbe\0\0\0A', '1:5 the file holds binary data, not Java source'],
    ['package ${name};', '1:10 template placeholder `${name}` is not Java'],
    ['class {{Name}} {}', '1:7 template placeholder `{{Name}}` is not Java'],
  ])('rejects %j', (text, error) => {
    expect(errorOf(() => parse(text))).toBe(error);
  });

  it.each([
    ['f(a];', '2:4 `]` does not match the `(` on line 2'],
    ['f("a);', '2:3 unterminated string'],
    ['f("a\\\n");', '2:3 unterminated string'],
    ['f("""\na);', '2:3 unterminated text block'],
    ['f("""a""");', '2:3 a text block must begin with a line break'],
    ['f("\\d");', '2:4 invalid escape `\\d` in a string'],
    ["f('ab');", '2:3 a character literal must hold one character'],
    ['f(09);', '2:3 malformed number `09`'],
    ['f(1x);', '2:3 malformed number `1x`'],
    ['a = b +;', '2:8 invalid syntax at `;`'],
    ['f(a + );', '2:7 invalid syntax at `)`'],
    ['f(, a);', '2:3 invalid syntax at `,`'],
    ['f(a; b);', '2:4 expected `,` but found `;`'],
    ['a = b.;', '2:7 invalid syntax at `;`'],
    ['a = 1 b;', '2:6 expected `;` but found `b`'],
    ['f()', '2:4 expected `;` but found `}`'],
    ['f()\ng();', '2:4 expected `;` but found `g`'],
    ['a = b.c\nd = e;', '2:8 expected `;` but found `d`'],
    ['a = b\nthis.c = d;', '2:6 expected `;` but found `this`'],
    ['a = new ();', '2:5 invalid syntax at `new`'],
    ['int a\nb();', '2:6 expected `;` but found `b`'],
    ['a++\nreturn;', '2:4 expected `;` but found `return`'],
    ['if a {}', '2:4 expected `(` but found `a`'],
    ['run(() -> new B() { void f() { g() } });', '2:35 expected `;` but found `}`'],
    ['<<<<<<< HEAD\nf();\n=======\ng();\n>>>>>>> other', '2:1 unresolved merge-conflict marker'],
    ['int a = ${value};', '2:10 template placeholder `${value}` is not Java'],
    ['f({{value}});', '2:3 template placeholder `{{value}}` is not Java'],
    ['#if (a)\nf();\n#end', '2:1 template placeholder `#if` is not Java'],
    ['<%= a %>', '2:2 template placeholder `<%` is not Java'],
  ])('rejects a body with %j', (code, error) => {
    expect(errorOf(() => parse(inBody(code)))).toBe(error);
  });
});

describe('an error that only the parser sees', () => {
  it.each([
    [inBody('a = b ? c;'), '2:10 expected `:` but found `;`'],
    [inBody('f(); else g(); {}'), '2:6 invalid syntax at `else`'],
    [inBody('switch (a) { f(); }'), '2:14 expected `case` or `default` but found `f`'],
    [inBody('for (A a, b : c) {}'), '2:6 invalid syntax at `A`'],
    [inBody('f().class.g();'), '2:5 expected a name but found `class`'],
    ['class A { void f(int) {} }', '1:18 invalid syntax at `int`'],
    ['class A { @B(a b) int f; }', '1:16 invalid syntax at `b`'],
    ['@A(+) package a;', '1:5 invalid syntax at `)`'],
    ['class A { Object f = new B() { volatile void g() {} }; }', '1:41 invalid syntax at `void`'],
  ])('is found by parseAll in %j', (text, error) => {
    const unit = parse(text);
    expect(errorOf(() => unit.parseAll())).toBe(error);
  });

  it('is thrown by the part that holds it, each time, and by no other', () => {
    const [broken, sound] = parse('class A { int f(int a) { return a ? b; } void g() {} }').types[0]!.methods;
    expect(errorOf(() => broken!.body)).toBe('1:38 expected `:` but found `;`');
    expect(errorOf(() => broken!.body)).toBe('1:38 expected `:` but found `;`');
    expect(broken!.parameters).toHaveLength(1);
    expect(sound!.body!.statements).toEqual([]);
  });
});
