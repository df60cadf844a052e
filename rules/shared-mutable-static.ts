import { staticRaceOn } from '../src/jmm/patterns/statics.js';
import { fieldsOf } from '../src/jmm/races/candidates.js';
import { natureOfField } from '../src/jmm/values/nature.js';
import { defineRule } from './support/rule.js';
import { raceWitness, remarksOn } from './support/witness.js';
import { code, evidenceText, subjectOf } from './support/wording.js';

export default defineRule({
  id: 'shared-mutable-static',
  level: 'warning',
  summary: 'A static collection or stateful helper is changed with no lock.',
  description:
    'Class initialization publishes a static object only as it was then. Later changes to a plain collection race, and so does every use of a formatter, calendar, digest or matcher, which keep working state inside.',
  remedy: 'Use a concurrent or immutable object, make one for each use or each thread, or hold one lock for every use.',
  *check(program) {
    for (const field of fieldsOf(program)) {
      const race = field.isStatic ? staticRaceOn(field) : undefined;
      if (!race) continue;
      const isTool = natureOfField(field) === 'tool';
      yield {
        field,
        isStrictOnly: !race.isLive,
        at: race.change.step,
        message: isTool
          ? `${code(field)} is a static ${code(field.type)}, which is not thread-safe, and is used with no lock`
          : `${subjectOf(race.change)} is static and not thread-safe, and is changed with no lock`,
        related: remarksOn([race.rival, ...race.changes]),
        evidence: evidenceText({ kind: 'static' }, field),
        help: isTool
          ? 'make one for each use, keep it in a `ThreadLocal`, or use an immutable class, as `DateTimeFormatter` is for dates'
          : 'use a concurrent collection such as `ConcurrentHashMap`, or hold one static lock for every use',
        witness: raceWitness(race.change, race.rival),
      };
    }
  },
});
