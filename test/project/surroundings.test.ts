import { describe, expect, it } from 'vitest';
import { DCL, doubleCheck, LAZY, lazyInit, Sandbox, sourceTree } from './support.js';

const ESCAPE = 'src/radio/Tuner.java:6 this-escape';

function tuner(last: string, modifiers = 'public'): string {
  return `package radio;
${modifiers} class Tuner implements Runnable {
  private final int band;
  ${modifiers.replace('abstract', '')} Tuner(Dial dial) {
    band = 2;
    ${last}
  }
  public void run() { System.out.println(band); }
}`;
}

const LISTENS = 'dial.addListener(this);';
const STARTS = 'new Thread(this).start();';
const USER = 'package radio;\nclass Radio { Object tuner = new Tuner(null); }';

function lint(source: string, other = USER): Promise<string[]> {
  return new Sandbox({ ...sourceTree(), 'src/radio/Tuner.java': source, 'src/radio/Radio.java': other }).lint();
}

describe("an escape as a constructor's last step, in a project", () => {
  it.each([
    ['it is a registration and there is no subclass', tuner(LISTENS), USER],
    ['it starts a thread and only the package could extend the class', tuner(STARTS, ''), USER],
    [
      'the subclass adds no state',
      tuner(STARTS),
      'package radio;\nclass Radio extends Tuner { Radio() { super(null); } }',
    ],
    ['it adds a shutdown hook', tuner('Runtime.getRuntime().addShutdownHook(new Thread(this));'), USER],
    ['only a default value is stored after it', tuner(`${LISTENS} name = null;`).replace(/}$/, 'String name; }'), USER],
  ])('is left to strict if %s', async (_, source, other) => {
    expect(await lint(source, other)).toEqual([]);
  });

  it.each([
    [
      'a subclass has a field',
      tuner(LISTENS),
      'package radio;\nclass Radio extends Tuner { final int volume = 5; Radio() { super(null); } }',
    ],
    [
      'an anonymous subclass has a field',
      tuner(LISTENS),
      'package radio;\nclass Radio { Object tuner = new Tuner(null) { int volume = 5; }; }',
    ],
    ['it starts a thread and anyone can extend the class', tuner(STARTS), USER],
    [
      'the class is public and abstract',
      tuner(LISTENS, 'public abstract'),
      'package radio;\nclass Radio { Tuner tuner; }',
    ],
    ['a thread starts itself', tuner('start();', '').replace('implements Runnable', 'extends Thread'), USER],
    ['no other file names the class', tuner(LISTENS), 'package radio;\nclass Radio {}'],
  ])('is reported if %s', async (_, source, other) => {
    expect(await lint(source, other)).toEqual([ESCAPE]);
  });
});

describe('a final class that lists itself as its last step', () => {
  it.each([
    ['synchronized', []],
    ['', [ESCAPE]],
  ])('with a factory that is "%s"', async (modifier, expected) => {
    const source = `package radio;
public final class Tuner {
  private static final java.util.List<Tuner> ALL = new java.util.ArrayList<>();
  private final int band = 2;
  private Tuner() {
    ALL.add(this);
  }
  public static ${modifier} Tuner create() { return new Tuner(); }
}`;
    const found = await lint(source, 'package radio;\nclass Radio { public Tuner tune() { return Tuner.create(); } }');
    expect(found.filter((each) => each.endsWith('this-escape'))).toEqual(expected);
  });
});

describe('a small class', () => {
  it.each([
    [
      'that reads a locked field in toString',
      `private int hits;
       public synchronized void hit() { hits++; }
       public String toString() { return "hits: " + hits; }`,
      'inconsistent-lock',
    ],
    [
      'that creates a Swing object on first use',
      `private static javax.swing.JLabel label;
       public static javax.swing.JLabel label() { if (label == null) label = new JLabel(); return label; }`,
      'unsafe-lazy-init',
    ],
  ])('%s is judged by the letter only when it stands alone', async (_, body, rule) => {
    const files = {
      'src/radio/Meter.java': `package radio;\nimport javax.swing.JLabel;\npublic class Meter {\n${body}\n}`,
    };
    expect(await new Sandbox(files).lint()).toEqual([expect.stringContaining(rule)]);
    expect(await new Sandbox({ ...sourceTree(), ...files }).lint()).toEqual([]);
  });
});

describe("a project's test sources", () => {
  const inPackage = (source: string): string => `package radio; ${source}`;
  const files = (root: string) => ({
    ...sourceTree(root),
    [`${root}/radio/Lazy.java`]: inPackage(lazyInit()),
    [`${root}/radio/Registry.java`]: inPackage(doubleCheck()),
  });
  const both = (root: string) => [`${root}/radio/Lazy.java:5 ${LAZY}`, `${root}/radio/Registry.java:4 ${DCL}`];

  it.each(['src/test/java', 'src/integrationTest/java', 'test'])('in %s get only errors by default', async (root) => {
    const box = new Sandbox(files(root));
    expect(await box.lint()).toEqual(both(root).slice(1));
    expect(await box.lint(['.'], { preset: 'strict' })).toEqual(both(root));
  });

  it.each(['attestation', 'test/src/main/java'])('do not lie in %s', async (root) => {
    expect(await new Sandbox(files(root)).lint()).toEqual(both(root));
  });
});

describe('a nested class whose name many others share', () => {
  const station = (name: string, body = '', parent = 'Object'): string =>
    `package radio;\npublic class ${name} { static Object last;\npublic static class Info extends ${parent} { ${body} } }`;
  const others = Array.from({ length: 70 }, (_, index) => [`src/radio/S${index}.java`, station(`S${index}`)] as const);
  const files = {
    ...Object.fromEntries(others),
    'src/radio/Relay.java': station('Relay', 'public Info() { last = this; }'),
    'src/radio/Radio.java': 'package radio;\nclass Radio { Relay relay; }',
  };

  it('has the subclasses that name the class around it, and no others', async () => {
    expect(await new Sandbox(files).lint()).toEqual([]);
    const heir = { 'src/radio/Mast.java': station('Mast', 'final int height = 9;', 'Relay.Info') };
    expect(await new Sandbox({ ...files, ...heir }).lint()).toEqual(['src/radio/Relay.java:3 this-escape']);
  });
});
