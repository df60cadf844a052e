import { describe, expect, it } from 'vitest';
import { count, median } from '../../scripts/lib/collections.mjs';
import { difference } from '../../scripts/lib/difference.mjs';
import { scoreCase } from '../../scripts/lib/history.mjs';
import { namesAny } from '../../scripts/lib/jmmlint.mjs';
import { share } from '../../scripts/lib/print.mjs';
import { drawSheet, tally } from '../../scripts/lib/sheet.mjs';

function finding(fields) {
  return { ruleId: 'data-race', path: 'A.java', line: 1, column: 1, message: '`n` races', related: [], ...fields };
}

describe('namesAny', () => {
  it.each(['`size` races', 'a read of `Outer.this.size`', '`size[i]` races', '`size()` needs `lock`'])(
    'finds the name in: %s',
    (message) => expect(namesAny(message, ['size'])).toBe(true),
  );

  it.each(['size races', '`maxSize` races', '`size.limit` races', '`a` has size `b`', '`a` is written under `size`'])(
    'finds none in: %s',
    (message) => expect(namesAny(message, ['size'])).toBe(false),
  );
});

describe('scoreCase', () => {
  const fault = { rule: 'inconsistent-lock', names: ['n'], before: ['before/A.java'], after: ['after/A.java'] };
  const [before, after] = [...fault.before, ...fault.after].map((file) => finding({ path: file }));

  it('keeps the presets and the two sides of the fix apart', () => {
    expect(scoreCase(fault, { recommended: [after], strict: [before] })).toMatchObject({
      byDefault: false,
      byStrict: true,
      remaining: [after],
      remainingInStrict: [],
    });
  });

  it('gives no credit for a class that another rule happens to name', () => {
    const findings = [{ ...before, message: '`n` of `A` races' }];
    const escape = { ...fault, rule: 'this-escape', names: ['A'] };
    expect(scoreCase(escape, { recommended: findings, strict: findings }).byStrict).toBe(false);
  });
});

describe('sheets', () => {
  const inFolder = (folder, total) =>
    Array.from({ length: total }, (_, line) => finding({ folder, path: folder, pathInFolder: `${folder}.java`, line }));
  const findings = [...inFolder('large', 100), ...inFolder('small', 3)];
  const draw = (settings, from = findings) => drawSheet(from, { seed: 'a', size: 10, earlierSheets: [], ...settings });
  const ids = (sheet) => sheet.findings.map(({ id }) => id);

  it('spreads the sample over the folders', () => {
    const sheet = draw();
    expect(sheet.findings).toHaveLength(10);
    expect(count(sheet.findings, (entry) => entry.path === 'small')).toBe(3);
    expect(sheet.population).toEqual({ 'data-race': 103 });
  });

  it('depends on the seed and not on the order of the findings', () => {
    expect(ids(draw({}, findings.toReversed()))).toEqual(ids(draw()));
    expect(ids(draw({ seed: 'b' }))).not.toEqual(ids(draw()));
  });

  it('leaves out earlier findings, even if they were reworded', () => {
    const reworded = findings.map((each) => ({ ...each, message: 'new words' }));
    const fresh = draw({ earlierSheets: [draw()] }, reworded);
    expect(new Set([...ids(draw()), ...ids(fresh)]).size).toBe(20);
  });

  it('counts unlabelled entries apart', () => {
    const entries = ['right', 'right', 'harmless', null].map((label) => ({ label }));
    expect(tally(entries)).toEqual({ right: 2, harmless: 1, wrong: 0, labelled: 3, unlabelled: 1 });
  });
});

describe('difference', () => {
  it('tells removed, added and reworded findings apart', () => {
    const [kept, removed, added] = [1, 2, 3].map((line) => finding({ line }));
    const reworded = finding({ line: 4, message: 'new words' });
    expect(difference([kept, removed, finding({ line: 4 })], [kept, added, reworded])).toEqual({
      removed: [removed],
      added: [added],
      changed: [reworded],
    });
  });

  it('sees a finding that is now reported twice', () => {
    expect(difference([finding()], [finding(), finding()])).toEqual({ removed: [], added: [finding()], changed: [] });
  });
});

it('takes the median of an odd and an even number of values', () => {
  expect([median([10, 9, 100]), median([1, 10, 2, 4])]).toEqual([10, 3]);
});

it('never rounds a share up to a target', () => {
  expect(share(179, 200)).toBe('179/200 (89%)');
});
