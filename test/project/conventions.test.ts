import { describe, expect, it } from 'vitest';
import { Sandbox, sourceTree } from './support.js';

/** The rules that report on a project of these classes, each given as its source without the package line. */
async function rulesFor(classes: Record<string, string>, others: Record<string, string> = {}): Promise<string[]> {
  const files = Object.entries(classes).map(([name, source]) => [`src/mill/${name}.java`, `package mill;\n${source}`]);
  const found = await new Sandbox({ ...sourceTree(), ...Object.fromEntries(files), ...others }).lint();
  return found.map((each) => each.replace(/.* /, ''));
}

describe('a method that changes what a thread uses', () => {
  const Wheel = `public class Wheel extends Thread {
    private int turns;
    @Override public void run() { for (int round = 0; round < 9; round++) { Miller.serve(this); Flour.grind(turns); } }
    public void turn() { turns++; }
  }`;
  const miller = (more = '') => `class Miller { static void serve(Wheel wheel) { wheel.turn(); } ${more} }`;

  it('is left to strict if only that thread reaches it', async () => {
    expect(await rulesFor({ Wheel, Miller: miller() })).toEqual([]);
  });

  it('is reported if another thread reaches it too', async () => {
    const Miller = miller('static { new Thread(() -> serve(Store.wheel)).start(); }');
    expect(await rulesFor({ Wheel, Miller })).toEqual(['data-race']);
  });

  it.each([
    ['// Must be called from the {@link #worker} executor.', []],
    ['// Must be called before the first turn.', ['data-race']],
  ])('with the comment "%s" gives %j', async (comment, expected) => {
    const commented = Wheel.replace('public void turn', `${comment}\npublic void turn`);
    expect(await rulesFor({ Wheel: commented })).toEqual(expected);
  });
});

describe('a lazy field whose callers all lock', () => {
  const Bin = `public class Bin {
    private java.util.List<String> sacks;
    public synchronized void empty() { sacks = null; }
    public synchronized int count() { return sacks == null ? 0 : sacks.size(); }
    void fill() { if (sacks == null) sacks = new java.util.ArrayList<>(); }
  }`;
  const store = (second: string) => `public class Store {
    private final Object door = new Object();
    private final Object hatch = new Object();
    public void deliver(Bin bin) { synchronized (door) { bin.fill(); } }
    public void restock(Bin bin) { synchronized (${second}) { bin.fill(); } }
  }`;

  it('cannot be created twice if the lock is the same each time', async () => {
    expect(await rulesFor({ Bin, Store: store('door') })).not.toContain('unsafe-lazy-init');
  });

  it('can if the locks differ', async () => {
    expect(await rulesFor({ Bin, Store: store('hatch') })).toEqual(['unsafe-lazy-init']);
  });
});

describe('a public setter that the project never calls', () => {
  const scale = (javadoc: string) => `public class Scale {
    private int limit;
    public synchronized int limit() { return limit; }
    ${javadoc} public void setLimit(int limit) { this.limit = limit; }
  }`;
  const Porter = 'public class Porter { public boolean lift(Scale scale) { return scale.limit() > 5; } }';

  it('is taken for set-up if nothing documents it', async () => {
    expect(await rulesFor({ Scale: scale(''), Porter })).toEqual([]);
  });

  it('is taken for an offer to other code if it has Javadoc', async () => {
    expect(await rulesFor({ Scale: scale('/** Sets the limit. */'), Porter })).toEqual(['inconsistent-lock']);
  });
});

describe('a class that no other file names', () => {
  const Ledger = `public class Ledger {
    private long total;
    public synchronized void add(long amount) { total += amount; }
    public long total() { return total; }
  }`;

  it.each([
    ['module mill {}', []],
    ['module mill { exports mill; }', ['inconsistent-lock']],
  ])('in %s gives %j', async (descriptor, expected) => {
    expect(await rulesFor({ Ledger }, { 'src/module-info.java': descriptor })).toEqual(expected);
  });
});

describe('a small class that locks one method', () => {
  const chute = (parent: string) => `public class Chute extends ${parent} {
    private int left = 10;
    public synchronized int read() { return left--; }
    public int available() { return left; }
  }`;

  it('has one user at a time if it is a stream', async () => {
    expect(await rulesFor({ Chute: chute('java.io.InputStream') })).toEqual([]);
    expect(await rulesFor({ Chute: chute('Object') })).toEqual(['inconsistent-lock']);
  });
});

describe('a static formatter in a class with a main method', () => {
  const Label = `public class Label {
    private static final java.text.DecimalFormat WEIGHT = new java.text.DecimalFormat("0.0");
    public static String of(double weight) { return WEIGHT.format(weight); }
    public static void main(String[] args) { System.out.println(of(1)); }
  }`;

  it('is reported only if another class calls in', async () => {
    const Clerk = 'public class Clerk { public String tag() { return Label.of(2); } }';
    expect(await rulesFor({ Label })).toEqual([]);
    expect(await rulesFor({ Label, Clerk })).toEqual(['shared-mutable-static']);
  });
});

describe('an object that adds itself to a plain list of another class', () => {
  const Sack = `public class Sack {
    private final int weight;
    public Sack(Cart cart) { cart.addSack(this); weight = 5; }
  }`;
  const cart = (modifier: string) => `public class Cart {
    private final java.util.List<Sack> load = new java.util.ArrayList<>();
    public ${modifier} void addSack(Sack sack) { load.add(sack); }
  }`;

  it('is reported only if one of the two deals with threads', async () => {
    expect(await rulesFor({ Sack, Cart: cart('') })).toEqual([]);
    expect(await rulesFor({ Sack, Cart: cart('synchronized') })).toEqual(['this-escape']);
  });
});

describe("another class's guarded field", () => {
  const Silo = 'public class Silo { @GuardedBy("this") int level; }';
  const user = (annotation: string) =>
    `class Filler extends Silo { ${annotation} void fills() { Store.silo().level = 3; } }`;
  const Store = 'class Store { static Silo silo() { return null; } }';

  it('may be arranged by a test method', async () => {
    expect(await rulesFor({ Silo, Store, Filler: user('@Test') })).toEqual([]);
    expect(await rulesFor({ Silo, Store, Filler: user('') })).toEqual(['guarded-by']);
  });
});

describe('a flag that a thread reads after a failure', () => {
  const gate = (body: string) => `public class Gate extends Thread {
    private boolean closing;
    public void shut() { closing = true; }
    @Override public void run() { ${body} }
  }`;

  it('is left to strict once the loop is over, and reported anywhere else', async () => {
    const check = 'if (!closing) Alarm.ring();';
    expect(await rulesFor({ Gate: gate(`try { for (;;) Flour.grind(); } catch (Exception e) { ${check} }`) })).toEqual(
      [],
    );
    expect(await rulesFor({ Gate: gate(`Flour.grind(); ${check}`) })).toEqual(['data-race']);
  });
});

describe('an unlocked setter beside a locked getter that makes a default', () => {
  const sieve = (more: string) => `public class Sieve {
    private Mesh mesh;
    public void setMesh(Mesh mesh) { this.mesh = mesh; }
    public synchronized Mesh mesh() { if (mesh == null) mesh = new Mesh(); return mesh; }
    ${more}
  }`;

  it('is taken for set-up, unless other methods lock the field too', async () => {
    expect(await rulesFor({ Sieve: sieve('') })).toEqual([]);
    expect(await rulesFor({ Sieve: sieve('public synchronized void wear() { mesh = mesh.worn(); }') })).toEqual([
      'inconsistent-lock',
    ]);
  });
});
