import { expect, test } from 'vitest';
import { lintText } from '../../src/index.js';
import { sample, type JudgedProgram } from './sample.js';

const LEAST_RECALL = 0.98;
const EXAMPLES_SHOWN = 3;

function setting(name: string, fallback: number): number {
  const value = Number(process.env[name] ?? fallback);
  if (!Number.isSafeInteger(value) || value < 1) throw new Error(`${name} must be a positive whole number`);
  return value;
}

const runs = setting('JMMLINT_ORACLE_RUNS', 300);
const seed = setting('JMMLINT_ORACLE_SEED', 1);

function smallest(title: string, wrong: readonly (JudgedProgram & { findings: string[] })[]): string[] {
  return wrong
    .toSorted((left, right) => left.java.length - right.java.length)
    .slice(0, EXAMPLES_SHOWN)
    .map(({ java, findings }) => [`--- ${title}`, ...findings, java].join('\n'));
}

test('findings agree with the exact race checker on generated programs', { timeout: 0 }, () => {
  const linted = sample(runs, seed).map((program) => ({
    ...program,
    findings: lintText(program.java).map(({ ruleId, at, message }) => `${String(at.line)}: ${ruleId}: ${message}`),
  }));
  const racy = linted.filter(({ verdict }) => verdict === 'racy');
  const raceFree = linted.filter(({ verdict }) => verdict !== 'racy');
  const missed = racy.filter(({ findings }) => findings.length === 0);
  const falseAlarms = raceFree.filter(({ findings }) => findings.length > 0);

  const tallies = {
    seed,
    racy: racy.length,
    missed: missed.length,
    raceFree: raceFree.length,
    orderedByAnEdge: raceFree.filter(({ verdict }) => verdict === 'ordered').length,
    falseAlarms: falseAlarms.length,
  };
  console.log(
    [JSON.stringify(tallies), ...smallest('false alarm', falseAlarms), ...smallest('missed', missed)].join('\n'),
  );

  expect(linted.flatMap(({ findings }) => findings).filter((text) => text.includes('parse-error'))).toEqual([]);
  expect.soft(falseAlarms.length, 'race-free programs with a finding').toBe(0);
  expect.soft(1 - missed.length / racy.length, 'share of racy programs reported').toBeGreaterThanOrEqual(LEAST_RECALL);
});
