/** Races that the code is written to survive. */
import { REPORTING_CALLS } from '../model/library/frameworks.js';
import type { Step } from './flow/graph.js';
import { doubleChecksOf, hazardOfDoubleCheck, isBenignCache } from './initialization.js';
import type { Touch } from './races.js';
import { inputsOf } from './values.js';

const MAX_STATEMENT_STEPS = 20;

export function isHarmlessRace({ field, step, part }: Touch): boolean {
  if (part === 'content') return false;
  const isPrecheck = doubleChecksOf(field).some((found) => found.first.read === step && !hazardOfDoubleCheck(found));
  return field.isVolatile || isPrecheck || isBenignCache(field);
}

/** A value that is only shown or sanity-checked does no harm by being stale. */
export function isOnlyInformative({ isWrite, part, step, strand }: Touch): boolean {
  if (isWrite || part === 'content' || step.kind !== 'read') return false;
  const users = step.flow.steps.slice(step.index + 1, step.index + MAX_STATEMENT_STEPS);
  const isShown = (use: Step): boolean =>
    use.kind === 'assert'
      ? inputsOf(use.condition).has(step)
      : use.kind === 'call' && REPORTING_CALLS.has(use.name) && use.start <= step.start && use.end >= step.end;
  return strand.flow.member.name === 'toString' || users.some(isShown);
}
