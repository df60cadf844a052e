import { expect, test } from 'vitest';
import { RULES } from '../../rules/catalog.js';
import type { Finding } from '../../src/engine/finding.js';
import { lint, readCases, withFixes, type Marker, type Sources } from './cases.js';
import { expectWellFormed } from './well-formed.js';

const cases = readCases();

function meets(finding: Finding, { ruleId, file, line }: Marker): boolean {
  const places = [finding.at, ...finding.related.map(({ at }) => at)];
  return finding.ruleId === ruleId && places.some((place) => place.path === file && place.line === line);
}

function expectToMatch(findings: readonly Finding[], markers: readonly Marker[], preset: string): void {
  const missed = markers.filter((marker) => !findings.some((finding) => meets(finding, marker)));
  const unmarked = findings.filter((finding) => !markers.some((marker) => meets(finding, marker)));
  const mistakes = [
    ...missed.map(({ ruleId, file, line }) => `missed ${ruleId} at ${file}:${String(line)}`),
    ...unmarked.map(({ ruleId, at, message }) => `false alarm ${ruleId} at ${at.path}:${String(at.line)}: ${message}`),
  ];
  expect(mistakes, `${preset}: ${mistakes.join('; ')}`).toEqual([]);
}

async function expectFixesToSettle(sources: Sources, findings: readonly Finding[]): Promise<void> {
  const mended = findings.filter(({ fix }) => fix).map(({ fingerprint }) => fingerprint);
  if (mended.length === 0) return;
  const remaining = await lint(withFixes(sources, findings), { preset: 'strict' });
  const unsettled = remaining.filter(
    ({ ruleId, fix, fingerprint }) => ruleId === 'parse-error' || fix !== undefined || mended.includes(fingerprint),
  );
  expect(unsettled, 'findings after the fixes').toEqual([]);
}

for (const { name, sources, markers, checksStrict } of cases) {
  test(name, async () => {
    const byDefault = await lint(sources);
    const inStrict = await lint(sources, { preset: 'strict' });
    const notes = inStrict.filter(({ level }) => level === 'note');

    const defaultMarkers = markers.filter(({ isStrictOnly }) => !isStrictOnly);
    const strictMarkers = markers.filter(({ isStrictOnly }) => isStrictOnly);
    expectToMatch(byDefault, defaultMarkers, 'recommended');
    if (checksStrict) expectToMatch(notes, strictMarkers, 'strict');
    expect(byDefault, 'strict only adds notes').toEqual(inStrict.filter(({ level }) => level !== 'note'));
    expect(await lint(sources, { preset: 'strict', parseAll: true }), 'with parseAll').toEqual(inStrict);

    const lines = byDefault.map(({ ruleId, at }) => `${ruleId} at ${at.path}:${String(at.line)}`);
    expect(lines, 'one finding a cause').toEqual([...new Set(lines)]);
    for (const finding of inStrict) expectWellFormed(finding, sources);
    await expectFixesToSettle(sources, inStrict);
  });
}

test.each(RULES.map(({ id }) => id).filter((id) => id !== 'parse-error'))('%s has faulty and quiet cases', (id) => {
  const own = cases.filter(({ name }) => name.startsWith(`${id}/`));
  expect(own.some(({ markers }) => markers.some(({ ruleId }) => ruleId === id))).toBe(true);
  expect(own.some(({ markers }) => markers.length === 0)).toBe(true);
});
