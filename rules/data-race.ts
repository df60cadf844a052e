import { fieldsOf, mayBeShared, mayChange } from '../src/jmm/candidates.js';
import { guardsOf } from '../src/jmm/guards.js';
import { isHarmlessRace } from '../src/jmm/harmless.js';
import { touchesOf } from '../src/jmm/races.js';
import { isStrong, raceOf, type Race } from '../src/jmm/sharing.js';
import { defineRule, type Report } from './support/rule.js';
import { lineOf } from './support/sites.js';
import { raceWitness, remarksOn } from './support/witness.js';
import { canTear, code, evidenceText, participle } from './support/wording.js';

export default defineRule({
  id: 'data-race',
  level: 'warning',
  summary: 'Two threads use a field, one of them writes it, and nothing orders them.',
  description:
    'With no happens-before path between a write and another access, a thread can see a stale value or half of a long or double, updates get lost, and collections get corrupted.',
  remedy: 'Order the accesses with a lock, a volatile or atomic field, a join, or a concurrent collection.',
  *check(program) {
    for (const field of fieldsOf(program)) {
      if (!mayBeShared(field) || !mayChange(field) || guardsOf(field).some(({ lock }) => lock)) continue;
      const races = touchesOf(field)
        .filter((touch) => touch.step.flow.member.owner.isInLintedFile)
        .flatMap((touch) => raceOf(touch) ?? [])
        .filter(({ touch, rival }) => !isHarmlessRace(touch) && !isHarmlessRace(rival));
      const shown = races.filter(({ evidence }) => isStrong(evidence));
      // The access outside the task is the one that lacks a join or a lock.
      const first =
        shown.find(({ touch, rival }) => !touch.strand.task && rival.strand.task) ??
        shown.find(({ touch }) => touch.isWrite) ??
        shown[0] ??
        races[0];
      if (first) yield report(first, shown.length > 0 ? shown : races);
    }
  },
});

function report({ touch, rival, evidence }: Race, all: readonly Race[]): Report {
  const { field, part } = touch;
  const other =
    lineOf(rival.step) === lineOf(touch.step)
      ? 'by several threads at once'
      : `here and ${participle(rival)} by another thread`;
  const tearing = canTear(touch) ? `; a ${code(field.type)} can tear` : '';
  return {
    field,
    isStrictOnly: !isStrong(evidence),
    at: touch.step,
    message: `${code(field)} is ${participle(touch)} ${other}, with nothing to order them${tearing}`,
    related: remarksOn([rival, ...all.map((race) => race.touch)]),
    evidence: evidenceText(evidence, field),
    help:
      evidence.kind === 'request'
        ? "keep a request's state in local variables, and shared state in a thread-safe object"
        : `hold one lock for every access, wait for the other thread first, or ${part === 'value' ? `make ${code(field)} volatile or atomic` : 'use a thread-safe object'}`,
    witness: raceWitness(touch, rival),
  };
}
