import { expect } from 'vitest';
import { RULES } from '../../rules/catalog.js';
import type { Finding, Place } from '../../src/engine/finding.js';
import type { Sources } from './cases.js';

const LONGEST_MESSAGE = 160;

function expectOneLine(text: string | undefined): void {
  expect(text).toMatch(/^\S(.*\S)?$/);
  expect(text).not.toMatch(/\bundefined\b|\[object /);
  expect(text, 'backticks come in pairs').toMatch(/^[^`]*(`[^`]+`[^`]*)*$/);
}

function expectOnCode(place: Place, sources: Sources): void {
  const line = sources.get(place.path)?.split('\n')[place.line - 1];
  expect(line?.[place.column - 1], `code at ${place.path}:${String(place.line)}`).toMatch(/\S/);
}

function expectWitness({ witness }: Finding, sources: Sources): void {
  if (!witness) expect.unreachable('a finding needs a witness');
  const { steps, missingEdge } = witness;
  for (const { at, text } of steps) {
    expectOnCode(at, sources);
    expectOneLine(text);
  }
  const ends = [steps[missingEdge.from]?.thread, steps[missingEdge.to]?.thread];
  expect(ends.sort(), 'the missing edge joins the two threads').toEqual(['A', 'B']);
  expectOneLine(missingEdge.text);
}

/** What holds for every finding of every rule. */
export function expectWellFormed(finding: Finding, sources: Sources): void {
  const { ruleId, message, evidence, help, at, related } = finding;
  expect(RULES.map(({ id }) => id)).toContain(ruleId);
  for (const text of [message, evidence, help, ...related.map((each) => each.text)]) expectOneLine(text);
  for (const place of [at, ...related.map((each) => each.at)]) expectOnCode(place, sources);
  expect(message.length, message).toBeLessThanOrEqual(LONGEST_MESSAGE);

  const namesInCode = new Set([...sources.values()].join(' ').match(/\w+/g));
  const quoted = message.match(/`[^`]+`/g)?.join(' ') ?? '';
  expect(
    quoted.match(/\w+/g)?.some((name) => namesInCode.has(name)),
    `"${message}" names a field or class`,
  ).toBe(true);
  expectWitness(finding, sources);
}
