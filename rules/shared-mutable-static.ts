import { fieldsOf, mayBeUsedNear, mayChange } from '../src/jmm/candidates.js';
import { occurrencesOf } from '../src/jmm/contexts.js';
import { isInternal, ownCallsOf } from '../src/jmm/exposure.js';
import { isWiring } from '../src/jmm/lifecycle.js';
import { natureOfField } from '../src/jmm/nature.js';
import { findRival, touchesOf, type Touch } from '../src/jmm/races.js';
import { runsBeforeSharing } from '../src/jmm/threads.js';
import { firstResult } from '../src/model/collections.js';
import type { Member } from '../src/model/members.js';
import { defineRule } from './support/rule.js';
import { raceWitness, remarksOn } from './support/witness.js';
import { code, evidenceText } from './support/wording.js';

export default defineRule({
  id: 'shared-mutable-static',
  level: 'warning',
  summary: 'A static collection or stateful helper is changed with no lock.',
  description:
    'Class initialization publishes a static object only as it was then. Later changes to a plain collection race, and so does every use of a formatter, calendar, digest or matcher, which keep working state inside.',
  remedy: 'Use a concurrent or immutable object, make one for each use or each thread, or hold one lock for every use.',
  *check(program) {
    for (const field of fieldsOf(program).filter(
      (each) => each.isStatic && mayChange(each) && (!each.type.isArray || mayBeUsedNear(each, readsInput)),
    )) {
      const changes = touchesOf(field).filter(
        ({ part, isWrite, locks, step }) =>
          part === 'content' &&
          isWrite &&
          locks.length === 0 &&
          (!field.type.isArray || (step.kind === 'call' && step.name === 'read')),
      );
      const live = changes.filter((change) => natureOfField(field) === 'tool' || !isSetUp(change));
      const race = firstResult(live.length > 0 ? live : changes, (change) => {
        const rival = findRival(change, ({ step }) => step !== change.step) ?? findRival(change);
        return rival && { change, rival };
      });
      if (!race) continue;
      const isTool = natureOfField(field) === 'tool';
      yield {
        field,
        isStrictOnly: live.length === 0,
        at: race.change.step,
        message: isTool
          ? `${code(field)} is a static ${code(field.type)}, which is not thread-safe, and is used with no lock`
          : `${code(field)} is static and not thread-safe, and is changed with no lock`,
        related: remarksOn([race.rival, ...changes]),
        evidence: evidenceText({ kind: 'static' }, field),
        help: isTool
          ? 'make one for each use, keep it in a `ThreadLocal`, or use an immutable class in its place'
          : 'use a concurrent collection, or hold one static lock for every use',
        witness: raceWitness(race.change, race.rival),
      };
    }
  },
});

/** Filling a table as the program starts, or through a helper that this file calls only then. */
function isSetUp(change: Touch): boolean {
  const { member } = change.strand.flow;
  const calls = member.kind === 'method' && isInternal(member) ? ownCallsOf(change.strand) : [];
  const isEarly =
    calls.length > 0 && calls.flatMap(occurrencesOf).every(({ context }) => runsBeforeSharing(context.strand));
  // A constructor that lists its object is `this-escape`'s to judge.
  const listsItself =
    change.step.flow.kind === 'constructor' &&
    !member.has('public') &&
    change.step.kind === 'call' &&
    change.step.args.some(({ kind }) => kind === 'this');
  return isEarly || listsItself || isWiring(change);
}

/** A static array counts only as a buffer that input is read into; most others are tables and caches. */
function readsInput({ mentions }: Member): boolean {
  return mentions.called.has('read');
}
