import { describe, expect, it } from 'vitest';
import { applyEdit, sitesInText } from '../../scripts/lib/mutants/sites.mjs';
import { outcomeOf, trySites } from '../../scripts/lib/mutants/trial.mjs';

const project = { isMutableType: (name) => name === 'Mutable' };
const inClass = (members) => `class A { ${members} }`;

function mutants(kind, source) {
  return sitesInText('A.java', source, [kind], project).map(({ edit }) =>
    applyEdit(source, edit).replace(/ +}/g, ' }'),
  );
}

describe('double-check', () => {
  const readOnce = (type) =>
    inClass(`private volatile ${type} value;
      ${type} get() {
        ${type} copy = value;
        if (copy == null) {
          synchronized (this) {
            copy = value;
            if (copy == null) { copy = load(); value = copy; }
          }
        }
        return copy;
      }`);

  it.each(['Mutable', 'int[]'])('drops volatile where the value is %s', (type) => {
    expect(mutants('double-check', readOnce(type))).toEqual([
      readOnce(type).replace('volatile ', '').replace(/ +}/g, ' }'),
    ]);
  });

  it('leaves a value that may be immutable, unless it is read twice', () => {
    expect(mutants('double-check', readOnce('String'))).toEqual([]);
    expect(mutants('double-check', readOnce('String').replace('return copy', 'return value'))).toHaveLength(1);
  });

  it('leaves a field that a VarHandle may reach', () => {
    expect(mutants('double-check', readOnce('Mutable').replace('load()', 'handle("value")'))).toEqual([]);
  });
});

describe('stop-flag', () => {
  const task = (body) => inClass(`volatile boolean done; void stop() { done = true; } public void run() { ${body} }`);

  it('drops volatile from the flag of a task', () => {
    const source = task('while (!done) work();');
    expect(mutants('stop-flag', source)).toEqual([source.replace('volatile ', '')]);
  });

  it.each([
    ['is read under a lock', 'synchronized (this) { while (!done) work(); }'],
    ['the task sets itself', 'while (!done) done = work();'],
    ['a local hides', 'boolean done = work(); while (!done) work();'],
  ])('leaves a flag that %s', (_, body) => {
    expect(mutants('stop-flag', task(body))).toEqual([]);
  });
});

describe('getter', () => {
  const counter = 'int n; synchronized void add() { n++; } public synchronized int get() { return n; }';

  it('drops the modifier', () => {
    expect(mutants('getter', inClass(counter))).toEqual([inClass(counter.replace('public synchronized', 'public'))]);
  });

  it('drops a block, however its lock is spelled', () => {
    const writer = 'int n; void add() { synchronized (this.lock) { n++; } }';
    expect(mutants('getter', inClass(`${writer} int get() { synchronized (lock) { return this.n; } }`))).toEqual([
      inClass(`${writer} int get() { { return this.n; } }`),
    ]);
  });

  it.each([
    ['the field is volatile', counter.replace('int n', 'volatile int n')],
    ['no write holds the lock', counter.replace('synchronized void', 'void')],
    [
      'only a constructor writes',
      counter.replace('synchronized void add() { n++; }', 'A() { synchronized (this) { n++; } }'),
    ],
    ['its only caller holds the lock', `${counter.replace('public', 'private')} synchronized void log() { get(); }`],
  ])('leaves it if %s', (_, members) => {
    expect(mutants('getter', inClass(members))).toEqual([]);
  });
});

describe('final', () => {
  const body = inClass('static final int MAX = 1; private final int n = 2;');

  it.each(['@Immutable', '/** An immutable pair. */', '/** A pair. <p>This class\n * is immutable. */'])(
    'drops it from instance fields after %s',
    (claim) => {
      expect(mutants('final', `${claim} ${body}`)).toEqual([`${claim} ${body.replace('private final', 'private')}`]);
    },
  );

  it.each(['/** Builds immutable pairs. */', '/** This class is not immutable. */'])('sees no claim in %s', (prose) => {
    expect(mutants('final', `${prose} ${body}`)).toEqual([]);
  });
});

describe('publication', () => {
  const cache = (body) => inClass(`volatile Map map; Map get() { return map; } void load() { ${body} }`);
  const box = (body) =>
    inClass(`volatile boolean ready; int n; int get() { return ready ? n : 0; } void set() { ${body} }`);

  it('moves a store above the filling of its container', () => {
    expect(mutants('publication', cache('Map m = new HashMap(); m.put(1, 2); map = m;'))).toEqual([
      cache('Map m = new HashMap(); map = m; m.put(1, 2);'),
    ]);
  });

  it('moves a flag above the data that it covers', () => {
    expect(mutants('publication', box('n = 1; ready = true;'))).toEqual([box('ready = true; n = 1;')]);
  });

  it('leaves a container that is thread-safe', () => {
    expect(mutants('publication', cache('Map m = new ConcurrentHashMap(); m.put(1, 2); map = m;'))).toEqual([]);
  });
});

describe('guarded-by', () => {
  const guarded = (method) => inClass(`@GuardedBy("lock") int n; ${method}`);
  const add = 'void add() { synchronized (lock) { n++; } }';

  it('drops the block around an access', () => {
    expect(mutants('guarded-by', guarded(add))).toEqual([guarded('void add() { { n++; } }')]);
  });

  it.each([
    ['the check is suppressed', `@SuppressWarnings("GuardedBy") ${add}`],
    ['the method assumes the lock', `@GuardedBy("lock") ${add}`],
    ['the block is nested in another', 'void add() { synchronized (lock) { synchronized (lock) { n++; } } }'],
    ['the access is in a lambda', 'void add() { synchronized (lock) { later(() -> n++); } }'],
    ['it is in a constructor', add.replace('void add', 'A')],
  ])('leaves it if %s', (_, method) => {
    expect(mutants('guarded-by', guarded(method))).toEqual([]);
  });
});

describe('trials', () => {
  const site = { names: ['n'], edit: { start: 0, end: 6, text: '' } };
  const about = (name) => [{ ruleId: 'data-race', message: `\`${name}\` races` }];

  it.each([
    ['reported', [], about('n')],
    ['survived', [], about('other')],
    ['set aside', about('n'), about('n')],
  ])('calls a mutant %s', (outcome, original, mutated) => {
    expect(outcomeOf(site, 'final int n;', (text) => (text === 'int n;' ? mutated : original))).toBe(outcome);
  });

  it('replaces a site that is set aside with the next', () => {
    const sites = ['reported', 'set aside', 'survived', 'reported'].map((expected) => ({ expected }));
    const tried = trySites(sites, 2, (each) => each.expected);
    expect(tried.map(({ outcome }) => outcome)).toEqual(['reported', 'set aside', 'survived']);
  });
});
